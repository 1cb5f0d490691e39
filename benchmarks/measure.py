"""Timing whole processes, in turns, so that a noisy machine is unfair to none of them."""

import compileall
import importlib.util
import os
import statistics
import subprocess
import sys
import time
import venv
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

RIP = str(Path(sys.executable).with_name("rip"))
PACKAGE = Path(importlib.util.find_spec("rip").origin).parent

# Linux charges a child with the memory of the process that forked it, so a small one does the forking.
_LAUNCHER = """
import os, sys, time
started = time.perf_counter()
_, status, usage = os.wait4(os.spawnvp(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)
print(time.perf_counter() - started, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))
sys.exit(os.waitstatus_to_exitcode(status))
"""


@dataclass
class Job:
    """A command whose output, if any, is a file named `out.*`."""

    command: Sequence[str]
    before: Callable[[], object] = lambda: None
    warms_up: bool = True  # its first run may have to fill rip's caches
    times_s: list[float] = field(default_factory=list)
    peak_mb: float = 0
    output_mb: float = 0

    @property
    def seconds(self) -> float:
        return statistics.median(self.times_s)

    def run(self) -> None:
        self.before()
        # As installed, Python keeps its bytecode.
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
        done = subprocess.run(
            [sys.executable, "-S", "-c", _LAUNCHER, *self.command], capture_output=True, text=True, env=environment
        )
        if done.returncode:
            sys.exit(f"{' '.join(self.command)} failed:\n{done.stderr}")
        seconds, peak_bytes = map(float, done.stdout.split()[-2:])
        self.times_s.append(seconds)
        self.peak_mb = max(self.peak_mb, peak_bytes / 1e6)
        outputs = list(Path().glob("out*.*"))
        self.output_mb = sum(each.stat().st_size for each in outputs) / 1e6
        for output in outputs:
            output.unlink()
        time.sleep(0.1)  # the system frees the file's pages


def peer(*command: str) -> Job:
    return Job(command, warms_up=False)


def install_peer(package: str) -> str:
    """Its command. It is kept inside this Python's environment, but apart from rip's own packages."""
    folder = Path(sys.prefix, "peers", package)
    if not (folder / "installed").exists():
        venv.create(folder, with_pip=True)
        subprocess.run([folder / "bin/pip", "install", "--quiet", package], check=True, capture_output=True)
        (folder / "installed").touch()
    return str(folder / "bin" / package)


def compiled() -> set[Path]:
    """The kernels and screens that rip has kept."""
    return {*PACKAGE.rglob("*.kernels"), *Path(os.environ["RIP_CACHE_DIR"]).rglob("*")}


def _ticks() -> tuple[int, int]:
    """Of processor time that was wanted: what a virtual machine's host kept back, and all of it. Linux alone tells."""
    if not (stat := Path("/proc/stat")).exists():
        return 0, 0
    user, nice, system, _, _, hard, soft, stolen = map(int, stat.read_text().split()[1:9])
    return stolen, user + nice + system + hard + soft + stolen


def race(jobs: dict[str, Job], rounds: int, enough_s: float = 6) -> None:
    """Each job is timed up to `rounds` times, and drops out after `enough_s`.

    A first run that compiles a kernel or a screen is not counted.
    """
    compileall.compile_dir(PACKAGE, quiet=1)
    before = _ticks()
    for number in range(1, rounds + 1):
        print(f"Round {number} of {rounds}", file=sys.stderr)
        for job in jobs.values():
            if sum(job.times_s) >= enough_s:
                continue
            kept = compiled()
            job.run()
            if number == 1 and job.warms_up and compiled() != kept:
                job.times_s, job.peak_mb = [], 0
                job.run()
    print("| Job | Median | Range | Peak memory |\n|---|---|---|---|")
    for name, job in jobs.items():
        spread = f"{min(job.times_s):.2f} to {max(job.times_s):.2f} s" if job.times_s[1:] else "one run"
        print(f"| {name} | {job.seconds:.2f} s | {spread} | {job.peak_mb:.0f} MB |")
    stolen, wanted = (now - then for now, then in zip(_ticks(), before, strict=True))
    if wanted:
        print(f"The host kept back {stolen / wanted:.0%} of the processor time.", file=sys.stderr)

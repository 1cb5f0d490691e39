"""What keeps the command quick to start, held by what it imports and not by the clock."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

from rip.cli.commands import commands
from rip.files import folders
from rip.native import WHY_SLOW

# The command, made to list the modules that it imported.
LISTING = """
import atexit, sys
from rip.cli import main, process
register = process.skip_teardown_if
process.skip_teardown_if = lambda check: (register(check), atexit.register(lambda: print("\\nImported:", *sys.modules)))
main()
"""
JOB = "halftone", "page.tif", "--dpi", "600", "--threads", "2", "-o", "plate.tif"


def run(*arguments, **environment):
    """The modules that the command imported, and what it said."""
    done = subprocess.run(
        [sys.executable, "-c", LISTING, *arguments], capture_output=True, text=True, env=os.environ | environment
    )
    assert done.returncode == 0, done.stderr
    return set(done.stdout.rpartition("Imported:")[2].split()), done.stderr


@pytest.fixture(autouse=True)
def _page(_own_folder):
    Image.linear_gradient("L").save("page.tif", dpi=(300, 300))


@pytest.fixture
def installed(_own_folder):
    """The folder of a copy of rip that has compiled no kernels. The command finds it first, being run beside it."""
    shutil.copytree(folders.PACKAGE, "rip", ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(folders.bundled("screens"), "screens")
    return Path("rip/native/__pycache__")


def compiled_in(folder):
    return {path.stem.partition("-")[0].rpartition(".")[2] for path in folder.glob("*.kernels")}


@pytest.mark.parametrize("words", ["--version", "--help"])
def test_help_imports_no_numpy(words):
    imported, _ = run(*words.split())
    assert "click" in imported
    assert "numpy" not in imported


def test_a_run_that_succeeds_still_runs_its_exit_handlers_and_flushes():
    """`run` gets its list from such a handler, through a buffered pipe."""
    assert "rip.cli.commands" in run("screens", PYTHONUNBUFFERED="")[0]


def test_garbage_is_collected_while_a_job_works():
    program = "import gc, rip, rip.cli; rip.demo = lambda folder: exit(7 if gc.isenabled() else 8); rip.cli.main()"
    assert subprocess.run([sys.executable, "-c", program, "demo"]).returncode == 7


def test_a_plain_cached_job_imports_nothing_heavy():
    run(*JOB)
    imported, said = run(*JOB)
    heavy = {"numba", "scipy", "skia", "PIL", "rich", "fontTools", "pypdf", "subprocess", "statistics"}
    heavy |= {"tempfile", "csv", "rip.calibration.readings", "rip.geometry.shape", "rip.jobs.describe"}
    heavy |= {"tifffile", "imagecodecs", "fractions", "rip.writers.colour"}
    if sys.platform == "linux" and "flags" in Path("/proc/cpuinfo").read_text():
        heavy.add("llvmlite.binding")
    assert "rip.writers.tiff" in imported
    assert imported & heavy == set()
    assert WHY_SLOW not in said


def test_the_first_job_says_once_why_it_is_slow_and_compiles_in_other_processes(installed):
    imported, said = run(*JOB)
    assert said.count(WHY_SLOW) == 1
    assert "numba" not in imported, "rip/jobs/first_run.py must list every kernel of a plain job"
    assert compiled_in(installed) == {"halftone_band", "count_ink", "encode"}
    assert WHY_SLOW not in run(*JOB)[1]


def test_a_quiet_first_job_says_nothing_and_compiles_only_what_it_uses(installed):
    assert run("halftone", "page.tif", "-o", "plate.pbm", "-q")[1] == ""
    assert compiled_in(installed) == {"halftone_band", "count_ink"}


@pytest.mark.parametrize(
    ("words", "given"),
    [
        ("--dpi=300 --no-mirror", {"dpi": "300", "mirror": False}),
        ("--map tan -q --map wave", {"map": ("tan", "wave")}),
        ("--angle -15 -qo plate.tif", {"angle": -15}),
    ],
)
def test_flags_are_parsed_however_they_are_written_and_all_are_there_afterwards(words, given):
    command = commands.commands["halftone"]
    context = command.make_context("halftone", ["page.tif", *words.split()])
    parsed = {name: value for name, value in context.params.items() if value is not None}
    assert {name: parsed[name] for name in parsed.keys() - {"image", "output", "quiet"}} == given
    assert len(command.get_params(context)) == len(command.params) + 1  # and --help

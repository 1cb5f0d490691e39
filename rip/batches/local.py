"""Running jobs on this machine. Small jobs spend their time in Python, so many of them get a process for each core."""

import os
import signal
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import as_completed
from pathlib import Path

from rip.bands import thread_count
from rip.batches.rows import Job
from rip.batches.worker import BatchRow, failed, perform
from rip.errors import MachineError
from rip.files.cache import MemoryCache
from rip.files.reading import is_file

_JOBS_A_PROCESS = 8  # fewer would not pay for its start
_SMALL_IMAGE_BYTES = 2**22
_MOST_PROCESSES = 8


def on_this_machine(jobs: Sequence[Job], threads: int | None) -> Iterator[BatchRow]:
    """Large pictures are taken one at a time: they use every core by themselves, and several might not fit."""
    small = [job for job in jobs if not job.image or _is_small(job.image)]
    processes = min(thread_count(threads), len(small) // _JOBS_A_PROCESS, _MOST_PROCESSES)
    shared = small if processes > 1 else []
    if shared:
        yield from _in_processes(shared, processes, thread_count(threads) // processes)
    memory, rows = MemoryCache(), {job.row for job in shared}
    yield from (perform(job, threads, memory) for job in jobs if job.row not in rows)


def _in_processes(jobs: Sequence[Job], processes: int, threads: int) -> Iterator[BatchRow]:
    """If a process dies, the jobs that were in hand are tried again alone, which finds the one to blame."""
    from loky import BrokenProcessPool, ProcessPoolExecutor

    left = {job.row: job for job in jobs}
    suspects = 0
    while left:
        now = list(left.values())[: 1 if suspects else None]
        pool = ProcessPoolExecutor(
            min(processes, len(now)), initializer=_follow, initargs=(os.getpid(),), env={"OPENBLAS_NUM_THREADS": "1"}
        )
        alone, suspects = suspects > 0, max(suspects - 1, 0)
        try:
            for future in as_completed([pool.submit(perform, job, threads) for job in now]):
                del left[(done := future.result()).row]
                yield done
        except BrokenProcessPool:
            if alone:
                yield failed(left.pop(now[0].row).row, MachineError("its process died, perhaps for want of memory."))
            else:
                suspects = processes
        finally:
            pool.shutdown(kill_workers=bool(left))


def _follow(parent: int) -> None:
    """A worker leaves interrupts to the batch, and does not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if sys.platform == "win32":  # where a process keeps its parent's number after that has gone
            import _winapi

            _winapi.WaitForSingleObject(_winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent), _winapi.INFINITE)
        else:
            while os.getppid() == parent:
                time.sleep(0.05)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _is_small(image: Path) -> bool:
    return is_file(image) and image.stat().st_size < _SMALL_IMAGE_BYTES

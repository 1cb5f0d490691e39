"""Running jobs on a dask.distributed cluster, whose workers see the same files under the same names."""

import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from pathlib import Path
from typing import Any

from rip import __version__
from rip.batches.ledger import do_once, open_ledger
from rip.batches.rows import Job
from rip.batches.worker import BatchRow, failed, perform
from rip.errors import InputError, MachineError, shown, warn

_PATIENCE_S = 10


def on_a_cluster(jobs: Sequence[Job], address: str, threads: int | None) -> Iterator[BatchRow]:
    """The scheduler gives a lost worker's jobs to others. The ledger keeps any from being done twice."""
    client = _connected(address)
    from distributed import as_completed

    with client, open_ledger(jobs[0].folder) as ledger:
        if not client.nthreads():
            warn(f"The scheduler at {address} has no workers yet. The batch waits for them.")
        rows = {client.submit(_perform, job, threads or 1, __version__, ledger, pure=False): job.row for job in jobs}
        for future in as_completed(rows, loop=client.loop):
            try:
                yield future.result()
            except Exception as error:
                yield failed(
                    rows[future],
                    MachineError(f"the cluster could not do it ({type(error).__name__}: {str(error)[:200]})."),
                )
            del rows[future]  # or the scheduler would make it again if its worker were lost


def _connected(address: str) -> Any:
    """On a thread, because dask waits for ever on a port that is open but silent."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs dask. Install artrip with its extra, [cluster].") from None
    made: Future[Any] = Future()

    def connect() -> None:
        try:
            made.set_result(Client(address, timeout=_PATIENCE_S, set_as_default=False))
        except Exception as error:
            made.set_exception(error)

    threading.Thread(target=connect, daemon=True).start()
    try:
        return made.result(_PATIENCE_S + 1)
    except (ValueError, TypeError):
        raise InputError(f"--scheduler must be an address such as tcp://host:8786, not {shown(address)}.") from None
    except Exception:
        raise MachineError(f"No dask scheduler answers at {address}. Check its port, and that it is running.") from None


def _perform(job: Job, threads: int, version: str, ledger: Path | None = None) -> BatchRow:
    if version != __version__:
        return failed(job.row, MachineError(f"its worker has rip {__version__}, not {version}. Install the same."))
    if not job.folder.is_dir():
        return failed(job.row, MachineError(f"its worker cannot see {job.folder}. Share the storage, under one name."))
    return do_once(ledger, job.row, lambda: perform(job, threads)) if ledger else perform(job, threads)

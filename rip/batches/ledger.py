"""Doing each row of one run on a cluster only once.

A worker that the scheduler has lost may still reach the disk, and go on with rows that have been given to another.
So the workers settle it on the disk. Whoever does a row holds its lock, and leaves word once it is made. A lock is
freed when its process dies. The ledger is removed when the run ends, and without it a straggler does nothing more.
"""

import json
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from rip.batches import records
from rip.batches.worker import BatchRow, failed
from rip.errors import MachineError, RipError, warn
from rip.files.saving import atomic_write

_PATIENCE_S = 600  # with a worker that holds a row, and may have hung


@contextmanager
def open_ledger(folder: Path) -> Iterator[Path | None]:
    """A folder for this run alone, among the records in `folder`. None, with a warning, if it cannot be made."""
    ledger = folder / records.FOLDER / f"run-{os.urandom(8).hex()}"
    try:
        ledger.mkdir(parents=True)
    except OSError:
        warn(f"{ledger.parent} cannot be written, so a worker that is cut off may make a plate a second time.")
    try:
        yield ledger if os.path.isdir(ledger) else None  # noqa: PTH112, as Path.is_dir can raise
    finally:
        shutil.rmtree(ledger, ignore_errors=True)


def do_once(ledger: Path, row: int, do: Callable[[], BatchRow]) -> BatchRow:
    """`do()`, unless another worker has made the row. If one is at it now, this waits to see whether it succeeds."""
    import locket

    with ExitStack() as holding:
        try:
            holding.enter_context(locket.lock_file(str(ledger / f"{row}.lock"), timeout=_PATIENCE_S))
        except locket.LockError:
            cause = f"a worker that was lost has held it for {_PATIENCE_S} s. Stop that, and run the batch again."
            return failed(row, MachineError(cause))
        except FileNotFoundError:
            return failed(row, MachineError(f"its worker cannot see {ledger}. Share the storage, under one name."))
        except OSError as error:
            done = do()
            doubt = f"{ledger.parent} takes no locks ({error.strerror}), so a lost worker may make this a second time."
            return replace(done, warnings=(*done.warnings, doubt))
        word = ledger / f"{row}.made"
        if earlier := _read_word(word, row):
            return earlier
        if (done := do()).status == "made" and ledger.is_dir():
            _leave_word(word, done)
        return done


def _read_word(path: Path, row: int) -> BatchRow | None:
    with suppress(OSError, ValueError):
        outputs, warnings = json.loads(path.read_bytes())
        return BatchRow(row=row, status="made", outputs=tuple(map(Path, outputs)), warnings=tuple(warnings))
    return None


def _leave_word(path: Path, done: BatchRow) -> None:
    """On a disk too full for this, the row's record has failed as well, and has said so."""
    with suppress(RipError), atomic_write(path, durable=False) as stream:
        stream.write(json.dumps([list(map(str, done.outputs)), done.warnings]).encode())

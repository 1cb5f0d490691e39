"""Writing files so that they appear whole, and together, or not at all."""

import errno
import functools
import os
import signal
import stat
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import BinaryIO, NamedTuple

from rip.errors import InputError, MachineError

_CLAIMED_WITHIN_S = 10
_SYNC_EVERY_S, _LEAST_SYNCED_BYTES = 0.02, 2**23
_BAD_PLACE = {
    errno.EACCES,
    errno.EEXIST,
    errno.EINVAL,
    errno.EISDIR,
    errno.ELOOP,
    errno.ENAMETOOLONG,
    errno.ENOENT,
    errno.ENOTDIR,
    errno.EPERM,
    errno.EROFS,
}


def protect_inputs(output: Path, inputs: Iterable[Path]) -> None:
    """Refuse an output that is one of the inputs, under any of its names."""
    for path in inputs:
        with suppress(OSError):
            if output.samefile(path):
                raise InputError(f"{output}: writing this would overwrite the input {path}. Choose another name.")


class _Pending(NamedTuple):
    path: Path  # as the user gave it
    target: Path
    hidden: Path
    stream: BinaryIO
    is_nameless: bool


class AtomicWrites:
    """The files opened in the block take their names, replacing any earlier ones, only if all of it succeeds.

    If they are `durable`, they are on the disk by then, so that a power cut cannot leave a name with half a file.
    """

    def __init__(self, durable: bool = True) -> None:
        self._durable = durable
        self._pending: list[_Pending] = []
        self._tidying = ExitStack()

    def __enter__(self) -> "AtomicWrites":
        return self

    def __exit__(self, failure: object, *details: object) -> None:
        with self._tidying:
            if failure is None:
                self._commit()

    @contextmanager
    def open(self, path: Path) -> Iterator[BinaryIO]:
        with _writing(path):
            target = Path(os.path.realpath(path))
            if target.exists() and not target.is_file():  # a device or pipe must not be replaced; a folder raises
                with target.open("wb") as device:
                    yield device
                return
            target.parent.mkdir(parents=True, exist_ok=True)
            _clear_abandoned(target.parent)
            hidden, nameless = target.with_name(f".rip-{os.urandom(8).hex()}.part"), _open_nameless(target.parent)
            self._tidying.callback(_remove, hidden)
            stream = nameless or hidden.open("xb")
            self._tidying.callback(_close, stream)
            _claim(stream)
            with _syncing_meanwhile(stream) if self._durable else nullcontext():
                yield stream
            stream.flush()
            if self._durable:
                _sync(stream)
            self._pending.append(_Pending(path, target, hidden, stream, nameless is not None))

    def _commit(self) -> None:
        """All that needs room on the disk comes first.

        The renaming is then too brief to fail, and is not interrupted.
        """
        for path, target, hidden, stream, is_nameless in self._pending:
            with _writing(path):
                if is_nameless:  # with a folder's descriptor Python calls linkat, which alone follows /proc's link
                    os.link(f"/proc/self/fd/{stream.fileno()}", hidden, src_dir_fd=stream.fileno())
                with suppress(OSError):
                    hidden.chmod(stat.S_IMODE(target.stat().st_mode))
        with uninterrupted():
            for file in self._pending:
                with _writing(file.path):
                    if sys.platform == "win32":  # which cannot rename an open file
                        file.stream.close()
                    file.hidden.replace(file.target)


@contextmanager
def atomic_write(path: Path, durable: bool = True) -> Iterator[BinaryIO]:
    with AtomicWrites(durable) as writes, writes.open(path) as stream:
        yield stream


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Puts off Ctrl-C and its like until the block ends.

    Blocking the signals would not do: any other thread can take one, and Python then acts on it in the main thread.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    arrived: list[int] = []
    numbers = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
    handlers = {number: handler for number in numbers if (handler := signal.getsignal(number)) is not None}
    try:
        for number in handlers:
            signal.signal(number, lambda number, frame: arrived.append(number))
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for number in arrived[:1]:
            signal.raise_signal(number)


def _claim(stream: BinaryIO) -> bool:
    """Locks a file for as long as it is open. Returns whether that could be done, as it cannot if a live run has it."""
    if sys.platform == "win32":  # where an open file cannot be removed anyway
        return True
    import fcntl

    try:
        fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    return True


@functools.cache
def _clear_abandoned(folder: Path) -> None:
    """Removes the hidden files that a killed run left. One that is empty and new may not yet have been claimed."""
    for path in folder.glob(f".rip-{'[0-9a-f]' * 16}.part"):
        with suppress(OSError):
            status = path.lstat()
            if stat.S_ISREG(status.st_mode) and (status.st_size or time.time() - status.st_mtime > _CLAIMED_WITHIN_S):
                with path.open("r+b") as stream:
                    is_abandoned = _claim(stream)
                if is_abandoned:
                    path.unlink()


@contextmanager
def _syncing_meanwhile(stream: BinaryIO) -> Iterator[None]:
    """Sends a large file to the disk as it is made, so that there is little to wait for at its end."""
    is_done, failures = threading.Event(), list[OSError]()

    def keep_up() -> None:
        synced = 0
        try:
            while not is_done.wait(_SYNC_EVERY_S):
                if (size := os.fstat(stream.fileno()).st_size) >= synced + _LEAST_SYNCED_BYTES:
                    _sync(stream)
                    synced = size
        except OSError as error:  # the system reports a failure only once
            failures.append(error)

    thread = threading.Thread(target=keep_up, name="rip-sync")
    thread.start()
    try:
        yield
    finally:
        is_done.set()
        thread.join()
    if failures:
        raise failures[0]


def _sync(stream: BinaryIO) -> None:
    try:
        os.fsync(stream.fileno())
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP):  # some file systems have no such thing
            raise


def _remove(path: Path) -> None:
    with suppress(OSError):  # a read-only disk refuses even for a file that is not there
        path.unlink()


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno in _BAD_PLACE:
            raise InputError(f"{path}: cannot be written ({error.strerror}). Choose another place.") from None
        raise MachineError(f"{path}: writing failed ({error.strerror or error}). Nothing was changed.") from None


def _close(stream: BinaryIO) -> None:
    with suppress(OSError):  # on a full disk, closing fails to flush what has already been given up
        stream.close()


def _open_nameless(folder: Path) -> BinaryIO | None:
    """A file that has no name yet, so that even a kill leaves nothing behind. Only Linux has them."""
    if hasattr(os, "O_TMPFILE") and Path("/proc/self/fd").is_dir():
        with suppress(OSError):
            return os.fdopen(os.open(folder, os.O_TMPFILE | os.O_WRONLY, 0o666), "wb")
    return None

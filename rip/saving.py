"""Writing a file so that it appears whole or not at all."""

import errno
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from rip.errors import InputError, MachineError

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


@contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    """A stream whose bytes take the name `path`, replacing any earlier file, only if the block succeeds."""
    try:
        target = Path(os.path.realpath(path))
        if target.exists() and not target.is_file():  # a device or pipe must not be replaced; a folder raises
            with target.open("wb") as stream:
                yield stream
        else:
            target.parent.mkdir(parents=True, exist_ok=True)
            with _draft(target) as stream:
                yield stream
    except OSError as error:
        if error.errno in _BAD_PLACE:
            raise InputError(f"{path}: cannot be written ({error.strerror}). Choose another place.") from None
        raise MachineError(f"{path}: writing failed ({error.strerror or error}). Nothing was changed.") from None


@contextmanager
def _draft(target: Path) -> Iterator[BinaryIO]:
    draft = target.with_name(f".rip-{os.urandom(8).hex()}.part")
    nameless = _open_nameless(target.parent)
    try:
        with nameless or draft.open("xb") as stream:
            yield stream
            if nameless:
                stream.flush()
                # Giving a folder's descriptor makes Python call linkat, which alone follows the link in /proc.
                os.link(f"/proc/self/fd/{stream.fileno()}", draft, src_dir_fd=stream.fileno())
        with suppress(OSError):
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _open_nameless(folder: Path) -> BinaryIO | None:
    """A file that has no name yet, so that even a kill leaves nothing behind. Only Linux has them."""
    if hasattr(os, "O_TMPFILE") and Path("/proc/self/fd").is_dir():
        with suppress(OSError):
            return os.fdopen(os.open(folder, os.O_TMPFILE | os.O_WRONLY, 0o666), "wb")
    return None

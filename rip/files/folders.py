"""Where rip keeps what it ships with and what it has compiled."""

import os
import stat
import sys
from contextlib import suppress
from pathlib import Path

PACKAGE = Path(__file__).parent.parent


def bundled(name: str) -> Path:
    """A folder of shipped files: inside the package when installed, beside it in a checkout."""
    installed = PACKAGE / "bundled" / name
    return installed if installed.is_dir() else PACKAGE.parent / name


def cache(name: str) -> Path:
    """In the user's cache folder or, for a user who has none that can be written, in a temporary one."""
    if chosen := os.environ.get("RIP_CACHE_DIR"):
        return Path(chosen) / name
    with suppress(OSError, RuntimeError, KeyError):  # each is one version's way to say that there is no home
        own = _users_cache()
        if own.is_absolute():
            own.mkdir(parents=True, exist_ok=True)
            if os.access(own, os.W_OK):
                return own / name
    return _temporary() / name


def _users_cache() -> Path:
    """Linux's rule takes a line, and importing platformdirs takes 7 ms of every job."""
    if sys.platform == "linux":
        stated = Path(os.environ.get("XDG_CACHE_HOME", ""))
        return (stated if stated.is_absolute() else Path.home() / ".cache") / "artrip"
    import platformdirs

    return platformdirs.user_cache_path("artrip", appauthor=False)


def _temporary() -> Path:
    """The cache holds machine code, so it must be a folder that no other user can write. Failing that, it is none."""
    import tempfile

    with suppress(OSError, AttributeError):  # Windows has no user numbers
        folder = Path(tempfile.gettempdir()) / f"artrip-{os.getuid()}"
        folder.mkdir(mode=0o700, exist_ok=True)
        status = folder.lstat()
        if stat.S_ISDIR(status.st_mode) and status.st_uid == os.getuid() and not status.st_mode & 0o022:
            return folder
    return Path(os.devnull)

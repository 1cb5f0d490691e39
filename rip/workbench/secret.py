"""The secret in the workbench's address, which keeps the computer's other accounts out.

It is the first part of every path. A cookie would not do, since a browser sends those to every port of a host.
"""

import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from rip.errors import InputError, MachineError

_VARIABLE = "RIP_WORKBENCH_SECRET"
_OWNER_ONLY = 0o600


def choose_secret() -> str | None:
    """A new secret, unless the environment gives one, or asks for none."""
    given = os.environ.get(_VARIABLE)
    if not given:
        return secrets.token_hex(16)
    if given == "none":
        return None
    if not re.fullmatch(r"[A-Za-z0-9_-]{16,128}", given):
        raise InputError(f"{_VARIABLE} must be 'none', or from 16 to 128 letters, digits, hyphens and underscores.")
    return given


@contextmanager
def forwarding_page(folder: Path, address: str) -> Iterator[Path]:
    """A file that only its owner can read, and that sends a browser on to `address`.

    The browser is started with this file's name, because any account can list a program's arguments. It lies in the
    workbench's folder, because a sandboxed browser cannot see the temporary one.
    """
    path = folder / "open.html"
    try:
        path.unlink(missing_ok=True)  # a file that is already there would keep its own permissions
        with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, _OWNER_ONLY), "w") as page:
            page.write(f'<!doctype html><meta http-equiv="refresh" content="0; url={address}"><title>rip</title>\n')
    except OSError as error:
        raise MachineError(f"{path}: cannot be written ({error.strerror}). Give --no-open.") from None
    try:
        yield path
    finally:
        path.unlink(missing_ok=True)

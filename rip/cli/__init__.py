"""The `rip` command: sets up the process, and turns every failure into a message and an exit status."""

import signal
import sys
import warnings
from typing import NoReturn

from rip.cli import process
from rip.cli.terminal import say
from rip.errors import InputError, RipError, RipWarning


def main() -> NoReturn:
    status: int | None = None
    process.begin_importing()
    process.skip_teardown_if(lambda: status == 0)
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))  # so that drafts are removed
    if not sys.warnoptions:
        warnings.simplefilter("ignore")
    warnings.simplefilter("default", RipWarning)
    warnings.showwarning = lambda message, *where, **more: say(f"Warning: {message}")
    try:
        from rip.cli.commands import run

        status = run()
    except KeyboardInterrupt:
        status = _failed("interrupted.", 128 + signal.SIGINT)
    except RipError as error:
        status = _failed(str(error), 2 if isinstance(error, InputError) else 1)
    except MemoryError:
        status = _failed("the machine ran out of memory. Use a smaller image or cell, or fewer --threads.", 1)
    except OSError as error:
        status = _failed(f"{error}.", 1)
    sys.exit(status)


def _failed(message: str, status: int) -> int:
    say(f"Error: {message}")
    return status

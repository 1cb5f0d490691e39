"""Making the command's own process start and end quickly. A library must do none of this to its caller."""

import atexit
import gc
import os
import sys
from collections.abc import Callable
from contextlib import suppress

_LARGER_THAN_A_BAND_BYTES = 2**23


def begin_importing() -> None:
    """Importing makes no garbage to speak of, so looking for some would be a tenth of a small job's time wasted."""
    # rip does no large matrix work, and OpenBLAS's idle threads would spin on the cores that the bands need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.disable()


def begin_working() -> None:
    """Garbage is collected again, but not among the modules."""
    if gc.isenabled():  # the command is being run inside another program
        return
    import logging

    logging.disable()  # decoders log what rip then reports in its own words
    gc.freeze()
    gc.enable()
    _reuse_band_memory()


def _reuse_band_memory() -> None:
    """Spares a small job a fifth of its page faults, by having each band's arrays take the place of the last one's.

    glibc gives a large block back to the system as it is freed, unless it has already seen a larger one freed. So one
    is made, which is never touched, and dropped.
    """
    bytes(_LARGER_THAN_A_BAND_BYTES)


def skip_teardown_if(has_succeeded: Callable[[], bool]) -> None:
    """Ends the process without taking each module apart. Threads are joined first, and later exit handlers are run."""

    def end() -> None:
        if has_succeeded():
            with suppress(OSError, ValueError, AttributeError):  # Python's own exit deals with a stream that is broken
                sys.stdout.flush()
                sys.stderr.flush()
                os._exit(0)

    atexit.register(end)

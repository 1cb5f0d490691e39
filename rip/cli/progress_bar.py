"""A progress bar on the terminal, for jobs that turn out to be long, and a line that says why a first job is slow."""

import functools
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from rip.cli.terminal import say
from rip.progress import delay_listener, watcher

# A short job ends before this, and never pays for importing rich.
_PATIENCE_S = 0.7


@contextmanager
def progress_bar(quiet: bool) -> Iterator[None]:
    started = time.monotonic()
    bar: Any = None

    def show(label: str, done: int, total: int) -> None:
        nonlocal bar
        if bar is None and time.monotonic() - started > _PATIENCE_S:
            from rich.console import Console
            from rich.progress import Progress, TextColumn

            columns = TextColumn("{task.description}", markup=False), *Progress.get_default_columns()[1:]
            bar = stack.enter_context(
                Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
            )
            bar.add_task(label)
        if bar is not None:
            if bar.tasks[0].description != label or done < bar.tasks[0].completed:
                bar.reset(0, description=label)
            bar.update(0, completed=done, total=total)

    with ExitStack() as stack:
        stack.callback(watcher.reset, watcher.set(show if sys.stderr.isatty() and not quiet else None))
        say_once = functools.cache(say)
        stack.callback(delay_listener.reset, delay_listener.set(None if quiet else say_once))
        yield

"""How long work tells whoever is watching how far it has come."""

from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

# Called with the task's label, the steps done and the steps in all. The command line sets it to draw its bar.
watcher: ContextVar[Callable[[str, int, int], None] | None] = ContextVar("watcher", default=None)
# Called with a sentence that says why a job is slower than it will be next time. The command line prints it.
delay_listener: ContextVar[Callable[[str], None] | None] = ContextVar("delay_listener", default=None)


def explain_delay(reason: str) -> None:
    if listener := delay_listener.get():
        listener(reason)


def tracked(label: str, steps: Iterable[T], total: int) -> Iterator[T]:
    report = watcher.get()
    for done, step in enumerate(steps, 1):
        yield step
        if report:
            report(label, done, total)

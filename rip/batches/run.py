"""A whole batch: check every row, pass over those that are done, and do the rest."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

from rip.batches import records
from rip.batches.local import on_this_machine
from rip.batches.rows import Job, check_together, job_for, without_their_text
from rip.batches.table import read_rows
from rip.batches.worker import BatchRow, failed
from rip.errors import InputError, flag_name, shown, suggestion, warn, within
from rip.files.cache import MemoryCache
from rip.files.reading import PathLike, as_path
from rip.options import EVERY_OPTION, PICTURE_COMMANDS
from rip.options.written import locate_files
from rip.progress import tracked, watcher


def batch(jobs: PathLike, /, *, scheduler: str | None = None, again: bool = False, **defaults: Any) -> list[BatchRow]:
    """Do a job for each row of a CSV file, and say what became of each. Other keywords fill its empty cells.

    A row that fails does not raise. Jobs that are up to date are passed over, unless `again`.
    """
    return sorted(outcomes(as_path(jobs, "The list of jobs"), scheduler, again, defaults), key=lambda each: each.row)


def outcomes(path: Path, scheduler: str | None, again: bool, given: Mapping[str, Any]) -> Iterator[BatchRow]:
    """What became of each row, in the order in which that is known."""
    defaults, sheet = _read_defaults(given), path.absolute()
    if scheduler is not None and not str(scheduler).strip():
        raise InputError("--scheduler is empty. Give an address such as tcp://host:8786.")
    threads = defaults.pop("threads", None)
    jobs, known = [], []
    for row in read_rows(path):
        try:
            jobs.append(job_for(row, sheet, defaults))
        except InputError as error:
            known.append(failed(row.number, error))
    with within(str(path)):
        known += [failed(*each) for each in check_together(jobs, sheet).items()]
    for name in defaults:
        if jobs and not any(name in PICTURE_COMMANDS[job.command].declared for job in jobs):
            warn(f"{flag_name(name)} has no effect, as no row's command takes it.")
    by_row, untexted = {job.row: job for job in jobs}, without_their_text(jobs)
    bad = {each.row for each in known}
    rest = _done([job for job in jobs if job.row not in bad], scheduler, again, threads)
    for done in chain(sorted(known, key=lambda each: each.row), rest):
        job, doubts = by_row.get(done.row), []
        if job and done.error:
            doubts = [f"{each} is from an earlier run, and out of date." for each in records.left_over(job)]
        elif done.row in untexted:
            doubts = [untexted[done.row]]
        yield replace(done, warnings=(*done.warnings, *doubts))


def _done(jobs: list[Job], scheduler: str | None, again: bool, threads: int | None) -> Iterator[BatchRow]:
    wanted, memory = [], MemoryCache()
    for job in jobs:
        with memory.in_use():
            outputs = None if again else records.finished(job)
        if outputs is None:
            wanted.append(job)
        else:
            yield BatchRow(row=job.row, status="kept", outputs=outputs)
    if scheduler is None or not wanted:
        doing = on_this_machine(wanted, threads)
    else:
        from rip.batches.cluster import on_a_cluster

        doing = on_a_cluster(wanted, scheduler, threads)
    yield from tracked("Doing the jobs", _unwatched(doing), len(wanted))


def _unwatched(doing: Iterator[BatchRow]) -> Iterator[BatchRow]:
    """The bar is for the batch, not for each job's bands."""
    while True:
        token = watcher.set(None)
        try:
            done = next(doing, None)
        finally:
            watcher.reset(token)
        if done is None:
            return
        yield done


def _read_defaults(given: Mapping[str, Any]) -> dict[str, Any]:
    """The flags that fill empty cells, with their files' paths made absolute."""
    defaults = {
        name: os.fspath(value) if isinstance(value, os.PathLike) else value
        for name, value in given.items()
        if value is not None
    }
    for name in ("preview", "save_design"):
        if name in defaults:
            flag = flag_name(name)
            raise InputError(f"Each job needs a {flag} of its own. Give the list a {flag[2:]} column.")
    for name, value in defaults.items():
        _check_default(name, value)
    return locate_files(defaults, EVERY_OPTION, Path("flags").absolute())


def _check_default(name: str, value: object) -> None:
    """A flag that no command can take would fail every row, so it is refused once."""
    if name not in EVERY_OPTION:
        raise InputError(f"{shown(name)} is not an option. {suggestion(name, EVERY_OPTION)}")
    errors = []
    for kind in (kind for kind in PICTURE_COMMANDS.values() if name in kind.declared):
        try:
            kind.parse({name: value})
            return
        except InputError as error:
            errors.append(error)
    raise errors[0]

"""Doing one row's job, in whichever process it is sent to."""

from dataclasses import dataclass
from pathlib import Path

from rip.batches import records
from rip.batches.rows import Job
from rip.errors import MachineError, RipError, noting_warnings, unexpected
from rip.files.cache import MemoryCache
from rip.files.reading import watching_inputs
from rip.jobs.outputs import view_files
from rip.jobs.run import run_job
from rip.options import GuillocheOptions

MEMORY = MemoryCache()


@dataclass(frozen=True, kw_only=True)
class BatchRow:
    """What became of one row. `status` is "made", "kept" if it was up to date, or "failed" with an `error`."""

    row: int
    status: str
    outputs: tuple[Path, ...] = ()
    error: RipError | None = None
    warnings: tuple[str, ...] = ()


def failed(row: int, error: RipError) -> BatchRow:
    return BatchRow(row=row, status="failed", error=error)


def perform(job: Job, threads: int | None, memory: MemoryCache | None = None) -> BatchRow:
    """Never raises for the job's sake, so that the other rows finish."""
    inputs: dict[Path, str] = {}

    def note(path: Path) -> None:
        if path not in inputs:
            inputs[path] = ""  # the digest opens it too
            inputs[path] = records.digest(path)

    with (memory or MEMORY).in_use(), noting_warnings(quietly=True) as heard:
        try:
            with watching_inputs(note):
                made = run_job(job.image, options := job.read_options(threads=threads))
            files = [each.output for each in made.separations] or [made.output]
            files += [options.save_design] if isinstance(options, GuillocheOptions) else []
            pages = list(dict.fromkeys(each.page for each in made.separations)) or [1]
            outputs = tuple(dict.fromkeys(Path(each) for each in (*files, *view_files(pages, options)) if each))
            records.write_record(job, inputs, outputs)
        except RipError as error:
            return failed(job.row, error)
        except MemoryError:
            return failed(job.row, MachineError("the machine ran out of memory."))
        except Exception as error:
            return failed(job.row, unexpected(error))
    return BatchRow(row=job.row, status="made", outputs=outputs, warnings=tuple(dict.fromkeys(heard)))

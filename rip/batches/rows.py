"""From a spreadsheet's rows to jobs that are checked, alone and against one another."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path, PureWindowsPath
from typing import Any, NamedTuple

from rip import units
from rip.batches.table import ListRow
from rip.errors import InputError, flag_name, noting_warnings, shown
from rip.files.reading import as_path, beside
from rip.jobs.outputs import possible_files
from rip.options import (
    EVERY_OPTION,
    PICTURE_COMMANDS,
    FileUse,
    GuillocheOptions,
    LetterOptions,
    PlateOptions,
    read_options,
)
from rip.options.written import locate_files
from rip.screen.drawn.settings import STYLES

_FOR_LETTERING = LetterOptions.declared.keys() - {"preset"}


class Job(NamedTuple):
    """Its options are plain values as they were written, and its paths are absolute, so any process can run it."""

    row: int
    command: str
    image: Path | None  # None for a command that takes none
    output: Path
    options: dict[str, Any]
    folder: Path  # the spreadsheet's

    def read_options(self, **unless_given: Any) -> PlateOptions:
        return read_options(
            PICTURE_COMMANDS[self.command], {"output": self.output, **unless_given, **self.options}, self.image
        )


def job_for(row: ListRow, sheet: Path, defaults: Mapping[str, Any]) -> Job:
    if row.problem:
        raise InputError(row.problem)
    cells = dict(row.cells)
    command = units.choice(cells.pop("command", ["halftone"])[0], "The command", PICTURE_COMMANDS)
    kind = PICTURE_COMMANDS[command]
    image = _image_of(cells.pop("image", None), command, sheet)
    stem = image.stem if image else f"{command}-{row.number}"
    output = _to_write(sheet, cells.pop("output", [f"output/{stem}{kind.usual_suffix}"])[0])
    strays = {name: cells.pop(name) for name in list(cells) if name not in kind.declared}
    for name, texts in strays.items():
        if _value(name, texts, row) is not False:  # a column of check boxes has FALSE in every row
            raise InputError(f"{command} has no {flag_name(name)}. Leave that cell empty.")
    own = locate_files({name: _value(name, texts, row) for name, texts in cells.items()}, kind.declared, sheet)
    own |= {name: _to_write(sheet, value) for name, value in own.items() if kind.declared[name].file is FileUse.WRITES}
    usual = {name: value for name, value in defaults.items() if name in kind.declared}
    if "screen" in own:
        usual = {name: value for name, value in usual.items() if _suits(own["screen"], name, value)}
    return Job(row.number, command, image, output, kind.overlay(usual, own), sheet.parent)


def _image_of(cell: list[str] | None, command: str, sheet: Path) -> Path | None:
    if PICTURE_COMMANDS[command] is not GuillocheOptions:
        if cell is None:
            raise InputError("it names no image.")
        return beside(sheet, cell[0])
    if cell is not None:
        raise InputError(
            f"{command} takes no image. Leave that cell empty, or move {shown(cell[0])} to a picture column."
        )
    return None


def _suits(screen: str, name: str, value: object) -> bool:
    """Whether a flag of the whole batch is meant for a row with this screen, and not for the rows that have text."""
    suffix = PureWindowsPath(screen).suffix.lower()
    if name == "as_":
        return suffix not in ("", ".toml", ".svg", ".svgz", ".screen")
    if suffix == ".toml" or name not in _FOR_LETTERING:
        return True
    is_for_drawings = name in ("min_stroke", "min_gap") or (name == "shadows" and value in STYLES)
    return is_for_drawings and suffix in (".svg", ".svgz", ".png")


def _value(name: str, texts: list[str], row: ListRow) -> Any:
    option = EVERY_OPTION[name]
    if option.syntax.reads is list:
        return texts
    if not (option.syntax.is_words or option.syntax.has_thousands):
        _refuse_if_ambiguous(name, texts[0], row.decimal_commas)
    return option.from_text(texts[0])


def _refuse_if_ambiguous(name: str, text: str, decimal_commas: bool) -> None:
    if decimal_commas and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}\s*(mm|um|µm|pt)", text):
        raise InputError(
            f"{flag_name(name)} is {shown(text)}, whose point could mark decimals or thousands. Write it with no "
            "point, or with more or fewer decimals."
        )
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}\s*(mm|um|µm|pt)?", text):
        raise InputError(
            f"{flag_name(name)} is {shown(text)}, whose comma could mark decimals or thousands. Write it with a point, "
            "or with no comma."
        )


def _to_write(sheet: Path, name: str) -> Path:
    if name == "-":
        raise InputError("a batch cannot write to standard output. Name a file.")
    return sheet.parent / as_path(PureWindowsPath(name).as_posix(), "The output")


def without_their_text(jobs: Sequence[Job]) -> dict[int, str]:
    """A warning for each row that, among others with a text, has more likely lost its serial than been meant."""
    lettered, doubts = [job for job in jobs if "text" in job.options], {}
    designs = {job.options.get("design") for job in lettered if job.command == "guilloche"}
    screens = {"text", "text_file", "screen", "ink", "region", "preset"}
    for job in jobs if lettered else ():
        start = f"{job.output.name} has no text, unlike others"
        if job.command == "halftone" and not screens & job.options.keys():
            doubts[job.row] = f"{start}, so it has round dots. If that is meant, give its screen."
        elif job.command == "guilloche" and "text" not in job.options and job.options.get("design") in designs:
            doubts[job.row] = f"{start}, so it has none or its design's own."
    return doubts


def check_together(jobs: Iterable[Job], sheet: Path) -> dict[int, InputError]:
    """Raises if two rows would write one file, or any would replace an input. Returns the rows' own mistakes."""
    writers: dict[str, tuple[int, Path]] = {}
    readers: dict[str, int | None] = {_place(sheet): None}
    mistakes = {}
    for job in jobs:
        written = [job.output]
        read = [*filter(None, [job.image]), *PICTURE_COMMANDS[job.command].files_in(job.options)]
        try:
            with noting_warnings(quietly=True):  # they are given when the job is done
                options = job.read_options()
                if isinstance(options, GuillocheOptions):
                    from rip.jobs.guilloche import files_of  # which other batches need not wait to import

                    own = files_of(options)
                    written, read = written + own.written, read + own.named
                elif job.image:
                    written += possible_files(job.image, job.output, options)
            read += options.input_files()  # which has those of its preset too
        except InputError as error:
            mistakes[job.row] = error
        for file in dict.fromkeys(written):
            if (first := writers.setdefault(_place(file), (job.row, file))[0]) != job.row:
                raise _both(first, job.row, file)
        readers |= {_place(each): job.row for each in read}
    for place, (row, file) in writers.items():
        if (reader := readers.get(place, row)) != row:  # a job guards its own inputs
            what = "this list" if reader is None else f"an input of row {reader}"
            raise InputError(f"row {row} would overwrite {file}, which is {what}. Nothing was done.")
    return mistakes


def _place(path: str | Path) -> str:
    """Without letter case, which many disks ignore."""
    return os.path.realpath(path).casefold()


def _both(first: int, second: int, file: Path) -> InputError:
    return InputError(f"rows {first} and {second} would both write {file}. Give each its own output. Nothing was done.")

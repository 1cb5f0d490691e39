"""The names of a job's files, and keeping them off its inputs."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from rip import limits
from rip.errors import InputError
from rip.files.saving import protect_inputs
from rip.image.opening import open_source
from rip.jobs.inks import choose_inks
from rip.jobs.pages import choose_pages
from rip.jobs.sheet import Sheet, sheet_name
from rip.options import HalftoneOptions, PlateOptions, ScreeningOptions
from rip.options.hidden import HideOptions
from rip.values import Ink
from rip.writers import FORMATS, STANDARD_OUTPUT


class PlateName(NamedTuple):
    """What tells one of a job's plates from the rest. Each is None if the job has only one."""

    page: int | None
    ink: Ink | None
    sheet: tuple[int, int] | None

    def file(self, output: Path) -> Path:
        parts = output.stem, f"p{self.page}" if self.page else None, self.ink and self.ink.slug, sheet_name(self.sheet)
        return output.with_name("-".join(filter(None, parts)) + output.suffix)


def plate_files(output: Path, names: Sequence[PlateName]) -> list[Path]:
    """The file that each plate goes to."""
    if len(names) == 1 or _holds_pages(output):
        return [output] * len(names)
    if output == STANDARD_OUTPUT:
        raise InputError(f"Standard output takes one plate, and this job has {len(names)}. Write them to files.")
    return [name.file(output) for name in names]


def plate_names(
    numbers: Sequence[int], inks: Sequence[Ink], number: int, sheets: Sequence[tuple[int, int] | None]
) -> list[PlateName]:
    """Those of page `number`, in a job of these pages and inks."""
    page = number if len(numbers) > 1 else None
    return [PlateName(page, ink if len(inks) > 1 else None, sheet) for ink in inks for sheet in sheets]


def page_file(path: Path, numbers: Sequence[int], number: int, sheet: tuple[int, int] | None = None) -> Path:
    """For a file that holds all the inks of page `number`, in a job of these pages."""
    return PlateName(number if len(numbers) > 1 else None, None, sheet).file(path)


def view_files(
    numbers: Sequence[int], options: PlateOptions, sheets: Mapping[int, Sequence[Sheet]] | None = None
) -> list[Path]:
    """The previews, the composites and the decoders. Those of a split picture are known only from its `sheets`."""
    asked = options.preview, options.composite if isinstance(options, ScreeningOptions) else None
    views = [page_file(path, numbers, number) for path in asked if path for number in numbers]
    if sheets is not None:
        return [*views, *dict.fromkeys(decoder_files(sheets, options))]
    if (decoder := _decoder_of(options)) and _holds_pages(decoder):
        return [*views, decoder]
    return views + [page_file(decoder, numbers, number) for number in numbers if decoder and not options.split]


def decoder_files(sheets: Mapping[int, Sequence[Sheet]], options: PlateOptions) -> list[Path]:
    """The file that each film goes to, for these sheets of each page."""
    names = [
        PlateName(number if len(sheets) > 1 else None, None, sheet.place)
        for number, own in sheets.items()
        for sheet in own
    ]
    return plate_files(decoder, names) if (decoder := _decoder_of(options)) else []


def _decoder_of(options: PlateOptions) -> Path | None:
    return options.decoder if isinstance(options, HideOptions) and options.hides_something else None


def possible_files(image: Path, output: Path, options: PlateOptions) -> Iterator[Path]:
    """Every file that a job may write. Its own file is opened only if that decides its pages or inks."""
    numbers, inks = [1], [each for each in options.named_inks if isinstance(each, Ink)]
    has_opaque_inks = isinstance(options, ScreeningOptions) and options.has_opaque_inks
    if options.page or options.omit or options.merge or has_opaque_inks or len(inks) < len(options.named_inks):
        source = open_source(image)
        numbers = choose_pages(source, options)
        inks = list(choose_inks(source, numbers, options).on_press)
    if isinstance(options, ScreeningOptions):
        placed = [each.ink for each in options.place or () if isinstance(each.ink, Ink)]
        inks = list({ink.slug: ink for ink in (*inks, *placed)}.values())
    yield output
    yield from view_files(numbers, options)
    sheets: list[tuple[int, int] | None] = [None]
    if options.split:
        rows = range(1, limits.SHEETS + 1)
        sheets += [(row, column) for row in rows for column in range(1, limits.SHEETS // row + 1)]
    if (decoder := _decoder_of(options)) and not _holds_pages(decoder):
        yield from (page_file(decoder, numbers, number, sheet) for number in numbers for sheet in sheets)
    if (isinstance(options, HalftoneOptions) and options.is_in_rgb) or (
        isinstance(options, ScreeningOptions) and options.makes_outlines
    ):
        inks = inks[:1]  # one file has them all
    elif output.suffix.lower() not in FORMATS or _holds_pages(output):
        return
    for number in numbers:
        yield from (name.file(output) for name in plate_names(numbers, inks, number, sheets))


def _holds_pages(output: Path) -> bool:
    found = FORMATS.get(output.suffix.lower())
    return found is not None and found.holds_pages


def check_outputs(files: Sequence[Path], views: Iterable[Path], image: object, options: PlateOptions) -> None:
    """Refuses to write `files` and `views` if two are one file, or if any is an input."""
    outputs = [*dict.fromkeys(files), *views]
    places = Counter(map(os.path.realpath, outputs))
    if twice := [each for each in outputs if places[os.path.realpath(each)] > 1]:
        others = ", the composite and the decoder" if _decoder_of(options) else " and the composite"
        raise InputError(f"{twice[-1]}: two of the output, the preview{others} have one name. Choose another.")
    picture = getattr(image, "filename", image)  # a PIL image knows its file
    inputs = [Path(picture)] if isinstance(picture, str | os.PathLike) else []
    inputs += options.input_files()
    for output in outputs:
        protect_inputs(output, inputs)

"""Rendering one page for one job, by whichever route is quickest and still exact."""

import math
import tempfile
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from rip.bands import rows_in_hand, thread_count
from rip.errors import warn
from rip.image.pdf import ghostscript
from rip.image.pdf.annotations import page_entries
from rip.image.pdf.artwork import Brush, Group, Painting, PlacedPicture, Survey
from rip.image.pdf.backdrop import read_backdrop
from rip.image.pdf.document import PageShape, PdfDocument
from rip.image.pdf.fold import Fold, NotSeparable
from rip.image.pdf.geometry import Matrix, Rect
from rip.image.pdf.ghostscript import Raster, Rendered
from rip.image.pdf.layers import KEY, Joiner, Layering, find_layering
from rip.image.pdf.objects import get
from rip.image.pdf.palette import Palette
from rip.image.pdf.preparing import sharpened, through_curve
from rip.image.pdf.rewrite import GrayLayer, InInks
from rip.image.pdf.spaces import ALL, PROCESS_NAMES
from rip.image.pdf.spool import Spool, has_room_for
from rip.image.pdf.swatches import profile_arguments, render_ramps
from rip.image.picture import Samples
from rip.image.prepare.sharpen import UnsharpMask
from rip.image.prepare.tones import ShadeCurve
from rip.image.source import PageRequest
from rip.image.spot_plan import SpotPlan
from rip.units import MM_PER_INCH
from rip.values import PROCESS, device_size
from rip.values.ink import slug
from rip.values.mask import Framing
from rip.values.replay import Replay

Rows = Callable[[int, int], Samples]

_LEAST_CONTONE_PPI = 300  # twice a commercial ruling
_SMOOTH_ENOUGH_PPI = 400  # interpolating a picture any finer is slow, and no screen could show it
_MOST_ENLARGED_PX = 2**25
_WORTH_LAYERING = 1.5  # the device's resolution over the pictures'
_MOST_TOTAL_INK = 3.5  # more than any press's usual limit


class ReadPage(NamedTuple):
    number: int
    shape: PageShape
    box: Rect  # what is imaged
    content: Group
    survey: Survey
    frame: Framing  # how `box` was cropped from the page's own

    @property
    def spot_names(self) -> list[str]:
        return [name for name in self.survey.colorants if name not in (*PROCESS_NAMES, ALL)]


class Rendering:
    """Nothing is rendered until rows are asked for."""

    def __init__(
        self, document: PdfDocument, page: ReadPage, request: PageRequest, palette: Palette, scale: float
    ) -> None:
        self._document, self._page, self._request, self._palette, self._scale = document, page, request, palette, scale
        self._turns = request.sizing.quarter_turns
        self.size_mm = tuple(each * scale for each in page.shape.size_mm(page.box, self._turns))
        across, down = (each * scale * page.shape.unit for each in request.dpi)
        self.device = Raster(*device_size(self.size_mm[0], self.size_mm[1], request.dpi), (across, down))
        self._plan = SpotPlan.of(request.inks, page.spot_names)
        wanted, adjust = request.preparation, None
        if wanted.changes_tones:
            adjust = partial(through_curve, curve=ShadeCurve(wanted.levels, wanted.contrast), ground=palette.ground)
        self._fold = Fold(self._plan, request.colour, lambda name: self._ramps[name], adjust)
        self._layering = self._choose_layering()
        self._has_warned = False

    @property
    def shape(self) -> tuple[int, int]:
        """The rows and columns of its ink maps."""
        raster = self._contone if self._is_all_picture else self.device
        return raster.height, raster.width

    @cached_property
    def inks(self) -> list[Rows]:
        """For each ink, what makes its rows."""
        numbers = range(len(self._request.inks))
        if self._layering is None:
            return self._planes(self.device, lambda mark: True)
        if self._is_all_picture:
            return self._planes(self._contone, lambda mark: mark.is_see_through)
        line_work = [self._replay(partial(self._line_work, number), self.device) for number in numbers]
        if not self._layering.boxes:
            return line_work
        contone = self._planes(self._contone, lambda mark: mark.is_see_through, is_read_again=True)
        to_pixels = self._page.shape.to_sheet(self._page.box, self._turns).then(
            Matrix(self._contone.width, 0, 0, self._contone.height)
        )
        joiner = Joiner(self.device[:2], self._contone[:2], [box.through(to_pixels) for box in self._layering.boxes])

        def join(number: int, top: int, bottom: int) -> Samples:
            return joiner.join(line_work[number](top, bottom), top, contone[number])

        return [partial(join, number) for number in numbers]

    @cached_property
    def pictures(self) -> Rows:
        """1 where a picture is on top, and 0 elsewhere, at the device's resolution."""

        def level_of(mark: Painting, brush: Brush) -> int | None:
            is_over_it = brush.overprints or mark.is_see_through
            return None if is_over_it and mark.kind != "text" else 0

        return self._replay(lambda: self._gray_bands(GrayLayer(level_of, lambda picture: 1)), self.device)

    @cached_property
    def type_and_strokes(self) -> Rows:
        """1 where text or a stroke is on top, and 0 elsewhere, at the device's resolution."""

        def level_of(mark: Painting, brush: Brush) -> int | None:
            if mark.kind == "text" or mark.fill is None:
                return 1
            return None if brush.overprints or mark.is_see_through else 0

        return self._replay(lambda: self._gray_bands(GrayLayer(level_of, lambda picture: 0)), self.device)

    # Choosing the route

    def _choose_layering(self) -> Layering | None:
        layering = find_layering(self._page.survey, self._page.box)
        if layering is None:
            return None
        if layering.pictures and not (
            self._request.smooths and _WORTH_LAYERING * self._ppi(layering) <= min(self._request.dpi)
        ):
            return None
        try:
            for brush in {brush for mark in layering.line_work for brush in (mark.fill, mark.stroke) if brush}:
                self._levels(brush)
        except NotSeparable:
            return None
        return layering

    def _ppi(self, layering: Layering) -> float:
        """The resolution on paper that keeps all the detail of every picture and its mask."""

        def finest(picture: PlacedPicture) -> float:
            finer = get(picture.image, "/SMask", "/Width", default=0) / get(picture.image, "/Width")
            return float(max(picture.ppi) * max(finer, 1) / self._page.shape.unit / self._scale)

        return max(_LEAST_CONTONE_PPI, *map(finest, layering.pictures), 0)

    @property
    def _is_all_picture(self) -> bool:
        return self._layering is not None and not self._layering.line_work and not self._layering.has_bare_ground

    @cached_property
    def _backdrop(self) -> Samples | None:
        assert self._layering
        to_sheet = self._page.shape.to_sheet(self._page.box, self._turns)
        with self._document.reading(self._page.number):
            return read_backdrop(self._layering, self._page.survey, to_sheet, self._palette)

    @cached_property
    def _contone(self) -> Raster:
        assert self._layering
        width, height = (max(round(each / MM_PER_INCH * self._ppi(self._layering)), 1) for each in self.size_mm)
        if self._backdrop is not None:
            height, width, _ = self._backdrop.shape
        points = [each / self._scale / self._page.shape.unit / MM_PER_INCH for each in self.size_mm]
        return Raster(width, height, (width / points[0], height / points[1]))

    # Line work

    def _levels(self, brush: Brush) -> tuple[int | None, ...]:
        tints = self._palette.tints(brush)
        return (None,) * len(self._request.inks) if tints is None else self._fold.levels(tints)

    def _line_work(self, number: int) -> Iterator[Samples]:
        def level_of(mark: Painting, brush: Brush) -> int | None:
            level = None if mark.is_see_through else self._levels(brush)[number]
            return KEY + 1 if level == KEY else level

        def picture_level(picture: PlacedPicture) -> int | None:
            return None if picture.is_see_through or picture.overprints else KEY

        assert self._layering
        brushes = {brush for mark in self._layering.line_work for brush in (mark.fill, mark.stroke) if brush}
        for tints in filter(None, map(self._palette.tints, brushes)):
            self._check_total_ink(sum(share for name, share in tints.shares if name in PROCESS_NAMES))
        if self._layering.boxes or any(self._levels(brush)[number] for brush in brushes):
            return self._gray_bands(GrayLayer(level_of, picture_level))
        return (np.zeros((bottom - top, self.device.width), np.uint8) for top, bottom in self.device.spans)

    def _gray_bands(self, layer: GrayLayer) -> Iterator[Samples]:
        with tempfile.TemporaryDirectory() as folder:
            pdf = self._save(layer, Path(folder), {})
            with self._document.naming(self._page.number):
                yield from (
                    band.colours[..., 0] for band in ghostscript.render_piped(pdf, self.device, 1, ["-dUseFastColor"])
                )

    # Every ink at once

    def _planes(self, raster: Raster, wanted: Callable[[Painting], bool], is_read_again: bool = False) -> list[Rows]:
        """Where there is no room to keep a rendering, each ink has one of its own."""
        count = len(self._request.inks)
        if (count > 1 or is_read_again) and has_room_for(count * raster.width * raster.height):
            spool = Spool(self._folded_bands(raster, wanted), raster.width, raster.height)
            return [partial(spool.rows, number) for number in range(count)]

        def one_ink(number: int) -> Iterator[Samples]:
            return (planes[number].copy() for planes in self._folded_bands(raster, wanted))

        return [self._replay(partial(one_ink, number), raster) for number in range(count)]

    def _folded_bands(self, raster: Raster, wanted: Callable[[Painting], bool]) -> Iterator[list[Samples]]:
        bands = self.render(raster, wanted, keeps_all_apart=self._request.inks != PROCESS)
        if raster is not self.device and (samples := self._backdrop) is not None:
            bands = (Rendered(samples[top:bottom], {}) for top, bottom in raster.spans)
        if sharpening := self._request.preparation.sharpening:
            unsharp = UnsharpMask.of(sharpening, (raster.height, raster.width), (self.size_mm[0], self.size_mm[1]))
            bands = sharpened(bands, raster, unsharp, self._palette.ground)
        for band in bands:
            if band.colours.shape[2] == len(PROCESS) and (ALL not in self._page.survey.colorants or band.spots):
                self._check_total_ink(band.colours[::8, ::8].sum(axis=2, dtype=np.uint16).max() / 255)
            yield self._fold(band)

    def render(self, raster: Raster, wanted: Callable[[Painting], bool], keeps_all_apart: bool) -> Iterator[Rendered]:
        """The page in its own planes: process colours, and spots by their names.

        The registration colour is one of the spots if `keeps_all_apart`. Otherwise it is in each process plane.
        """
        survey = self._page.survey
        marks = [each for each in survey.marks if isinstance(each, PlacedPicture) or wanted(each)]
        may_be_gray = not (survey.is_opaque_to_us or survey.colorants or self._palette.ground)
        is_gray = may_be_gray and all(map(self._is_gray, marks))
        names = self._page.spot_names
        if ALL in survey.colorants and (names or keeps_all_apart):
            names.append(ALL)
        # Two spellings of one ink share a plane. Ghostscript puts these names into those of files.
        first_spelling = {slug(name): name for name in reversed(names)}
        planes = {name: f"Spot{names.index(first_spelling[slug(name)])}" for name in names}
        real_names = {planes[name]: name for name in first_spelling.values()}

        with tempfile.TemporaryDirectory() as folder:
            with self._document.reading(self._page.number):
                annotations = page_entries(survey.loose_annotations, self._page.content.source, self._document.form())
            pdf = self._save(
                InInks(self._palette, planes, is_gray, partial(self._enlargement, raster), wanted),
                Path(folder),
                annotations,
            )
            arguments = [f"-dNumRenderingThreads={thread_count(self._request.threads)}"]
            if raster is self.device:
                arguments.append(f"-dInterpolateControl={max(int(min(self._request.dpi) / _SMOOTH_ENOUGH_PPI), 1)}")
            if not is_gray and self._needs_profile(marks):
                arguments += profile_arguments(self._palette.profile, pdf.parent)
                arguments.append(f"-dBlackPtComp={self._palette.compensates_black:d}")
            with self._document.naming(self._page.number):
                if planes:
                    bands = ghostscript.render_separations(pdf, raster, list(real_names), arguments)
                    yield from (
                        Rendered(colours, {real_names[name]: each for name, each in spots.items()})
                        for colours, spots in bands
                    )
                else:
                    yield from ghostscript.render_piped(pdf, raster, 1 if is_gray else 4, arguments)

    def _enlargement(self, raster: Raster, picture: PlacedPicture) -> int | None:
        """Ghostscript interpolates only upright pictures, so a coarse one that is slanted is enlarged for it."""
        is_pixel_for_pixel = math.isclose(min(picture.ppi), max(raster.dpi), rel_tol=1e-3) and not picture.is_slanted
        if not self._request.smooths or is_pixel_for_pixel or get(picture.image, "/BitsPerComponent") == 1:
            return None
        if not picture.is_slanted:
            return 1
        wanted = min(_SMOOTH_ENOUGH_PPI * self._scale * self._page.shape.unit, *raster.dpi) / max(picture.ppi)
        most = math.sqrt(_MOST_ENLARGED_PX / get(picture.image, "/Width") / get(picture.image, "/Height"))
        return max(int(min(wanted, most)), 1)

    def _is_gray(self, mark: Painting | PlacedPicture) -> bool:
        if isinstance(mark, PlacedPicture):
            return mark.space is not None and (mark.space.base or mark.space).family == "gray"
        for brush in filter(None, (mark.fill, mark.stroke)):
            if brush.pattern is not None or brush.space.family == "pattern":
                return False
            if (tints := self._palette.tints(brush)) and any(share for name, share in tints.shares if name != "Black"):
                return False
        return True

    def _needs_profile(self, marks: list[Painting | PlacedPicture]) -> bool:
        """Whether the renderer has colours of its own to convert. Making a profile, and loading it, takes a moment."""
        for mark in marks:
            if isinstance(mark, Painting):
                if any(brush and brush.pattern is not None for brush in (mark.fill, mark.stroke)):
                    return True
            elif (
                (space := mark.space and (mark.space.base or mark.space)) is None
                or space.family in ("rgb", "lab")
                or (space.family == "cmyk" and self._palette.converts(space.profile))
            ):
                return True
        return self._page.survey.is_opaque_to_us

    @cached_property
    def _ramps(self) -> dict[str, Samples]:
        converted = {name: self._page.survey.colorants[name] for name in self._plan.converted}
        with self._document.reading(self._page.number):
            return render_ramps(converted, self._palette.profile)

    # What both routes use

    def _save(self, rewriter: GrayLayer | InInks, folder: Path, more: dict[str, Any]) -> Path:
        clockwise = -90 * (self._page.shape.quarter_turns + self._turns) % 360
        with self._document.reading(self._page.number):
            rewriter.save(
                self._page.content,
                {"/MediaBox": list(self._page.box), "/Rotate": clockwise, **more},
                folder / "page.pdf",
            )
        return folder / "page.pdf"

    def _replay(self, start: Callable[[], Iterator[Samples]], raster: Raster) -> Rows:
        in_hand = rows_in_hand(self.device.width, self._request.threads) * raster.height / self.device.height
        return Replay(start, raster.height, math.ceil(in_hand) + 16)

    def _check_total_ink(self, total: float) -> None:
        is_at_risk = set(PROCESS) <= set(self._request.inks) and self._request.colour.ink_limit is None
        if is_at_risk and total > _MOST_TOTAL_INK and not self._has_warned:
            self._has_warned = True
            warn(
                f"{self._document.path}, page {self._page.number}: some of it has over {_MOST_TOTAL_INK:.0%} of ink in "
                "all, which may not dry. 'rip inspect' gives the most, and --ink-limit holds it down."
            )

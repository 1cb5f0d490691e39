"""The Source of a PDF, PostScript, EPS or Illustrator file."""

import gc
import re
import threading
from collections.abc import Callable, Sequence
from functools import cache, cached_property, partial
from pathlib import Path

import numpy as np

from rip.errors import InputError, noting_warnings, warn
from rip.image.morphology import least_within
from rip.image.pdf.annotations import is_filled_field
from rip.image.pdf.artwork import Painting, PlacedPicture, Survey
from rip.image.pdf.content import read_content
from rip.image.pdf.document import OutputIntent, PdfDocument
from rip.image.pdf.objects import get
from rip.image.pdf.palette import Palette
from rip.image.pdf.pictures import check_picture
from rip.image.pdf.rendering import ReadPage, Rendering
from rip.image.pdf.swatches import render_ramps
from rip.image.picture import Samples
from rip.image.prepare.crop import cropped_frame
from rip.image.prepare.settings import CropAspect, CropBox, InputLevels, Preparation
from rip.image.prepare.tones import describe_levels, measure_levels, printing
from rip.image.separate import TOO_VIVID, check_press_profile, is_gray_job, press_profile
from rip.image.source import PageRequest
from rip.image.spot_plan import SpotPlan
from rip.units import MM_PER_INCH, Resolution
from rip.values import BLACK, PROCESS, Ink, InkMap, LazyRows, Page, Placement, Sizing, device_size
from rip.values.ink import slug
from rip.values.mask import Framing, Mask

# What Illustrator prints on the page of a file that was saved without PDF compatibility.
_ILLUSTRATOR_NOTICE = b"saved without PDF"
_LEAST_PICTURE_PX = 16  # on a side: anything smaller is a tint or a gradient, and has no detail to lose
_SAMPLES_A_SIDE = Resolution(600, 600)  # from which levels are measured, with the page an inch long


class PdfSource:
    """It holds only the page that was read last, so its memory does not grow with the number of pages."""

    def __init__(self, path: Path) -> None:
        self.document = PdfDocument(path)
        self.page_count = self.document.page_count
        self._lock = threading.RLock()
        self._read: tuple[object, ReadPage] | None = None
        self._rendering: tuple[object, Rendering] | None = None
        self._palette = cache(self._make_palette)

    def spot_inks(self, numbers: Sequence[int], box: str | None = None) -> tuple[Ink, ...]:
        inks: dict[str, Ink] = {}
        for number in numbers:
            page = self.read_page(number, box)
            if new := {name: page.survey.colorants[name] for name in page.spot_names if slug(name) not in inks}:
                with self.document.reading(number):
                    ramps = render_ramps(new, None)
                for name, ramp in ramps.items():
                    inks.setdefault(slug(name), Ink(name, tuple(ramp[-1].tolist()), is_in_file=True))
        return tuple(inks.values())

    def page(self, number: int, request: PageRequest) -> Page:
        read = self.read_page(number, request.box, request.preparation.crop)
        with self.document.reading(number):
            for image in {id(each): each for each in _images(read.survey)}.values():
                check_picture(image)
        self._warn(read, request)
        scale, flag = request.sizing.scale_for(read.shape.size_mm(read.box, request.sizing.quarter_turns))
        frame, mask, note = read.frame._replace(quarter_turns=request.sizing.quarter_turns), None, ""
        if wanted := request.preparation.mask:
            from rip.image.prepare.masks import place_mask

            across, down = read.shape.size_mm(read.box, frame.quarter_turns)
            mask = place_mask(wanted, frame, (across * scale, down * scale), request.dpi)
        if request.preparation.levels.ends is None:
            levels = self._measure_levels(number, request, mask)
            request, note = (
                request._replace(preparation=request.preparation._replace(levels=levels)),
                describe_levels(levels),
            )
        rendering = partial(self.rendering, number, request)
        (width_mm, height_mm), shape = rendering().size_mm, rendering().shape

        def ink_map(shape: tuple[int, int], rows: Callable[[int, int], Samples]) -> InkMap:
            return InkMap(LazyRows(shape, np.dtype(np.uint8), rows), width_mm, height_mm)

        def ink_rows(index: int, top: int, bottom: int) -> Samples:
            with self._lock:
                rows = rendering().inks[index]
            return rows(top, bottom)

        def picture_rows(top: int, bottom: int) -> Samples:
            with self._lock:
                rows = rendering().pictures
            return rows(top, bottom)

        def type_rows(top: int, bottom: int) -> Samples:
            with self._lock:
                rows = rendering().type_and_strokes
            return rows(top, bottom)

        device_shape = device_size(width_mm, height_mm, request.dpi)[::-1]
        pictures = [each for each in read.survey.marks if isinstance(each, PlacedPicture)]
        detailed = [
            each for each in pictures if min(get(each.image, "/Width"), get(each.image, "/Height")) >= _LEAST_PICTURE_PX
        ]
        trim = read.shape.boxes.get("trim", read.box).within(read.box)
        trim = read.box if trim.is_empty else trim
        left, top, right, bottom = trim.through(read.shape.to_sheet(read.box, request.sizing.quarter_turns))
        return Page(
            maps={ink: ink_map(shape, partial(ink_rows, index)) for index, ink in enumerate(request.inks)},
            placement=Placement(
                f"page {number}, rendered by Ghostscript at {scale:.1%}", f"from {flag}" if flag else ""
            ),
            regions=ink_map(device_shape, picture_rows),
            type_and_strokes=ink_map(shape, type_rows) if shape == device_shape else None,
            bleed_mm=(left * width_mm, top * height_mm, (1 - right) * width_mm, (1 - bottom) * height_mm),
            least_ppi=min((min(each.ppi) / read.shape.unit / scale for each in detailed), default=None),
            colour_note="; ".join(filter(None, (note, self._describe_colour(request), request.colour.light_note))),
            frame=frame,
            mask=mask,
        )

    def _measure_levels(self, number: int, request: PageRequest, mask: Mask | None) -> InputLevels:
        """From a small rendering of the page's pictures or, if none of them prints, of all that is on it."""
        inks = (BLACK,) if is_gray_job(request.inks) else PROCESS[:3]
        sizing = Sizing(MM_PER_INCH, MM_PER_INCH, request.sizing.quarter_turns)
        small = PageRequest(inks, _SAMPLES_A_SIDE, sizing, threads=request.threads, box=request.box, smooths=False)
        with noting_warnings(quietly=True):  # the job gives those that apply to it
            page = self.page(number, small._replace(preparation=Preparation(request.preparation.crop)))
            shades = 1 - np.dstack([each.ink[:] for each in page.maps.values()]) / np.float32(255)
            assert page.regions
            # The two renderings may differ by a pixel at a picture's edge.
            is_picture = least_within(page.regions.ink[:], (1, 1)) > 0
        counts = printing(mask, is_picture.shape)
        counts = counts & is_picture if (counts & is_picture).any() else counts
        return measure_levels(shades, counts, request.preparation.levels.gamma)

    def read_page(self, number: int, box: str | None, crop: CropBox | CropAspect | None = None) -> ReadPage:
        if not 1 <= number <= self.page_count:
            raise InputError(
                f"{self.document.path}: it has no page {number}. Give a --page from 1 to {self.page_count}."
            )
        with self._lock:
            if self._read is None or self._read[0] != (number, box, crop):
                with self.document.reading(number):
                    self.document.forget_objects()
                    shape = self.document.shape(number)
                    frame = cropped_frame(Framing(shape.size_mm(shape.box(box))), crop)
                    imaged = shape.part(shape.box(box), frame.box) if crop else shape.box(box)
                    content = read_content(self.document.page(number), imaged, self.document.layers())
                self._read = (number, box, crop), ReadPage(number, shape, imaged, *content, frame)
            return self._read[1]

    def rendering(self, number: int, request: PageRequest) -> Rendering:
        with self._lock:
            if self._rendering is None or self._rendering[0] != (number, request):
                if self._rendering:
                    self._rendering = None
                    gc.collect()  # its parts refer to one another, and hold a renderer and a large temporary file
                page = self.read_page(number, request.box, request.preparation.crop)
                scale, _ = request.sizing.scale_for(page.shape.size_mm(page.box, request.sizing.quarter_turns))
                self._rendering = (
                    (number, request),
                    Rendering(self.document, page, request, self._palette(request), scale),
                )
            return self._rendering[1]

    @cached_property
    def output_intent(self) -> OutputIntent | None:
        with self.document.reading():
            intent = self.document.output_intent()
        try:
            if intent:
                check_press_profile(intent.profile)
        except InputError as error:
            warn(f"{self.document.path}: its output intent is not used, as {error}")
            return None
        return intent

    def _usable_intent(self, request: PageRequest) -> OutputIntent | None:
        is_cmyk = set(PROCESS) <= set(request.inks)
        return self.output_intent if is_cmyk and not request.colour.linear_light else None

    def _make_palette(self, request: PageRequest) -> Palette:
        inks, rules = SpotPlan.of(request.inks, ()).colour_inks, request.colour
        if rules.profile and rules.linear_light:
            raise InputError("--profile already follows the light. Drop --linear-light.")
        intent = self._usable_intent(request)
        profile = intent.profile if intent else None
        return Palette(inks, rules, press_profile(inks, rules) or profile, profile)

    def _describe_colour(self, request: PageRequest) -> str:
        if request.colour.profile is not None:
            return f"RGB separated by {request.colour.profile.name}"
        if intent := self._usable_intent(request):
            return f"RGB separated by the file's output intent, {intent.name}"
        return "RGB separated by rip's own rule, with no profile" if set(PROCESS) <= set(request.inks) else ""

    def _warn(self, page: ReadPage, request: PageRequest) -> None:
        path, survey = self.document.path, page.survey
        plan = SpotPlan.of(request.inks, page.spot_names)
        plan.warn_of_conversion(path)
        if not plan.colour_inks and any(_families(each) - {"inks"} for each in survey.marks):
            plan.warn_of_lost_colours(path)
        if request.colour.is_for_viewing and any("cmyk" in _families(each) for each in survey.marks):
            warn(f"{path}: page {page.number} is shown without a press's profile, {TOO_VIVID}")
        if missing := sorted(survey.missing_fonts | self.document.substituted_fonts):
            warn(f"{path}: it does not hold the font {', '.join(missing)}, so another stands in. Embed its fonts.")
        if layers := ", ".join(map(repr, sorted(survey.hidden_layers))):
            warn(f"{path}: its layer {layers} is hidden or not for print, and is left out.")
        if survey.blends_in_rgb:
            warn(f"{path}: page {page.number} has RGB blend modes, which are done in the inks. Check the colours.")
        if request.box in ("bleed", "trim") and request.box not in page.shape.boxes:
            warn(f"{path}: page {page.number} states no {request.box} box, so its crop box is used.")
        with self.document.reading(page.number):
            is_illustrators = get(self.document.page(page.number), "/PieceInfo", "/Illustrator") is not None
            if any(map(is_filled_field, survey.loose_annotations)):
                warn(
                    f"{path}: page {page.number} has form fields with no stored look. Check them, or flatten the form."
                )
        text = b"".join(each.body for each in survey.marks[:50] if isinstance(each, Painting) and each.kind == "text")
        if (is_illustrators and not survey.marks) or _ILLUSTRATOR_NOTICE.replace(b" ", b"") in _letters_of(text):
            warn(f"{path}: it has no artwork that rip can read. In Illustrator, save it with PDF compatibility on.")


def _images(survey: Survey) -> list[object]:
    pictures = [each.image for each in survey.marks if isinstance(each, PlacedPicture)]
    return pictures + [each.body for each in survey.marks if isinstance(each, Painting) and each.kind == "stencil"]


def _families(mark: Painting | PlacedPicture) -> set[str | None]:
    """Those of its colour spaces. None is a space that is not known."""
    spaces = (
        [mark.space] if isinstance(mark, PlacedPicture) else [each.space for each in (mark.fill, mark.stroke) if each]
    )
    return {(each.base or each).family if each else None for each in spaces}


def _letters_of(operations: bytes) -> bytes:
    """The letters within the strings of operations that show text."""
    return b"".join(b"".join(re.findall(rb"\(([^)]*)\)", operations)).split())

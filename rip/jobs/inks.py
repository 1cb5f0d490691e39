"""Choosing a job's inks, once its file has said which it has."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rip import limits
from rip.errors import InputError, noting_warnings, shown, suggestion, warn
from rip.image.lazy import like
from rip.image.prepare.masking import mask_page
from rip.image.separate import ColourRules
from rip.image.source import Source
from rip.jobs.opaque import on_underbase
from rip.options import PlateOptions, ScreeningOptions
from rip.options.ink_names import ALL_INKS, HOW_TO_NAME_INKS
from rip.units import Resolution
from rip.values import BLACK, PROCESS, Ink, InkMap, Page
from rip.values.ink import UNDERBASE, Colour, slug

_ANGLES = (45.0, 15.0, 75.0, 0.0)  # from the darkest ink to the lightest
_NEARLY_WHITE = 245
_SAMPLING_PPI, _SAMPLES = Resolution(50, 50), 40_000


class InkSet(NamedTuple):
    """`read` are asked of the Source. Each printed ink has those of them that go on its plate."""

    read: tuple[Ink, ...]
    plates: dict[Ink, list[Ink]]
    has_underbase: bool = False
    placed: tuple[Ink, ...] = ()  # those that only placed plates have, and that take no part in the separation

    @property
    def on_press(self) -> tuple[Ink, ...]:
        """Every ink that gets a plate."""
        return *([UNDERBASE] if self.has_underbase else []), *self.printed, *self.placed

    @property
    def printed(self) -> tuple[Ink, ...]:
        return tuple(self.plates)

    def gather(self, page: Page) -> Page:
        """The Pass that omits and merges inks."""
        return replace(
            page, maps={ink: reduce(_darker, (page.maps[each] for each in own)) for ink, own in self.plates.items()}
        )


def _darker(first: InkMap, second: InkMap) -> InkMap:
    def rows(top: int, bottom: int) -> np.ndarray:
        return np.asarray(np.maximum(first.ink[top:bottom], second.ink[top:bottom]))

    return like(first, rows)


def choose_inks(source: Source, numbers: Sequence[int], options: PlateOptions) -> InkSet:
    named, omitted, merged = options.named_inks, options.omit or (), options.merge or {}
    needs_file = omitted or merged or any(each not in (BLACK, *PROCESS) for each in named)
    in_file = {ink.slug: ink for ink in source.spot_inks(numbers, options.box)} if needs_file else {}
    inks = {ink.slug: ink for each in named for ink in _find(each, in_file)}
    opaque = options if isinstance(options, ScreeningOptions) and options.has_opaque_inks else None
    if opaque:
        inks = _opaque_inks(inks, source, numbers, opaque)
    else:
        _refuse_white(inks.values())

    def find(name: str, flag: str, among: dict[str, Ink]) -> Ink:
        if slug(name) not in among:
            raise InputError(
                f"{flag} names {shown(name)}, which is not one of the job's inks. {suggestion(slug(name), among)}"
            )
        return among[slug(name)]

    # An ink's own name may have a comma in it.
    listed = [part for name in omitted for part in ([name] if slug(name) in in_file | inks else name.split(","))]
    left_out = [find(name, "--omit", in_file | inks) for name in listed]
    moved = {find(name, "--merge", in_file | inks): target for name, target in merged.items()}
    printed = {name: ink for name, ink in inks.items() if ink not in left_out and ink not in moved}
    if not printed:
        raise InputError("--omit and --merge leave no plate to make.")
    if len(printed) > limits.INKS:
        raise InputError(
            f"{len(printed)} inks are over the limit of {limits.INKS}. Name those wanted, or --omit or --merge some."
        )
    plates = {ink: [ink] for ink in printed.values()}
    for ink, target in moved.items():
        plates[find(target, "--merge", printed)].append(ink)
    _warn_of_blank_plates(list(inks.values()), [ink for ink, own in plates.items() if len(own) == 1])
    angles = dict.fromkeys(plates) if opaque else _angles_for(list(plates))
    has_underbase = bool(opaque and opaque.underbase and _can_have_underbase(list(plates), opaque.colour_rules.ground))
    read = tuple(dict.fromkeys([*inks.values(), *left_out, *moved]))
    return InkSet(read, {ink._replace(angle=angles[ink]): own for ink, own in plates.items()}, has_underbase)


def _find(named: Ink | str, in_file: dict[str, Ink]) -> list[Ink]:
    if isinstance(named, str):
        if named == ALL_INKS:
            return [*PROCESS, *in_file.values()]
        if slug(named) in in_file:
            return [in_file[slug(named)]]
        has = (
            f"The file has {', '.join(repr(each.name) for each in in_file.values())}."
            if in_file
            else "The file has no spot inks."
        )
        raise InputError(f"--inks {HOW_TO_NAME_INKS}, not {shown(named)}. {has}")
    if named.slug in in_file:
        return [in_file[named.slug]._replace(colour=named.colour)]
    return [named]


def _refuse_white(inks: Iterable[Ink]) -> None:
    for ink in inks:
        if min(ink.colour) > _NEARLY_WHITE and not ink.is_in_file:
            raise InputError(
                f"--inks: {shown(ink.name)} would not show on white paper. For white ink, give --ground black, or the "
                "colour of your stock."
            )


def _opaque_inks(
    named: dict[str, Ink], source: Source, numbers: Sequence[int], options: ScreeningOptions
) -> dict[str, Ink]:
    inks, ground = list(named.values()), options.colour_rules.ground
    if options.pick_inks:
        from rip.image.ink_picker import pick_inks

        stock = [ink for ink in inks if not ink.is_in_file] if options.inks else []
        picked = pick_inks(_sample_colours(source, numbers, options), ground, options.pick_inks, stock)
        inks = [*picked, *(ink for ink in inks if ink.is_in_file)]
    for ink in inks:
        if ink.colour == ground and not ink.is_in_file:
            warn(f"The ink {shown(ink.name)} is the colour of the --ground, so its plate is blank.")
    return {ink.slug: ink._replace(is_opaque=True) for ink in inks}


def _sample_colours(source: Source, numbers: Sequence[int], options: ScreeningOptions) -> NDArray[np.uint8]:
    """Rows of sRGB from all over the pages, as they would look on the ground."""
    request = options.page_request(PROCESS[:3], _SAMPLING_PPI)._replace(colour=ColourRules())
    samples = []
    for number in numbers:
        with noting_warnings(quietly=True):  # the job gives those that apply to it
            page = mask_page(source.page(number, request), smooths=False)
        height, width = page.maps[page.inks[0]].ink.shape
        step = 1 + math.isqrt(height * width // _SAMPLES)

        def sampled(each: InkMap, step: int = step, height: int = height) -> NDArray[np.float64]:
            if each.is_stored:  # and perhaps too large to hold
                rows = np.vstack([each.ink[y : y + 1] for y in range(0, height, step)])
            else:
                rows = each.ink[0:height][::step]
            return np.asarray(rows[:, ::step].ravel() / each.solid)

        inks = np.column_stack([sampled(each) for each in page.maps.values()])
        opacity = sampled(page.opacity)[:, None] if page.opacity else 1
        samples.append(255 * (opacity - inks) + (1 - opacity) * np.array(options.colour_rules.ground))
    return np.asarray(np.rint(np.clip(np.vstack(samples), 0, 255)), np.uint8)


def _can_have_underbase(inks: Sequence[Ink], ground: Colour) -> bool:
    if UNDERBASE.slug in [ink.slug for ink in inks]:
        raise InputError(f"--underbase makes a plate named {UNDERBASE.name}, and so does --inks. Drop one of them.")
    if not (is_needed := bool(on_underbase(inks, ground))):
        warn("No ink is lighter than the --ground, so there is no --underbase.")
    return is_needed


def _warn_of_blank_plates(inks: list[Ink], alone: list[Ink]) -> None:
    """Beside the process inks, which take all of a picture's colours, another has only what the file gives it."""
    if any(ink.channel is not None for ink in inks):
        for ink in alone:
            if ink.channel is None and not ink.is_in_file:
                warn(f"The file has no ink {shown(ink.name)}, so that plate is blank: all colours go to cmyk.")


def _angles_for(inks: list[Ink]) -> dict[Ink, float | None]:
    """Spot inks get angles apart from one another's.

    Beside process inks, each takes the angle of the one most like it, which it is least likely to be printed over.
    """
    angles = {ink: ink.angle for ink in inks if ink.channel is not None}
    if len(inks) == 1:
        return {inks[0]: inks[0].angle}
    process, used = list(angles), Counter[float]()
    for ink in sorted((each for each in inks if each.channel is None), key=lambda each: each.lightness):
        unlikeness = {each.angle: float(np.linalg.norm(np.subtract(each.colour, ink.colour))) for each in process}
        angles[ink] = angle = min(_ANGLES, key=lambda each: (used[each], unlikeness.get(each, 0)))
        used[angle] += 1
    return angles

"""Other screens inside masks."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, ClassVar, NamedTuple, Self

from rip.errors import InputError, flag_name, shown, suggestion, within
from rip.files.toml_tables import plain
from rip.options import syntax
from rip.options.base import Option, Options, Settings, Switch
from rip.options.hidden import with_lines_to_hide_in
from rip.options.prepare import parse_mask
from rip.options.region_text import split_regions
from rip.options.screen import LetterOptions
from rip.options.syntax import Syntax
from rip.screen import library

_OF_LETTERS = LetterOptions.declared.keys() - {"preset", "min_stroke", "min_gap"}
_OF_THE_PRESS = {"min_stroke", "min_gap"}
_OF_ANY_SCREEN = {"map", "per_cell", "as_", "seed", "hide", "hide_box"}
_NO_MAP = "none", ["none"]
_MOST_REGIONS = 16  # each has a screen to compile, and a pass over the page

_Written = str | Mapping[Any, object]


class Region(NamedTuple):
    mask: Path | str
    is_inverted: bool
    settings: Settings  # parsed. None sets the job's value aside

    @property
    def flag(self) -> str:
        """For messages."""
        return f"--region {self.mask}"


class RegionOptions(Options):
    heading: ClassVar[str] = "Regions"
    of_a_region: ClassVar[frozenset[str]]  # its settings, besides those that an ink can have for itself
    region_example: ClassVar[str]

    region: Option[_Written | Sequence[_Written] | None, tuple[Region, ...] | None] = Option(
        Syntax("MASK:SETTINGS", split_regions, list, is_words=True),
        "Other settings inside a mask: a screen, text, ruling or map, as in face.png:text=Ada,letter-height=1mm, or "
        "an engraving's, as in coat.svg:angle=70. It takes invert too. Give it again for another, which lies on top.",
        on_workbench=True,
    )

    @classmethod
    def parse(cls, written: Mapping[str, Any]) -> Settings:
        """A region's settings are parsed as this command's options of the same names are."""
        settings = super().parse(written)
        if (count := len(settings.get("region", ()))) > _MOST_REGIONS:
            raise InputError(f"{count} of --region are over the limit of {_MOST_REGIONS}. Join some of their masks.")
        if "region" in settings:
            settings["region"] = tuple(map(cls._parse_region, settings["region"])) or None
        return settings

    @classmethod
    def _parse_region(cls, written: Mapping[str, Any]) -> Region:
        given = {name: value for name, value in written.items() if value is not None}
        mask = parse_mask(given.pop("mask", None), "--region")
        known = {name: option for name, option in cls.declared.items() if option.per_ink or name in cls.of_a_region}
        with within(f"--region {mask}"):
            is_inverted = syntax.SWITCH.parse(syntax.SWITCH.from_text(given.pop("invert", False), "invert"), "invert")
            if unknown := [plain(name) for name in given if name not in known]:
                mend = suggestion(unknown[0], [*map(plain, known), "invert"])
                hint = " If it is part of the text, put the text in quotes." if "text" in given else ""
                raise InputError(f"a region has no setting {shown(unknown[0])}. {mend}{hint}")
            if not given:
                raise InputError(f"it has no screen of its own. Give a setting, as in {cls.region_example}.")
            if "hide_box" in given and "hide" not in given:
                raise InputError("its hide-box has nothing in it. Give hide=WORD or hide=FILE too.")
            settings = {
                name: None if name == "map" and value in _NO_MAP else known[name].parse(known[name].from_text(value))
                for name, value in given.items()
            }
        return Region(mask, is_inverted, settings)

    def check(self) -> None:
        super().check()
        for region in self.region or ():
            with within(region.flag):
                if strays := sorted(region.settings.keys() - self.declared.keys()):  # from a preset for another command
                    raise InputError(f"this command has no {flag_name(strays[0])}. Use another preset, or --region.")
                self.in_region(region).check()

    @property
    def parts(self) -> Sequence[Self]:
        """The options of each part of the page that has a screen of its own."""
        return [self, *map(self.in_region, self.region or ())]

    def in_region(self, region: Region) -> Self:
        """These options with the region's laid over them. What the job hides is not the region's to hide."""
        kept = {name: value for name, value in self.settings.items() if name not in ("hide", "hide_box")}
        return self._unchecked(self.overlay(kept, region.settings)).replace(region=None)

    @classmethod
    def files_in(cls, settings: Mapping[str, Any]) -> Iterator[Path]:
        yield from super().files_in(settings)
        regions, tables = settings.get("region") or (), []
        if isinstance(regions, tuple) and all(isinstance(each, Region) for each in regions):
            tables = [each.settings | {"mask": each.mask} for each in regions]
        else:
            with suppress(InputError):
                tables = split_regions(regions, "--region")
        for table in tables:
            yield from super().files_in(table)


class ScreenRegionOptions(RegionOptions):
    of_a_region: ClassVar[frozenset[str]] = frozenset(_OF_LETTERS | _OF_THE_PRESS | _OF_ANY_SCREEN)
    region_example: ClassVar[str] = "screen=hearts or cell=2mm"

    whole_cells: Switch = Option(
        syntax.SWITCH,
        "Keep cells and letters whole at the edges of regions and of a hard --mask.",
        default=False,
        on_workbench=True,
    )

    @classmethod
    def _parse_region(cls, written: Mapping[str, Any]) -> Region:
        region = super()._parse_region(written)
        return region._replace(settings=with_lines_to_hide_in(region.settings))

    def check(self) -> None:
        if self.region:
            _kind(self.settings)  # a mistake in the job's own screen is not a region's
        super().check()

    def in_region(self, region: Region) -> Self:
        """These options with the region's laid over them, less any that were meant only for the job's own screen."""
        own, kept = region.settings, dict(self.settings)
        if own.keys() & {"screen", "text", "text_file"}:
            before, after = _kind(kept), _kind(own)
            dropped = {"as_", "per_cell"} | (set() if before == after == "text" else _OF_LETTERS)
            if before != after or after == "compiled":
                dropped |= {"lpi", "cell"}
            if after not in ("artistic", "text"):
                dropped |= _OF_THE_PRESS
            if after == "compiled":
                dropped |= {"angle"}
            kept = {name: value for name, value in kept.items() if name not in dropped}
        return RegionOptions.in_region(self._unchecked(kept), region)

    def idle_reason(self, name: str) -> str | None:
        if name == "whole_cells" and not self.region:
            if not self.is_set("mask"):
                return "without --region or --mask"
            if self.settings.get("feather"):
                return "on a mask with a --feather, which cuts no cell"
        return super().idle_reason(name)


def _kind(settings: Settings) -> str:
    has_text = settings.get("text") is not None or settings.get("text_file") is not None
    return "text" if has_text and "screen" not in settings else library.kind_of(settings.get("screen"))

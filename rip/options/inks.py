"""The inks, and the options that one of them has for itself."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, ClassVar, Self

from rip.errors import InputError, shown, suggestion, within
from rip.options.base import FROM_PRESET, Option, Options, Settings
from rip.options.ink_names import ALL_INKS, parse_ink_names, parse_inks, parse_merges, split_ink_settings
from rip.options.syntax import Syntax
from rip.values import BLACK, PROCESS, Ink

_CONVENTIONAL_ANGLE = 45.0


class InkOptions(Options):
    heading: ClassVar[str] = "Inks"

    inks: Option[str | Sequence[str] | None, tuple[Ink | str, ...] | None] = Option(
        Syntax("all|cmyk|NAMES", parse_inks),
        "all for cmyk and every spot ink that the file has; or a list of cmyk, cmy, the file's inks by name, and up to "
        "four inks to fit the picture to, as in 'black,Hot Pink=#ff48b0'. Default: black, or white on a dark --ground.",
        on_workbench=True,
    )
    ink: Option[str | Sequence[str] | Mapping[str, Mapping[str, object]] | None, dict[str, Settings] | None] = Option(
        Syntax("INK:SETTINGS", split_ink_settings, list),
        "One ink's own values of the options marked 'per ink', as in cyan:angle=7.5,dot-gain=12. Repeatable.",
        label="Each ink",
    )

    omit: Option[str | Sequence[str] | None, tuple[str, ...] | None] = Option(
        Syntax("INK", parse_ink_names, list), "Leave this ink's plate out, as for a cutting line. Repeatable."
    )
    merge: Option[str | Sequence[str] | Mapping[str, str] | None, dict[str, str] | None] = Option(
        Syntax("INK=INK", parse_merges, list), "Put the first ink on the second's plate. Repeatable."
    )

    @classmethod
    def parse(cls, written: Mapping[str, Any]) -> Settings:
        """An ink's settings are parsed as this command's options of the same names are."""
        settings = super().parse(written)
        if "ink" in settings:
            settings["ink"] = {ink: cls._parse_own(ink, own) for ink, own in settings["ink"].items()}
        return settings

    @classmethod
    def _parse_own(cls, ink: str, written: Mapping[str, Any]) -> Settings:
        known = {name: option for name, option in cls.declared.items() if option.per_ink}
        with within(f"--ink {ink}"):
            if unknown := [name for name in written if name not in known]:
                raise InputError(f"an ink has no setting {shown(unknown[0])} here. {suggestion(unknown[0], known)}")
            return {
                name: None if value is None else known[name].parse(known[name].from_text(value))
                for name, value in written.items()
            }

    @property
    def named_inks(self) -> tuple[Ink | str, ...]:
        return self.inks or (BLACK,)

    @property
    def names_process_inks(self) -> bool:
        return any(each == ALL_INKS or each in PROCESS for each in self.named_inks)

    @property
    def sets_grids_by_ink(self) -> bool:
        """Whether any ink has a screen, ruling or angle of its own."""
        own_settings = (*(self.ink or {}).values(), *self.preset_settings.get("ink", {}).values())
        return any(name in own for own in own_settings for name in ("screen", "lpi", "cell", "angle"))

    def for_each_ink(self, inks: Sequence[Ink]) -> dict[Ink, Self]:
        """These options with each ink's own settings laid over them, and its usual angle if it is given none."""
        own_settings, slugs = self.ink or {}, [ink.slug for ink in inks]
        if strays := [name for name in own_settings if name not in slugs]:
            mend = suggestion(strays[0], slugs)
            raise InputError(f"--ink names {shown(strays[0])}, which is not one of the --inks. {mend}")
        each_ink = {}
        for ink in inks:
            # One ink alone takes a preset's common settings.
            stored = self.preset_settings.get("ink", {}).get(ink.slug, {}) if len(inks) > 1 else {}
            settings = self.overlay(self.settings, self.overlay(stored, own_settings.get(ink.slug, {})))
            with within(f"--ink {ink.slug}"):
                own = self.of(settings)
            has_no_angle = "angle" in self.declared and settings.get("angle") is None
            each_ink[ink] = own.replace(angle=ink.angle) if has_no_angle else own
            if offset := settings.get("angle_offset"):
                angle = each_ink[ink].settings.get("angle", _CONVENTIONAL_ANGLE)
                each_ink[ink] = each_ink[ink].replace(angle=angle + offset)
        return each_ink

    @classmethod
    def files_in(cls, settings: Mapping[str, Any]) -> Iterator[Path]:
        each_ink = (*settings.get("ink", {}).values(), *settings.get(FROM_PRESET, {}).get("ink", {}).values())
        for own in (settings, *each_ink):
            yield from super().files_in(own)

"""The page's fields, made from the options' declarations.

Every option of a picture command has a field, unless `reason_for_no_field` says why not. Its syntax picks the control,
and its heading the panel.
"""

from typing import Any

from rip.files.reading import built_in
from rip.options import (
    PICTURE_COMMANDS,
    DrawingOptions,
    FileUse,
    LetterOptions,
    Option,
    PlateOptions,
)
from rip.options.regions import RegionOptions
from rip.options.screen import StyleOptions
from rip.options.syntax import Span
from rip.screen.drawn.settings import STYLES
from rip.screen.lettering.settings import SHADOWS
from rip.workbench.downloads import SWITCHES

# The page's tabs, and each one's command. A screen of shapes and a screen of text have a tab each.
MODES = {"screen": "halftone", "text": "halftone"} | {name: name for name in PICTURE_COMMANDS if name != "halftone"}

# The panel for each heading. One that is not here goes with the picture if every command has it, or else the technique.
_PANELS = {
    "Inks": "inks",
    "Opaque inks": "inks",
    "Colour": "inks",
    "Presets": "press",
    "The device": "press",
    "Dot gain and tone limits": "press",
    "The press": "press",
    "The sheet": "sheet",
    "Output": "file",
    "Colour files": "file",
    "Outlines": "file",
    "Placed plates": "inks",
    "Regions": "regions",
}
_NOT_IN_MODE = {
    "screen": LetterOptions.declared.keys() - StyleOptions.declared.keys(),
    "text": {"screen", "lpi", "cell", "as_", "rosette"},
}
_CHOICES_IN_MODE = {("screen", "shadows"): STYLES, ("text", "shadows"): SHADOWS}
# These lead their panels. The rest follow in the order of help.
_FIRST = (
    *("preset", "screen", "text", "font", "method", "letter_height", "cell", "lpi", "angle", "shadows", "colour"),
    *("inks", "width", "height", "page", "crop", "levels", "contrast", "sharpen", "blur"),
)
_FIRST_IN_MODE = {
    "engrave": ("style", "pitch"),
    "guilloche": ("pattern", "seed", "design", "width", "height", "depth", "pen", "inks", "picture"),
}
_SPANS = {"sharpen": Span(0, 300, "%")}  # for a syntax that is more than a number
_OFF_UNLESS_SET = ("colour", "vertical")  # any other switch that has no default is rip's to choose: auto, on or off
_BUILT_IN = ("screen", "preset", "machine")
_ALSO_REPLACES = {"design": ("inks",)}  # so that a design is first seen in its own
_FIT_INSIDE_BOTH = {"width", "height"}  # each replaces a preset's other, but the user may give the two


def reason_for_no_field(option: Option[Any, Any], kind: type[PlateOptions]) -> str | None:
    if option.file is FileUse.WRITES:
        return "it names a file to write, and Download or Design file chooses those"
    if option.name in kind.unused:
        return "it does nothing on this command"
    if option.name in SWITCHES:
        return "the format that is chosen for Download sets it"
    if option.name == "edits":
        return "the brushes make its file"
    return None


# The page can set these and no others, so it can name no file to write.
SETTABLE = {
    command: {name: option for name, option in kind.declared.items() if not reason_for_no_field(option, kind)}
    for command, kind in PICTURE_COMMANDS.items()
}


def fields_of(mode: str) -> list[dict[str, Any]]:
    """What the page needs to make each field of one of its tabs."""
    options = SETTABLE[MODES[mode]]
    names = dict.fromkeys(name for name in (*_FIRST_IN_MODE.get(mode, ()), *_FIRST, *options) if name in options)
    return [describe_field(options[name], mode) for name in names if name not in _NOT_IN_MODE.get(mode, ())]


def describe_field(option: Option[Any, Any], mode: str) -> dict[str, Any]:
    name, syntax, kind = option.name, option.syntax, PICTURE_COMMANDS[MODES[mode]]
    is_shared = PlateOptions.declared.get(name) is option
    methods = kind.methods if issubclass(kind, DrawingOptions) else {}
    span = option.span or syntax.span or _SPANS.get(name)
    replaced = *option.replaces, *_ALSO_REPLACES.get(name, ())
    panel = _PANELS.get(option.heading, "picture" if is_shared else "technique")
    return {
        "name": name,
        "flag": option.flag,
        "label": label_of(option),
        "help": option.help,
        "heading": option.heading,
        "panel": panel,
        "isCommon": option.on_workbench and panel != "file",  # which is short enough to show whole
        "isShared": is_shared,  # so it keeps its value from tab to tab
        "isSwitch": syntax.reads is bool,
        "isWhole": syntax.reads is int,
        "isColour": syntax.is_colour,
        "repeats": syntax.reads is list,
        "takesFile": option.file is not None or option.holds_files is not None,
        "default": False if name in _OFF_UNLESS_SET else option.default,
        "choices": _CHOICES_IN_MODE.get((mode, name), syntax.choices),
        "examples": list(built_in(name)) if name in _BUILT_IN else syntax.examples,
        "span": span._asdict() if span else None,
        "methods": [method for method, each in methods.items() if name in each.own_options],
        "isForPdf": option.is_for_pdf,
        "isPerInk": option.per_ink,
        "isPerRegion": option.per_ink or (issubclass(kind, RegionOptions) and name in kind.of_a_region),
        "needs": option.needs,
        "replaces": [other for other in replaced if {name, other} != _FIT_INSIDE_BOTH],
    }


def label_of(option: Option[Any, Any]) -> str:
    return option.label or option.name.replace("_", " ").strip().capitalize()


def labels_by_flag() -> dict[str, str]:
    """For a message that names an option which the open tab has no field for."""

    return {option.flag: label_of(option) for kind in PICTURE_COMMANDS.values() for option in kind.declared.values()}

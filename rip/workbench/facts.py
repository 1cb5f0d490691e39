"""What the page is told: once, about rip; and at each change, about the job."""

from pathlib import Path
from typing import Any

import rip
from rip import limits, report
from rip.files import toml_tables
from rip.files.reading import built_in, named_file, read_text
from rip.geometry.maps.area import Area
from rip.geometry.maps.spec import MAPS, where_placed, written_setting
from rip.jobs.results import DrawingResult
from rip.options import DrawingOptions, EngraveOptions, HalftoneOptions, LinesOptions, PlateOptions, StippleOptions
from rip.options.maps import MapOptions
from rip.screen.lettering.font_finder import BUNDLED
from rip.units import MM_PER_INCH
from rip.values.ink import UNDERBASE, Ink
from rip.values.mask import Framing
from rip.workbench.downloads import menu_of
from rip.workbench.fields import MODES, SETTABLE, fields_of, labels_by_flag
from rip.workbench.folder import EXAMPLE, FORMAT, Folder
from rip.workbench.guilloche_view import GuillochePrint
from rip.workbench.keys import has_styles
from rip.workbench.order import Order
from rip.workbench.viewer import Print


def describe_setup(folder: Folder) -> dict[str, Any]:
    screens = sorted(rip.screens(), key=lambda each: each["kind"])
    drawings: dict[str, type[DrawingOptions]] = {"stipple": StippleOptions, "lines": LinesOptions}
    return {
        "modes": MODES,
        "fields": {mode: fields_of(mode) for mode in MODES},
        "labels": labels_by_flag(),
        "downloads": {command: menu_of(command) for command in SETTABLE},
        "screens": [{"name": each["name"], "description": each["description"]} for each in screens],
        "presets": {name: _preset_table(name) for name in built_in("preset")},
        "maps": [name for name in MAPS if name != "formula"],
        "mapSettings": {name: settings for name, (_, settings) in MAPS.items()},
        "example": EXAMPLE,
        "folders": {"files": str(folder.files), "edited": str(folder.edited)},
        "mostBytes": limits.UPLOAD_BYTES,
        "format": FORMAT,
        "work": folder.work(),
        # The page has these in its fields. They stay for programs that read them.
        "help": {command: {name: option.help for name, option in own.items()} for command, own in SETTABLE.items()},
        "methods": {
            command: [(name, method.own_options) for name, method in kind.methods.items()]
            for command, kind in drawings.items()
        },
    }


def describe_print(order: Order, made: Print) -> dict[str, Any]:
    result, options = made.result, made.options
    if isinstance(result, DrawingResult):
        summary = report.drawing_rows(result)
    else:
        summary = report.plate_rows(result) if order.image else report.guilloche_rows(result)
    facts: dict[str, Any] = {
        "sizePx": made.size_px,
        "sizeMm": made.size_mm.tolist(),
        "pictureMm": made.picture_mm.tolist(),
        "frame": _frame(made),
        "levels": _levels(options),
        "isDrawing": made.drawing is not None,
        "hasPlates": made.has_plates,
        "isTransparent": not made.has_plates and bool(options.settings.get("transparent")),
        "download": order.download.name,
        "isMirrored": options.mirror,
        "page": made.page,
        "pages": made.pages,
        "pageCount": made.page_count,
        "inks": [_ink(ink) for ink in made.inks],
        "chosen": _chosen_values(made),
        "fromPreset": _preset_values(options),
        "summary": list(summary.items()),
        "command": order.command_line,
    }
    if isinstance(options, HalftoneOptions) and not options.letters.has_text:
        facts["idle"] = [] if has_styles(options.screen) else ["shadows"]
    if made.screen:
        facts["coverage"] = made.screen.coverage().round(4).tolist()
    if isinstance(options, MapOptions) and (specs := options.map):
        width, height = made.picture_mm.tolist()
        places = [where_placed(each, Area(width, height, None)) for each in specs]
        facts["maps"] = [
            {"name": name, "settings": _as_typed(settings), **place}
            for (name, settings), place in zip(specs, places, strict=True)
        ]
    return facts


def _as_typed(settings: dict[str, str]) -> dict[str, str]:
    """A map's, as the page writes them back when a handle is moved: words in quotes, and a file by its name alone."""
    return {
        name: written_setting(name, Path(each).name if name == "image" else each) for name, each in settings.items()
    }


def _ink(ink: Ink) -> dict[str, Any]:
    colour = "#" + bytes(ink.colour).hex()
    return {"name": ink.name, "slug": ink.slug, "colour": colour, "isUnderbase": ink == UNDERBASE}


def _frame(made: Print) -> dict[str, Any]:
    """How the print was cut from the whole picture, and turned."""
    frame = made.frame or Framing(tuple(made.picture_mm))
    return {"box": frame.box, "quarterTurns": frame.quarter_turns, "aspect": frame.whole_mm[0] / frame.whole_mm[1]}


def _levels(options: PlateOptions) -> dict[str, Any]:
    levels = options.preparation.levels
    black, white = (round(255 * each) for each in levels.ends or (0, 1))
    return {"black": black, "white": white, "gamma": levels.gamma, "isAuto": levels.ends is None}


def _chosen_values(made: Print) -> dict[str, str]:
    """What rip chose for some options, written as a user would. An empty field and its slider show it."""
    width, height = made.picture_mm
    chosen = {"width": f"{_short(width)}mm", "height": f"{_short(height)}mm", "dpi": str(made.dpi), "font": BUNDLED}
    if made.screen:
        cell = f"{made.cell_mm:.3g}mm"
        chosen |= {"letter_height": cell, "cell": cell, "lpi": f"{MM_PER_INCH / made.cell_mm:.3g}"}
        if len(made.inks) <= 1:
            chosen["angle"] = f"{made.screen.angle:.3g}"
    if isinstance(made.options, EngraveOptions):
        chosen["pitch"] = f"{made.cell_mm:.3g}mm"
    if isinstance(made, GuillochePrint):
        chosen |= made.chosen
    if made.drawing and len(made.drawing.layers) == 1 and len(layer := made.drawing.layers[0]):
        if layer.lines:
            chosen["pen"] = f"{layer.pen_mm:.2g}mm"
        else:
            chosen |= {"dots": str(len(layer)), "dot_size": f"{layer.sizes.max():.2g}mm"}
    return chosen


def _short(millimetres: float) -> str:
    return f"{millimetres:.0f}" if millimetres >= 100 else f"{millimetres:.3g}"


def _preset_table(preset: object) -> dict[str, Any]:
    """A preset's settings as they are written, under the options' names."""
    table = toml_tables.parse_toml(read_text(named_file(preset, "preset"), limits.DESIGN_BYTES))
    return {toml_tables.plain(name).replace("-", "_"): value for name, value in table.items()}


def _preset_values(options: PlateOptions) -> dict[str, Any]:
    """Those of the preset's settings that the job has taken up."""
    table = _preset_table(options.preset) if options.preset else {}
    return {
        name: each for name, each in table.items() if name in options.settings and not isinstance(each, dict | list)
    }

"""Summaries of what was made, in words. Even `rip --version` imports this, so it imports little."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rip.errors import counted, noting_warnings
from rip.units import MM_PER_INCH, Resolution

if TYPE_CHECKING:
    from rip.batches.worker import BatchRow
    from rip.jobs.results import DrawingResult, Result
    from rip.values import Layer

_MOST_LISTED = 20

AFTER_A_WEDGE = (
    "\nPrint it at 100%, note each patch's percentage and reading in a CSV file, and give that to 'rip calibrate'."
)


def plate(result: "Result", seconds: float | None = None) -> str:
    return _table(_wrote(each.output for each in result.separations), plate_rows(result), seconds)


def plate_rows(result: "Result") -> dict[str, str]:
    made = result.artwork or result.plate
    rows = {
        "size": _paper(made.width_mm, made.height_mm),
        "pixels": f"{made.width_px} x {made.height_px} at {made.dpi} dpi",
        "image": result.placement,
    }
    if result.outlines:
        rows = {label: text for label, text in rows.items() if label != "pixels"} | {"outlines": result.outlines}
    if len(pages := list(dict.fromkeys(each.page for each in result.separations))) > 1:
        sizes = {(each.plate.width_px, each.plate.height_px) for each in result.separations}
        rows["pages"] = f"{len(pages)}, from {pages[0]} to {pages[-1]}"
        if len(sizes) > 1:
            rows["pages"] += f", in {len(sizes)} sizes; the first is given above"
    if result.colour:
        rows["colour"] = result.colour
    if (sheets := result.separations[-1].sheet) is not None:
        rows["sheets"] = f"{sheets[1]} across and {sheets[0]} down"
    inks = {each.name: (each.screen, each.caption) for each in result.separations}
    for name, (screen, caption) in inks.items():
        inked = [each.ink or 0 for each in result.separations if each.name == name]
        share = f"{math.fsum(inked) / len(inked):.1%}"
        own = (
            {"screen": _noted(screen.name, screen.note), **_grid(screen.lpi, screen.angle, screen.cells.letters)}
            if screen
            else {"method": caption}
            if caption
            else {}
        )
        if result.ink is not None:
            own["ink"] = share if len(inks) == 1 else f"{share} ink"
        rows |= own if len(inks) == 1 else {name: ", ".join(own.values())}
    return rows


def guilloche(result: "Result", seconds: float) -> str:
    return _table(_wrote(each.output for each in result.separations), guilloche_rows(result), seconds)


def guilloche_rows(result: "Result") -> dict[str, str]:
    rows = {"design" if label == "image" else label: text for label, text in plate_rows(result).items()}
    return {label: text for label, text in rows.items() if text}


def drawn(result: "DrawingResult", seconds: float) -> str:
    files = [each.output for each in result.separations] or [result.output]
    return _table(_wrote(files), drawing_rows(result), seconds)


def drawing_rows(result: "DrawingResult") -> dict[str, str]:
    drawing = result.drawing
    rows = {"size": _paper(drawing.width_mm, drawing.height_mm), "image": result.placement}
    if result.colour:
        rows["colour"] = result.colour
    rows |= {layer.name: _layer(layer) for layer in drawing.layers}
    if not result.separations:
        lengths_mm = [layer.lengths_mm() for layer in drawing.layers]
        down, up = (sum(each) / 1000 for each in zip(*lengths_mm, strict=True))
        sewn = f", {result.stitches:,} stitches" if result.stitches else ""
        rows["pen"] = f"{down:.2f} m drawn, {up:.2f} m of travel{sewn}"
    return rows


def _layer(layer: "Layer") -> str:
    if layer.lines:
        tones = ", for tones from {:.0%} to {:.0%}".format(*layer.tones) if layer.tones else ""
        return f"{counted(len(layer), 'line')} {layer.pen_mm:.3g} mm wide{tones}"
    if not len(layer):
        return "nothing"
    sizes = " to ".join(dict.fromkeys(f"{each:.3g}" for each in (layer.sizes.min(), layer.sizes.max())))
    noun = layer.hand.noun if layer.hand else "shapes" if layer.outlines else "dots"
    return f"{len(layer):,} {noun} of {sizes} mm"


def batch(rows: "list[BatchRow]", seconds: float) -> str:
    made, kept = (sum(row.status == status for row in rows) for status in ("made", "kept"))
    failures = sorted(row.row for row in rows if row.error)
    failed = f"{len(failures):,}"
    if failures:
        failed += f", in {'row' if len(failures) == 1 else 'rows'} {', '.join(map(str, failures[:_MOST_LISTED]))}"
    if len(failures) > _MOST_LISTED:
        failed += " and more"
    counts = {"made": f"{made:,}", "kept": f"{kept:,}, up to date", "failed": failed}
    return _table(counted(len(rows), "job"), counts, seconds)


def _wrote(paths: Iterable[Path | None]) -> str:
    files = list(dict.fromkeys(map(str, paths)))
    named = ", ".join(files) if len(files) <= 4 else f"{len(files)} files, {files[0]} to {files[-1]}"
    return "Wrote standard output" if named == "-" else f"Wrote {named}"


def curve(path: Path, readings: Path, columns: str | None) -> str:
    import numpy as np

    from rip.calibration.curve import rising
    from rip.calibration.readings import column_names, read_measured
    from rip.values import ToneCurve

    with noting_warnings(quietly=True):  # they were given as the curve was made
        measured = read_measured(readings, column_names(columns))
    rows = {}
    for ink, own in measured.readings.items():
        middle, (tones, *used) = ToneCurve(rising(own)).on_plate(np.array([0.25, 0.5, 0.75])), measured.columns[ink]
        rows[ink or "curve"] = "25%, 50% and 75% will be written as {:.1%}, {:.1%} and {:.1%}".format(*middle)
        averaged = "the mean of " if len(used) > 1 else ""
        rows[f"{ink} columns".strip()] = (
            f"tones from {tones!r}, readings from {averaged}{' and '.join(map(repr, used))}"
        )
    return _table(f"Wrote {path}", rows)


def compiled(path: Path, facts: dict[str, Any], seconds: float) -> str:
    return _table(f"Wrote {path}", _screen(facts), seconds)


def inspected(file: str, facts: dict[str, Any]) -> str:
    if facts["type"] == "screen":
        return _table(f"{file}: a compiled screen", _screen(facts))
    if facts["type"] == "document":
        return _document(file, facts)
    if facts["type"] == "picture":
        return _picture(file, facts)
    rows = {"pixels": f"{facts['width_px']} x {facts['height_px']}"}
    if facts["dpi"]:
        rows["pixels"] += f" at {Resolution(*facts['dpi'])} dpi"
    rows["size"] = _paper(facts["width_mm"], facts["height_mm"]) if facts["dpi"] else "the file states no resolution"
    if "compression" in facts:
        rows["storage"] = f"{facts['compression']}, {facts['rows_per_strip']} rows per strip"
    return _table(f"{file}: a 1-bit {facts['format']} plate", rows)


def _picture(file: str, facts: dict[str, Any]) -> str:
    rows = {"pixels": f"{facts['width_px']} x {facts['height_px']}"}
    if facts["ppi"]:
        rows["pixels"] += f" at {Resolution(*facts['ppi'])} ppi"
    rows["size"] = _paper(facts["width_mm"], facts["height_mm"]) if facts["ppi"] else "the file states no resolution"
    rows["colour"] = f"{facts['colour']}, with {'a' if facts['has_profile'] else 'no'} profile"
    return _table(f"{file}: a {facts['format']} picture", rows | _ink_rows(facts))


def _document(file: str, facts: dict[str, Any]) -> str:
    rows = {"output intent": facts["output_intent"] or "none", **_ink_rows(facts)}
    rows["missing fonts"] = ", ".join(facts["missing_fonts"]) or "none"
    tables = [_table(f"{file}: {facts['format']}, {counted(len(facts['pages']), 'page')}", rows)]
    for page in facts["pages"]:
        rows = {f"{name} box": _paper(*size) for name, size in page["boxes_mm"].items()} | _ink_rows(page)
        for label in ("missing_fonts", "hidden_layers"):
            rows |= {label.replace("_", " "): ", ".join(page[label])} if page[label] else {}
        coarsest_first = sorted(page["pictures"], key=lambda each: (not each["damage"], min(each["ppi"])))
        for number, each in enumerate(coarsest_first[:_MOST_LISTED], 1):
            ppi = Resolution(*(round(side) for side in each["ppi"]))
            rows[f"picture {number}"] = (
                each["damage"] or f"{each['width_px']} x {each['height_px']} px at {ppi} ppi, {each['colour']}"
            )
        if len(coarsest_first) > _MOST_LISTED:
            rows["more"] = f"{len(coarsest_first) - _MOST_LISTED:,} finer pictures, which --json lists"
        tables.append(_table(f"Page {page['number']}", rows))
    return "\n".join(tables)


def _ink_rows(facts: dict[str, Any]) -> dict[str, str]:
    return {"inks": ", ".join(facts["inks"]) or "none", "total ink": f"at most {facts['most_total_ink']}%"}


def screens(listed: list[dict[str, str]]) -> str:
    width = max(len(each["name"]) for each in listed)
    return "\n\n".join(
        "\n".join(
            [f"{kind.capitalize()} screens"]
            + [f"  {each['name']:{width}}  {each['description']}" for each in listed if each["kind"] == kind]
        )
        for kind in ("conventional", "stochastic", "artistic")
    )


def _screen(facts: dict[str, Any]) -> dict[str, str]:
    return {
        "screen": _noted(facts["name"], facts["note"]),
        "device": f"{Resolution(*facts['dpi'])} dpi",
        **_grid(facts["lpi"], facts["angle"], facts["letter_height_mm"] is not None),
        "tone": f"{facts['tone']}: {facts['levels']} levels, at most {facts['tone_error_points']:.2f} points from even",
        "tile": f"{facts['tile_px']:,} pixels; the dots {'nest' if facts['nests'] else 'do not nest'}",
    }


def _noted(name: str, note: str) -> str:
    return f"{name} ({note})" if note else name


def _grid(lpi: float, angle: float, letters: bool) -> dict[str, str]:
    size = f"{MM_PER_INCH / lpi:.3f} mm"
    ruling = {"letters": f"{size} high"} if letters else {"ruling": f"{lpi:.2f} lpi (a cell of {size})"}
    return {**ruling, "angle": f"{angle:.2f} degrees"}


def _paper(width_mm: float, height_mm: float) -> str:
    return f"{width_mm:.1f} x {height_mm:.1f} mm ({width_mm / MM_PER_INCH:.2f} x {height_mm / MM_PER_INCH:.2f} in)"


def _table(title: str, rows: dict[str, str], seconds: float | None = None) -> str:
    if seconds is not None:
        rows = {**rows, "time": f"{seconds:.2f} s"}
    width = max(7, *map(len, rows))
    return "\n".join([title, *(f"  {label:{width}} {text}" for label, text in rows.items())])

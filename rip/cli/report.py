"""The commands' summaries, in words."""

from pathlib import Path
from typing import Any

from rip.units import MM_PER_INCH, Resolution
from rip.verbs import Result


def plate(result: Result, seconds: float | None = None) -> str:
    made, screen = result.plate, result.screen
    rows = {
        "size": _paper(made.width_mm, made.height_mm),
        "pixels": f"{made.width_px} x {made.height_px} at {made.dpi} dpi",
        "image": result.placement,
        "screen": screen.name,
        **_grid(screen.lpi, screen.angle, screen.cells.letters),
        "ink": f"{result.ink:.1%}",
    }
    return _table("Wrote standard output" if str(result.output) == "-" else f"Wrote {result.output}", rows, seconds)


def compiled(path: Path, facts: dict[str, Any], seconds: float) -> str:
    return _table(f"Wrote {path}", _screen(facts), seconds)


def inspected(file: str, facts: dict[str, Any]) -> str:
    if facts["type"] == "screen":
        return _table(f"{file}: a compiled screen", _screen(facts))
    rows = {"pixels": f"{facts['width_px']} x {facts['height_px']}"}
    if facts["dpi"]:
        rows["pixels"] += f" at {Resolution(*facts['dpi'])} dpi"
    rows["size"] = _paper(facts["width_mm"], facts["height_mm"]) if facts["dpi"] else "the file states no resolution"
    if "compression" in facts:
        rows["storage"] = f"{facts['compression']}, {facts['rows_per_strip']} rows per strip"
    return _table(f"{file}: a 1-bit {facts['format']} plate", rows)


def screens(listed: list[dict[str, str]]) -> str:
    width = max(len(each["name"]) for each in listed)
    return "\n\n".join(
        "\n".join(
            [f"{kind.capitalize()} screens"]
            + [f"  {each['name']:{width}}  {each['description']}" for each in listed if each["kind"] == kind]
        )
        for kind in ("conventional", "artistic")
    )


def _screen(facts: dict[str, Any]) -> dict[str, str]:
    return {
        "screen": facts["name"],
        "device": f"{Resolution(*facts['dpi'])} dpi",
        **_grid(facts["lpi"], facts["angle"], facts["letter_height_mm"] is not None),
        "tone": f"{facts['tone']}: {facts['levels']} levels, at most {facts['tone_error_points']:.2f} points from even",
        "tile": f"{facts['tile_px']:,} pixels; the dots {'nest' if facts['nests'] else 'do not nest'}",
    }


def _grid(lpi: float, angle: float, letters: bool) -> dict[str, str]:
    size = f"{MM_PER_INCH / lpi:.3f} mm"
    ruling = {"letters": f"{size} high"} if letters else {"ruling": f"{lpi:.2f} lpi (a cell of {size})"}
    return {**ruling, "angle": f"{angle:.2f} degrees"}


def _paper(width_mm: float, height_mm: float) -> str:
    return f"{width_mm:.1f} x {height_mm:.1f} mm ({width_mm / MM_PER_INCH:.2f} x {height_mm / MM_PER_INCH:.2f} in)"


def _table(title: str, rows: dict[str, str], seconds: float | None = None) -> str:
    if seconds is not None:
        rows = {**rows, "time": f"{seconds:.2f} s"}
    return "\n".join([title, *(f"  {label:8}{text}" for label, text in rows.items())])

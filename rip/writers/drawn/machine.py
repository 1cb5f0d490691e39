"""A machine's profile: its bed or hoop, its G-code, and the stitches that it can sew."""

from dataclasses import dataclass, fields
from typing import Any

from rip import limits, units
from rip.errors import InputError, within
from rip.options.sheet import paper_size_mm
from rip.reading import PathLike, named_file, read_text
from rip.screen import tables
from rip.screen.source import parse_toml
from rip.values import Drawing

FORMAT = 1
ORIGINS = {"bottom-left": (0, 1), "top-left": (0, 0), "centre": (0.5, 0.5)}
LONGEST_MOVE_MM = 12.0  # DST holds 12.1, and rounding adds a little


@dataclass(frozen=True)
class Machine:
    """The defaults are those of the built-in plotter."""

    bed: tuple[float, float] | None = None
    origin: str = "bottom-left"
    feed: float = 3000
    power: float = 0
    start: str = "G21\nG90"
    pen_up: str = "G0 Z3"
    pen_down: str = "G1 Z0 F{feed}"
    change: str = "M0"
    end: str = "G0 X0 Y0\nM2"
    shortest_stitch: float = 0.3
    longest_stitch: float = 7

    def check_fits(self, drawing: Drawing) -> None:
        if self.bed and (drawing.width_mm > self.bed[0] + 1e-6 or drawing.height_mm > self.bed[1] + 1e-6):
            raise InputError(
                f"The drawing, {drawing.width_mm:.1f} x {drawing.height_mm:.1f} mm, does not fit the machine's "
                "bed or hoop "
                f"of {self.bed[0]:g} x {self.bed[1]:g} mm. Give a smaller --width and --height, or --rotate it."
            )


def read_machine(machine: PathLike | None) -> Machine:
    if machine is None:
        return Machine()
    text = read_text(path := named_file(machine, "machine"), limits.DESIGN_BYTES)
    with within(str(path)):
        written = parse_toml(text)
        tables.check_format(written, "profile", FORMAT)
        names = {tables.plain(each.name): each.name for each in fields(Machine)}
        table = tables.settings(written, ["format", "name", "description", *names])
        found = Machine(**{names[name]: _checked(table, name) for name in table if name in names})
        if not 0.1 <= 2 * found.shortest_stitch <= found.longest_stitch <= LONGEST_MOVE_MM + 0.1:
            raise InputError("longest-stitch must be at least twice shortest-stitch, and at most 12.1mm.")
    return found


def _checked(table: tables.Table, name: str) -> Any:
    value = table[name]
    if name == "bed":
        return paper_size_mm(value, name)
    if name == "origin":
        return units.choice(str(value).lower().replace("center", "centre"), name, ORIGINS)
    if name in ("feed", "power"):
        number = units.typed_number(value) if isinstance(value, str) else value
        return 0 if name == "power" and number == 0 else units.positive(value if number is None else number, name)
    return units.length_mm(value, name) if name.endswith("stitch") else tables.text(table, name, "").strip()

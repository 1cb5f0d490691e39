"""The stippling methods, and the settings that they take."""

from pathlib import Path
from typing import NamedTuple

from rip.drawing.method_table import DrawingMethod

_RELAXING = ("iterations", "step", "min_size")
_VORONOI = (*_RELAXING, "stop", "weighted", "cutoff")

# Each function takes Tones, a Stippling and a random generator, and returns Marks. The mosaic's takes three Tones.
METHODS = {
    "voronoi": DrawingMethod("stipple.voronoi", "stipple", _VORONOI),
    "poisson": DrawingMethod("stipple.poisson", "stipple", ("order", "radius_a", "radius_b", "enlarge", "cutoff")),
    "shapes": DrawingMethod("stipple.shapes", "stipple", (*_VORONOI, "shape")),
    "mosaic": DrawingMethod("stipple.mosaic", "lay_tiles", (*_RELAXING, "detail", "grout")),
    "graph": DrawingMethod("stipple.graph", "stipple", ("min_size", "cutoff", "edges")),
    "priority": DrawingMethod("stipple.priority", "stipple", ("min_size", "cutoff", "edges")),
    "hedcut": DrawingMethod("stipple.hedcut", "stipple", ("cutoff", "edges", "isophotes")),
    "example": DrawingMethod("stipple.example", "stipple", ("iterations", "cutoff", "scan")),
    "scanned": DrawingMethod("stipple.scanned", "stipple", ("cutoff", "scan")),
}


class Stippling(NamedTuple):
    """None leaves a setting to the method. The options of `rip stipple` say what each means."""

    method: str = "voronoi"
    dots: int | None = None
    dot_size_mm: float | None = None
    min_size_mm: float | None = None
    ground: str | None = None
    takes_colours: bool = False  # each mark has the picture's colour at its place
    cutoff: float = 0
    iterations: int = 30
    step: float = 1.7
    stop: float = 0.002
    weighted: bool = True
    by_tone: bool = True
    radius_a_mm: float | None = None
    radius_b_mm: float | None = None
    enlarge: float = 1
    shapes: tuple[str, ...] = ("line",)
    detail: Path | None = None
    grout_mm: float | None = None
    edges: float = 1
    isophotes: int = 0
    scan: Path | None = None
    seed: int = 0
    threads: int | None = None

    @property
    def sizes_mm(self) -> tuple[float, float] | None:
        """A mark's size in white and in black, if the user has set them."""
        return None if self.dot_size_mm is None else (self.min_size_mm or self.dot_size_mm, self.dot_size_mm)

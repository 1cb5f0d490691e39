"""A design: the keys of a screen, in the one checked form that the compiler takes."""

from dataclasses import dataclass
from typing import NamedTuple

from rip.geometry.lattice import Lattice
from rip.geometry.shape import Shape

TONES = ("linear", "as-drawn")
KINDS = ("artistic", "conventional")

Ease = tuple[tuple[float, float], ...]
EVEN: Ease = ((0.0, 0.0), (1.0, 1.0))


@dataclass(frozen=True, eq=False)
class Key:
    ink: float
    shape: Shape
    ease: Ease = EVEN  # the kappa curve on the way to the next key


# What one cell shows, from light to dark.
Motif = tuple[Key, ...]


class Layout(NamedTuple):
    """Cells are 1 wide and `aspect` high. If `staggered`, every other row is moved by half a cell."""

    aspect: float = 1.0
    staggered: bool = False

    def lattice(self, columns: int = 1, rows: int = 1) -> Lattice:
        return Lattice(columns, rows * self.aspect, self.corner(0, rows)[0])

    def corner(self, column: int, row: int) -> tuple[float, float]:
        return column + (0.5 if self.staggered and row % 2 else 0.0), row * self.aspect


@dataclass(frozen=True, eq=False)
class Design:
    name: str
    grid: tuple[tuple[Motif, ...], ...]  # the tile's rows of cells
    layout: Layout = Layout()  # noqa: RUF009
    tone: str = "linear"
    kind: str = "artistic"
    map: object = None  # the [map] section, as written: its lengths wait for the cell's size

    @property
    def rows(self) -> tuple[tuple[Motif, ...], ...]:
        """The grid, twice over if that is what it takes for its stagger to repeat."""
        uneven = self.layout.staggered and len(self.grid) % 2 and len(self.grid[0]) > 1
        return self.grid * (2 if uneven else 1)

    @property
    def lattice(self) -> Lattice:
        return self.layout.lattice(len(self.rows[0]), len(self.rows))

    @property
    def motifs(self) -> list[Motif]:
        return list(dict.fromkeys(motif for row in self.grid for motif in row))

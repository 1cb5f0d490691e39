"""A design's own [map], which bends a tile of many cells once, as it is compiled."""

from dataclasses import dataclass

import numpy as np

from rip import limits, units
from rip.errors import InputError, shown, within
from rip.files import toml_tables
from rip.geometry.lattice import Lattice
from rip.geometry.maps.area import Area, Map
from rip.geometry.maps.spec import build_map, checked
from rip.geometry.shape import Points

_CELLS = 12


@dataclass(frozen=True, eq=False)
class TileMap:
    """A map within one `tile`, in definition space."""

    tile: Lattice
    map: Map
    unit_mm: float

    def forward(self, x: Points, y: Points) -> tuple[Points, Points]:
        moved = self.map.forward(np.asarray(x - 1j * y, np.complex128) * self.unit_mm) / self.unit_mm
        return moved.real, -moved.imag

    def inverse(self, x: Points, y: Points) -> tuple[Points, Points]:
        moved = self.map.inverse(np.asarray(x - 1j * y, np.complex128) * self.unit_mm) / self.unit_mm
        return moved.real, -moved.imag


def tile_map(table: object, pattern: Lattice, cell: tuple[float, float], unit_mm: float, seed: int) -> TileMap | None:
    """The tile is whole periods of `pattern`, as near as can be to the number of cells, of size `cell`, asked for."""
    if table is None:
        return None
    with within("[map]"):
        if not isinstance(table, dict):
            raise InputError('it must be a section, with a line such as name = "fisheye".')
        settings = toml_tables.settings(table, [toml_tables.plain(name) for name in table])
        counts = settings.pop("cells", _CELLS)
        counts = counts if isinstance(counts, list) else [counts] * 2
        if len(counts) != 2 or "name" not in settings:
            raise InputError(f'it needs a name such as "fisheye", and its cells as [across, down], not {shown(table)}.')
        size = np.multiply([units.whole(each, "cells", 1, limits.MAPPED_TILE_CELLS) for each in counts], cell)
        spec = checked(str(settings.pop("name")), {name: str(value) for name, value in settings.items()})
        if spec.name == "relief":
            raise InputError("a relief lies on the page, and cannot be part of a tile. Give it with --map instead.")

        across, down = np.maximum(np.rint(size / pattern.size), 1).tolist()
        down += down % 2 if pattern.shift == pattern.width / 2 else 0
        tile = Lattice(across * pattern.width, down * pattern.height, down * pattern.shift % pattern.width)
        first, second = (pattern.periods * unit_mm @ np.array([1, -1j])).tolist()
        page = Area(tile.width * unit_mm, tile.height * unit_mm, (first, second), seed, is_tile=True)
        return TileMap(tile, build_map([spec], page), unit_mm)

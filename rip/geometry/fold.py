"""Putting together the pieces of a seamless tile, such as four quarter circles at its corners."""

import numpy as np

from rip.geometry.booleans import Grid
from rip.geometry.lattice import Lattice
from rip.geometry.shape import Shape, area, bounds, points_on


def shrinking(shape: Shape, lattice: Lattice) -> tuple[Shape, Shape]:
    """`shape` at no size, and whole. It shrinks about its centre; but in a seamless tile, each piece about its own."""
    pieces = _pieces(shape, lattice)
    if pieces is None:
        return shape.scaled(0), shape
    whole, nothing = (
        Shape(tuple(each for piece in pieces for each in piece.scaled(scale).contours), shape.paper) for scale in (1, 0)
    )
    return nothing, whole


def _pieces(shape: Shape, lattice: Lattice) -> list[Shape] | None:
    """One of each separate piece in the repeated pattern, if that is fewer than were drawn and none is endless."""
    if len(shape.contours) < 2 or shape.weight or (np.ptp(shape.box, axis=0) < 0.999 * lattice.size).all():
        return None
    grid = Grid(np.array([(0, 0), np.full(2, lattice.size.max())]))
    own = grid.contours(grid.region(shape.contours))
    steps = np.mgrid[-2:3, -2:3].reshape(2, -1).T @ lattice.periods
    pattern = grid.contours(grid.region(each + step for each in own for step in steps))
    boxes = np.array([bounds([each]) for each in pattern])
    if not len(pattern) or (np.ptp(boxes, axis=1) > 2 * lattice.size).any():
        return None
    _, _, across, down = lattice.wrap(*(boxes.mean(axis=1) + 0.0123).T)
    parents = grid.parents(pattern)
    pieces = [
        Shape((pattern[i], *(pattern[j] for j, parent in enumerate(parents) if parent == i)))
        for i in np.flatnonzero((across == 0) & (down == 0))
        if area(points_on(pattern[i], 1)) > 0
    ]
    return pieces if 0 < len(pieces) < sum(area(points_on(each, 1)) > 0 for each in own) else None

"""A ring's curves as text, for formats that give each curve from the end of the last."""

from collections.abc import Callable
from functools import cache

import numpy as np

from rip.values.outlines import FreePath, Outlines


def relative_rings(outlines: Outlines, curve: str, line: str, number: Callable[[int], str]) -> Callable[[int], str]:
    """A function that gives each ring's text. `curve` has six places for numbers, as %s, and `line` has two."""
    steps, are_lines = outlines.curves - outlines.starts_of_curves()[:, None], outlines.are_lines()
    is_written = np.ones((len(steps), 6), np.bool_)
    is_written[are_lines, :4] = False
    numbers = steps.reshape(-1, 6)[is_written]
    number_starts = np.concatenate([[0], np.cumsum(is_written.sum(axis=1))])[outlines.ring_starts].tolist()
    curve_starts, templates, written = outlines.ring_starts.tolist(), (curve, line), cache(number)

    @cache
    def text(ring: int) -> str:
        kinds = are_lines[curve_starts[ring] : curve_starts[ring + 1]].tolist()
        own = numbers[number_starts[ring] : number_starts[ring + 1]].tolist()
        return "".join(map(templates.__getitem__, kinds)) % tuple(map(written, own))

    return text


def path_text(path: FreePath, move: str, curve: str, close: str, scale: float = 1) -> str:
    """From the templates of a format's three operators. A contour that ends where it starts is closed."""
    return "".join(
        (move + curve * (len(each) // 3)) % tuple((each * scale).ravel().tolist())
        + (close if (each[0] == each[-1]).all() else "")
        for each in path.contours
    )


def ring_beginnings(outlines: Outlines) -> list[list[int]]:
    """Where each ring begins, from its centre."""
    beginnings: list[list[int]] = outlines.curves[outlines.ring_starts[1:] - 1, 2].tolist()
    return beginnings

"""A press's response, from the readings of a wedge, and the file that stores one."""

import csv
import io
from pathlib import Path

import numpy as np

from rip.calibration.dot_area import Numbers, Readings
from rip.calibration.readings import FORMAT, TITLE, read_readings
from rip.errors import InputError
from rip.values.curve import Response
from rip.values.ink import slug

_NEAR_END = 0.0005  # a reading this near to paper or solid says nothing that they do not
_INITIALS = {"cyan": "c", "magenta": "m", "yellow": "y", "black": "k"}


def readings_of(ink_name: str, path: Path) -> Numbers:
    """The readings under the ink's name, or under its initial, or else those that are for any ink."""
    readings = {slug(name): each for name, each in read_readings(path).items()}
    for name in (slug(ink_name), _INITIALS.get(slug(ink_name), ""), ""):
        if name in readings:
            return readings[name]
    raise InputError(f"{path}: it has curves for {', '.join(readings)}, and none for {ink_name}.")


def rising(readings: Numbers) -> Response:
    """The nearest points that rise. Readings that fall, as noisy ones do, are pooled with their neighbours."""
    tints = readings[(readings[:, 0] > _NEAR_END) & (readings[:, 0] < 1 - _NEAR_END)]
    plate, which, counts = np.unique(tints[:, 0].round(4), return_inverse=True, return_counts=True)
    printed = np.bincount(which, tints[:, 1]) / counts
    if (np.diff(printed) < 1e-3).any():
        from scipy.optimize import isotonic_regression

        # Fitted with a least slope taken away, so that readings which are merely equal are pooled too.
        starts = isotonic_regression(printed - 0.05 * plate, weights=counts).blocks[:-1]
        plate, printed = (
            np.add.reduceat(each * counts, starts) / np.add.reduceat(counts, starts) for each in (plate, printed)
        )
    points = np.column_stack([plate, printed]).round(5)
    return tuple((x, y) for x, y in points.tolist() if _NEAR_END < y < 1 - _NEAR_END)


def curve_file(readings: Readings) -> bytes:
    """CSV, with a row for each tone that any ink was read at."""
    responses = [np.array([(0, 0), *rising(each), (1, 1)]) for each in readings.values()]
    plate = np.unique(np.concatenate([each[:, 0] for each in responses]))
    if len(responses) > 1:
        from scipy.interpolate import PchipInterpolator

        responses = [np.column_stack([plate, PchipInterpolator(*each.T)(plate)]) for each in responses]
    rows = np.column_stack([plate, *(each[:, 1] for each in responses)]) * 100
    writer = csv.writer(text := io.StringIO(), lineterminator="\n")
    writer.writerows(
        [[TITLE, f"format {FORMAT}"], ["plate %", *(f"{slug(ink)} prints as %".strip() for ink in readings)]]
    )
    writer.writerows([f"{number:.3f}".rstrip("0").rstrip(".") for number in row] for row in rows)
    return text.getvalue().encode()

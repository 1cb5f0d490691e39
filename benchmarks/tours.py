"""A tour through 30,000 uniform points; and ordering as many taps, beside vpype, which is installed apart."""

import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import chdir
from functools import partial
from pathlib import Path

import numpy as np
from measure import Job, install_peer, peer, race

COUNT, SIDE_MM = 30_000, 300

# Both programs start from the same dots in the same order, and write them as SVG.
ORDER = """
import numpy as np
from rip.drawing.tour import with_least_travel
from rip.writers.drawn.target import Target
from rip.values import Drawing, Layer
from rip.writers.drawn import svg
points = np.load("points.npy")
layer = Layer("Black", (0, 0, 0), points, np.full(len(points), 0.3))
for name, made in {ordering}:
    with open(name, "wb") as stream:
        svg.write(Drawing(300, 300, (made,)), stream, Target(taps=True))
"""
TOUR = """
import numpy as np
from rip.drawing.tour import tour_through, uncross
points = np.load("points.npy")
np.save("tour.npy", uncross(points, tour_through(points)))
"""


def travel_m(vpype: str, name: str) -> float:
    report = subprocess.check_output([vpype, "read", name, "stat"], text=True)
    return float(re.findall(r"Pen-up length: ([\d.]+)", report)[-1]) / 96 * 25.4 / 1000


def main() -> None:
    points = np.random.default_rng(0).random((COUNT, 2)) * SIDE_MM
    vpype = install_peer("vpype")
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        np.save("points.npy", points)
        os.environ["RIP_CACHE_DIR"] = "cache"
        subprocess.run([sys.executable, "-c", ORDER.format(ordering="[('dots.svg', layer)]")], check=True)
        ours = ORDER.format(ordering="[('ours.svg', with_least_travel(layer))]")
        jobs = {
            "rip, a tour with no crossings": Job([sys.executable, "-c", TOUR]),
            "rip, ordering and writing": Job([sys.executable, "-c", ours]),
            "vpype, reading, linesort and writing": peer(vpype, "read", "dots.svg", "linesort", "write", "theirs.svg"),
            "vpype, reading and writing alone": peer(vpype, "read", "dots.svg", "write", "out.svg"),
        }
        race(jobs, 1)
        ring = points[np.load(Path("tour.npy"))]
        length = np.hypot(*(ring - np.roll(ring, 1, axis=0)).T).sum()
        print(f"\nThe tour is {length / (0.7124 * np.sqrt(COUNT) * SIDE_MM) - 1:.1%} over the estimate.")
        with ThreadPoolExecutor() as pool:
            ours_m, theirs_m = pool.map(partial(travel_m, vpype), ("ours.svg", "theirs.svg"))
        print(f"Pen-up travel, by vpype's measure: {ours_m:.1f} m against {theirs_m:.1f} m.")


if __name__ == "__main__":
    main()

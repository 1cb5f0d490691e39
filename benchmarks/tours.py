"""A tour through 30,000 uniform points; and ordering as many taps, beside vpype, which is installed apart."""

import re
import subprocess
import sys
import tempfile
from contextlib import chdir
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


def travel_m(name: str) -> float:
    report = subprocess.check_output(["peer/bin/vpype", "read", name, "stat"], text=True)
    return float(re.findall(r"Pen-up length: ([\d.]+)", report)[-1]) / 96 * 25.4 / 1000


def main() -> None:
    points = np.random.default_rng(0).random((COUNT, 2)) * SIDE_MM
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        np.save("points.npy", points)
        install_peer("vpype")
        subprocess.run([sys.executable, "-c", ORDER.format(ordering="[('dots.svg', layer)]")], check=True)
        ours = ORDER.format(ordering="[('ours.svg', with_least_travel(layer))]")
        jobs = {
            "rip, a tour with no crossings": Job([sys.executable, "-c", TOUR]),
            "rip, ordering and writing": Job([sys.executable, "-c", ours]),
            "vpype, reading, linesort and writing": peer(
                "peer/bin/vpype", "read", "dots.svg", "linesort", "write", "theirs.svg"
            ),
            "vpype, reading and writing alone": peer("peer/bin/vpype", "read", "dots.svg", "write", "out.svg"),
        }
        race(jobs, 1)
        ring = points[np.load(Path("tour.npy"))]
        length = np.hypot(*(ring - np.roll(ring, 1, axis=0)).T).sum()
        print(f"\nThe tour is {length / (0.7124 * np.sqrt(COUNT) * SIDE_MM) - 1:.1%} over the estimate.")
        print(
            f"Pen-up travel, by vpype's measure: {travel_m('ours.svg'):.1f} m against {travel_m('theirs.svg'):.1f} m."
        )


if __name__ == "__main__":
    main()

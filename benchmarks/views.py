"""How long the workbench takes to answer a change of size, on a postcard and on A0, with the screens cached.

The time is the server's, from the change to a view of 1200 by 800 pixels as PNG.
"""

import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count
from pathlib import Path

import page
from measure import compiled

from rip.workbench.app import create_app
from rip.workbench.folder import Folder

OWN = "http://127.0.0.1:8417"
SIZES_MM = {"Postcard": 105, "A0": 841}
JOBS = {
    "`round`, 150 lpi": {"lpi": "150"},
    "The same, CMYK": {"lpi": "150", "inks": "cmyk"},
    "`bird-fish`, 4 mm": {"screen": "bird-fish", "cell": "4mm"},
    "The same, `--map tan`": {"screen": "bird-fish", "cell": "4mm", "map": "tan"},
    "Text, 1 mm": {"text": "HARBOUR TRUST 4729", "letter_height": "1mm"},
}
SHRINKS = {"whole": None, "1:16": 16, "1:4": 4, "1:1": 1}
ENOUGH_S = 0.5  # of timing one view


def median_s(seconds: Callable[[float], float], widths_mm: Iterator[float], rounds: int) -> float:
    """A first run that compiles a kernel or a screen is not counted."""
    kept = compiled()
    times_s = [seconds(next(widths_mm))]
    if compiled() != kept:
        times_s = []
    while len(times_s) < rounds and sum(times_s) < ENOUGH_S:
        times_s.append(seconds(next(widths_mm)))
    return statistics.median(times_s)


def main() -> None:
    given = page.arguments(__doc__).parse_args()
    with page.workshop(given.photo):
        folder = Folder(Path("bench"))
        with Path("page.tif").open("rb") as picture:
            folder.add("page.tif", picture)
        client = create_app(folder, 8417).test_client()

        def seconds(options: dict[str, str], width_mm: float, shrink: float | None) -> float:
            job = {
                "command": "halftone",
                "picture": "page.tif",
                "options": {**options, "dpi": "2400", "width": f"{width_mm}mm"},
            }
            how, started = {"json": job, "base_url": OWN, "headers": {"Origin": OWN}}, time.perf_counter()
            width, height = client.post("/describe", **how).json["sizePx"]
            shrink = min(shrink or height, height / 800)
            part = {"width": min(round(1200 * shrink), width), "height": round(800 * shrink)}
            part |= {"left": (width - part["width"]) // 2, "top": (height - part["height"]) // 2}
            answer = client.post(
                "/view", query_string=part | {"across": round(part["width"] / shrink), "down": 800}, **how
            )
            assert answer.status_code == 200, answer.text
            return time.perf_counter() - started

        print(f"| Job at 2400 dpi | Size | {' | '.join(SHRINKS)} |\n|{'---|' * (2 + len(SHRINKS))}")
        for name, options in JOBS.items():
            for shrink in SHRINKS.values():  # imports what the job needs
                seconds(options, SIZES_MM["Postcard"], shrink)
            for size, width_mm in SIZES_MM.items():
                cells = []
                for number, shrink in enumerate(SHRINKS.values()):
                    widths = (width_mm + (number + turn / 100) / 100 for turn in count(1))
                    cells.append(f"{median_s(partial(seconds, options, shrink=shrink), widths, given.rounds):.2f} s")
                print(f"| {name} | {size} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()

"""The poster in CMYK, beside Ghostscript's tiffsep1; and Floyd-Steinberg, beside Pillow's."""

import statistics
import time
from pathlib import Path

import numpy as np
import page
from measure import RIP, Job, race
from PIL import Image

import rip


def separations(photo: Path, rounds: int) -> None:
    rgb = Image.open(photo).convert("RGB").resize((page.WIDTH_PX, page.HEIGHT_PX), Image.Resampling.LANCZOS)
    rgb.save("rgb.tif", dpi=(300, 300))
    inks = ~np.asarray(rgb)
    black = inks.min(axis=2, keepdims=True) // 2
    cmyk = Image.frombytes("CMYK", rgb.size, np.dstack([inks - black, black]).tobytes())
    cmyk.save("cmyk.tif", dpi=(300, 300))
    Path("cmyk.pdf").write_bytes(page.pdf(cmyk))

    def ours(image: str) -> Job:
        return Job(
            [RIP, "halftone", image, "--screen", "turning-star", *page.GRID[:4], "--inks", "cmyk", "-o", "out.tif"]
        )

    gray, from_cmyk, from_rgb = page.halftone("out.tif"), ours("cmyk.tif"), ours("rgb.tif")
    race({"rip, gray": gray, "rip, CMYK": from_cmyk, "rip, RGB to CMYK": from_rgb}, rounds)
    peer = Job(["gs", "-q", "-sDEVICE=tiffsep1", "-r2400", "-dDITHERPPI=150", "-o", "out.tif", "cmyk.pdf"])
    peer.run()  # once, as it takes minutes
    print(f"| Ghostscript, tiffsep1 | {peer.seconds:.1f} s | one run | {peer.peak_mb:.0f} MB |\n")
    for name, job, channels in (("CMYK", from_cmyk, 4), ("RGB", from_rgb, 3)):
        print(
            f"From {name}: {peer.seconds / job.seconds:.0f} times as fast as Ghostscript, in "
            f"{job.seconds / gray.seconds:.1f} "
            "times the gray job's time, and the image plus "
            f"{job.peak_mb - rgb.width * rgb.height * channels / 1e6:.0f} MB."
        )


def floyd_steinberg(rounds: int) -> None:
    """In one process and on one thread, from the same array to packed bits."""
    gray = np.asarray(Image.open("page.tif"))
    ways = {
        "rip": lambda: rip.dither(gray, dpi=300, threads=1).plate.band(0, len(gray)),
        "Pillow": lambda: Image.fromarray(gray).convert("1"),
    }
    times: dict[str, list[float]] = {name: [] for name in ways}
    for _ in range(rounds + 1):
        for name, way in ways.items():
            started = time.perf_counter()
            way()
            times[name].append(time.perf_counter() - started)
    ours, theirs = (statistics.median(each[1:]) for each in times.values())
    print(f"Floyd-Steinberg: {ours:.3f} s against Pillow's {theirs:.3f} s, {theirs / ours:.1f} times as fast.")


def main() -> None:
    given = page.arguments(__doc__).parse_args()
    photo = given.photo.resolve()
    with page.workshop(photo):
        floyd_steinberg(given.rounds)
        separations(photo, given.rounds)


if __name__ == "__main__":
    main()

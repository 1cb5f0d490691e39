"""The poster in CMYK, beside Ghostscript's tiffsep1; what each press option costs; and Floyd-Steinberg."""

import statistics
import time
from pathlib import Path

import numpy as np
import page
from measure import RIP, Job, race
from PIL import Image

import rip

SHIRT_INKS = "white,Yellow=#ffd100,Red=#e4002b,Blue=#0057b8,Green=#009a44,Tan=#c69c6d"


def separations(photo: Path, rounds: int) -> None:
    rgb = Image.open(photo).convert("RGB").resize((page.WIDTH_PX, page.HEIGHT_PX), Image.Resampling.LANCZOS)
    rgb.save("rgb.tif", dpi=(300, 300))
    inks = ~np.asarray(rgb)
    black = inks.min(axis=2, keepdims=True) // 2
    cmyk = Image.frombytes("CMYK", rgb.size, np.dstack([inks - black, black]).tobytes())
    cmyk.save("cmyk.tif", dpi=(300, 300))
    Path("cmyk.pdf").write_bytes(page.pdf(cmyk))

    def ours(image: str, *more: str) -> Job:
        return Job([RIP, "halftone", image, *page.GRID[:4], "--inks", "cmyk", "-o", "out.tif", *more])

    gray = page.halftone("out.tif")
    jobs = {
        "CMYK": ours("cmyk.tif", "--screen", "turning-star"),
        "CMYK, in a rosette of round dots": ours("cmyk.tif"),
        "RGB": ours("rgb.tif", "--screen", "turning-star"),
    }
    race({"Gray": gray, **jobs}, rounds)
    peer = Job(["gs", "-q", "-sDEVICE=tiffsep1", "-r2400", "-dDITHERPPI=150", "-o", "out.tif", "cmyk.pdf"])
    peer.run()  # once, as it takes minutes
    print(f"| Ghostscript, tiffsep1 | {peer.seconds:.1f} s | one run | {peer.peak_mb:.0f} MB |\n")
    for name, job in jobs.items():
        print(
            f"{name}: {peer.seconds / job.seconds:.0f} times as fast as Ghostscript, in "
            f"{job.seconds / gray.seconds:.1f} times the gray job's time."
        )


def press_options(rounds: int) -> None:
    """Each beside the same job without it."""
    gray, cmyk = ["page.tif", *page.GRID[:4]], ["cmyk.tif", *page.GRID[:4], "--inks", "cmyk"]
    shirt = ["rgb.tif", "--dpi", "1200", "--lpi", "55", "--ground", "black", "--inks", SHIRT_INKS]
    # A photograph has few edges to trap. Cut into eight flat colours by its tone, it is full of them.
    flats = np.array([(255 * (k & 1), 255 * (k >> 1 & 1), 255 * (k >> 2), 0) for k in range(8)], np.uint8)
    with Image.open("page.tif") as photo:
        Image.frombytes("CMYK", photo.size, flats[np.asarray(photo) >> 5].tobytes()).save("flat.tif", dpi=(300, 300))
    trials = (
        ([*gray, "--no-fine-tones"], ["--fine-tones"], ".tif"),
        ([*gray, "--no-fine-tones"], ["--fine-tones"], ".pbm"),
        (gray[:3], ["--screen", "stochastic"], ".pbm"),
        (gray, ["--min-dot", "30um"], ".tif"),
        (gray, ["--solid-type"], ".tif"),
        (cmyk, ["--trap", "0.15mm"], ".tif"),
        (["flat.tif", *cmyk[1:]], ["--trap", "0.15mm"], ".tif"),
        (shirt, ["--underbase"], ".tif"),
    )
    for plain, more, suffix in trials:
        without, with_it = (Job([RIP, "halftone", *each, "-o", "out" + suffix]) for each in (plain, plain + more))
        race({" ".join(plain): without, " ".join(more): with_it}, rounds, enough_s=1.5)
        print(f"{' '.join(more)}, to {suffix}: {with_it.seconds / without.seconds:.2f} times the time.\n")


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
        press_options(given.rounds)


if __name__ == "__main__":
    main()

"""Voronoi stippling of a photograph 1024 pixels high, beside inksep, which is installed apart for the purpose.

Then each other method beside `voronoi`, on the photograph at 4 megapixels.
"""

import page
from measure import RIP, Job, install_peer, peer, race
from PIL import Image, ImageOps


def main() -> None:
    given = page.arguments(__doc__).parse_args()
    photo = ImageOps.contain(Image.open(given.photo).convert("L"), (1024, 1024), Image.Resampling.LANCZOS)

    def ours(dots: int) -> Job:
        return Job(
            [RIP, "stipple", "in.png", "--dots", str(dots), "--iterations", "30", "--stop", "0", "-o", "out.svg"]
        )

    jobs = {f"rip, {dots:,} dots": ours(dots) for dots in (20_000, 100_000, 1_000_000)}
    inksep = peer(
        install_peer("inksep"), "in.png", "out.svg", "--stipples", "20000", "--generations", "30", "--sep-factor", "0"
    )
    with page.workshop(given.photo):
        photo.save("in.png")
        race({**jobs, "inksep, 20,000 dots": inksep}, given.rounds, enough_s=4)
    few, many, most = jobs.values()
    print(f"\n{inksep.seconds / few.seconds:.1f} times as fast as inksep.")
    print(
        f"Ten times the dots take {most.seconds / many.seconds:.1f} times as long; a million take "
        f"{most.peak_mb:.0f} MB."
    )

    methods = {
        each: Job([RIP, "stipple", "in.png", "--method", each, "--dots", "50000", "-o", "out.svg"])
        for each in ("voronoi", "graph", "priority", "hedcut", "example", "scanned")
    }
    large = ImageOps.fit(Image.open(given.photo).convert("L"), (2000, 2000), Image.Resampling.LANCZOS)
    with page.workshop(given.photo):
        large.save("in.png")
        race(methods, given.rounds, enough_s=2)
    print(", ".join(f"{name} {job.seconds / methods['voronoi'].seconds:.1f}" for name, job in methods.items()))


if __name__ == "__main__":
    main()

"""The poster through each map, and with --per-cell, beside the plain poster."""

import page
from measure import race

MAPS = ["fisheye", "tan", "capacitor", "polar", "wave", "keyed", "z+0.2*sin(2*z)"]


def main() -> None:
    given = page.arguments(__doc__).parse_args()
    plain = page.halftone("out.tif")
    others = {f"--map {spec}": page.halftone("out.tif", "--map", spec) for spec in MAPS}
    others["--per-cell"] = page.halftone("out.tif", "--per-cell")
    with page.workshop(given.photo):
        race({"plain": plain, **others}, given.rounds)
    print("\n| Option | Times the plain page | Peak memory |\n|---|---|---|")
    for name, job in others.items():
        print(f"| `{name}` | {job.seconds / plain.seconds:.1f} | {job.peak_mb:.0f} MB |")


if __name__ == "__main__":
    main()

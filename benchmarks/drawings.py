"""The first compile of each SVG given, at a 4 mm cell and 1200 dpi, beside Ghostscript's time for the poster."""

from pathlib import Path

import page
from measure import race


def main() -> None:
    parser = page.arguments(__doc__)
    parser.add_argument("--svg", nargs="+", type=Path, default=[Path(__file__).parent.parent / "screens/bird-fish.svg"])
    given = parser.parse_args()
    jobs = {path.name: page.first_compile(str(path.resolve()), "--cell", "4mm", "--dpi", "1200") for path in given.svg}
    peer = page.ghostscript("tiffg4")
    with page.workshop(given.photo):
        race({**jobs, "Ghostscript, tiffg4": peer}, given.rounds)
    shares = [job.seconds / peer.seconds for job in jobs.values()]
    print(f"\nA first compile takes {min(shares):.2f} to {max(shares):.2f} of Ghostscript's time for the page.")


if __name__ == "__main__":
    main()

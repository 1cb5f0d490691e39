"""Starting up: help beside importing numpy, an office page beside Ghostscript, and the first job after installing."""

import shutil
import sys
from pathlib import Path

import page
from measure import PACKAGE, RIP, Job, race
from PIL import Image

A4_PX = 2480, 3508
OFFICE_PAGE = ["halftone", "a4.tif", "--dpi", "600", "-o", "out.tif"]
OFFICE_LPI = 106  # rip's own ruling at 600 dpi


def ghostscript(*options: str) -> Job:
    return Job(["gs", "-q", "-sDEVICE=tiffg4", "-r600", *options, "-o", "out.gs", "a4.pdf"])


def install_afresh() -> None:
    """Into fresh/, a copy of rip with no bytecode, kernels or screens. Its dependencies keep their bytecode."""
    shutil.rmtree("fresh", ignore_errors=True)
    shutil.copytree(PACKAGE, "fresh/rip", ignore=shutil.ignore_patterns("__pycache__"))
    if not (PACKAGE / "bundled").is_dir():
        shutil.copytree(PACKAGE.parent / "screens", "fresh/screens")


def first_job(*words: str) -> Job:
    return Job(["env", "PYTHONPATH=fresh", "RIP_CACHE_DIR=fresh/cache", RIP, *words], install_afresh, warms_up=False)


def main() -> None:
    given = page.arguments(__doc__).parse_args()
    warm = {
        "Importing numpy": (numpy := Job([sys.executable, "-c", "import numpy"])),
        "`rip --version`": (version := Job([RIP, "--version"])),
        "`rip --help`": (help_ := Job([RIP, "--help"])),
        "`rip halftone --help`": (halftone_help := Job([RIP, "halftone", "--help"])),
        "rip, A4 at 600 dpi to Group 4": (office := Job([RIP, *OFFICE_PAGE])),
        "Ghostscript, tiffg4 at the same ruling": (same_ruling := ghostscript(f"-dDITHERPPI={OFFICE_LPI}")),
        "Ghostscript, tiffg4 with its own screen": (own_screen := ghostscript()),
    }
    cold = {
        "The first job: the A4 page": (first_page := first_job(*OFFICE_PAGE)),
        "The first job: the poster": (first_poster := first_job(*page.halftone("out.tif").command[1:])),
    }
    with page.workshop(given.photo):
        gray = Image.open("page.tif").resize(A4_PX, Image.Resampling.LANCZOS)
        gray.save("a4.tif", dpi=(300, 300))
        Path("a4.pdf").write_bytes(page.pdf(gray))
        race(warm, 4 * given.rounds)
        print()
        race(cold, 2, enough_s=20)
    print(f"""
| Measure | Result |
|---|---|
| `rip --version` | {version.seconds / numpy.seconds:.2f} of the time to import numpy |
| `rip --help` | {help_.seconds / numpy.seconds:.2f} of the time to import numpy |
| `rip halftone --help` | {halftone_help.seconds / numpy.seconds:.2f} of the time to import numpy |
| A4, against Ghostscript at the same ruling | {same_ruling.seconds / office.seconds:.2f} times as fast |
| A4, against Ghostscript with its own screen | {own_screen.seconds / office.seconds:.2f} times as fast |
| The first job | {first_page.seconds:.1f} s for the A4 page, and {first_poster.seconds:.1f} s for the poster |""")


if __name__ == "__main__":
    main()

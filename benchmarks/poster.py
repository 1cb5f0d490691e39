"""An A2 poster at 2400 dpi, beside Ghostscript and MuPDF."""

import page
from measure import Job, race


def main() -> None:
    given = page.arguments(__doc__).parse_args()
    jobs = {
        "rip, Group 4": (group4 := page.halftone("out.tif")),
        "Ghostscript, tiffg4": (tiffg4 := page.ghostscript("tiffg4")),
        "rip, PBM": (pbm := page.halftone("out.pbm")),
        "Ghostscript, pbmraw": (pbmraw := page.ghostscript("pbmraw")),
        "MuPDF, interpolated PBM": (
            mupdf := Job(["mutool", "draw", "-q", "-r", "2400", "-B", "256", "-T", "2", "-o", "out.pbm", "smooth.pdf"])
        ),
        "rip, Group 4, ten times the pixels": (larger := page.halftone("out.tif", "--width", "1328mm")),
        "rip, first compile": (compiling := page.first_compile("turning-star", *page.GRID)),
    }
    with page.workshop(given.photo):
        race(jobs, given.rounds)
    print(f"""
| Measure | Result |
|---|---|
| To Group 4, against Ghostscript | {tiffg4.seconds / group4.seconds:.1f} times as fast |
| To PBM, against MuPDF with interpolation | {mupdf.seconds / pbm.seconds:.1f} times as fast |
| To PBM, against Ghostscript's nearest neighbour | {pbmraw.seconds / pbm.seconds:.1f} times as fast |
| Peak memory | {group4.peak_mb:.0f} MB, and {larger.peak_mb / group4.peak_mb - 1:+.0%} at ten times the pixels |
| First compile | {compiling.seconds / tiffg4.seconds:.2f} of Ghostscript's time for the page |""")


if __name__ == "__main__":
    main()

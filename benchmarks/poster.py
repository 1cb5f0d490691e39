"""An A2 poster at 2400 dpi, beside Ghostscript and MuPDF; on one thread and two; and built for plainer processors."""

import platform

import page
from measure import Job, peer, race
from PIL import Image

BUILDS = (
    {"AVX2": "x86-64-v3", "generic": "generic"} if platform.machine() in ("x86_64", "AMD64") else {"generic": "generic"}
)
SERVER_CORES = 16


def built_for(processor: str, job: Job) -> Job:
    return Job(["env", f"NUMBA_CPU_NAME={processor}", *job.command])


def main() -> None:
    given = page.arguments(__doc__).parse_args()
    jobs = {
        "rip, Group 4": (group4 := page.halftone("out.tif")),
        "Ghostscript, tiffg4": (tiffg4 := page.ghostscript("tiffg4")),
        "rip, PBM": (pbm := page.halftone("out.pbm")),
        "Ghostscript, pbmraw": (pbmraw := page.ghostscript("pbmraw")),
        "MuPDF, interpolated PBM": (
            mupdf := peer("mutool", "draw", "-q", "-r", "2400", "-B", "256", "-T", "2", "-o", "out.pbm", "smooth.pdf")
        ),
        "rip, Group 4, ten times the pixels": (larger := page.halftone("out.tif", "--width", "1328mm")),
        "rip, first compile": (compiling := page.first_compile("turning-star", *page.GRID)),
    }
    one, two = (page.halftone("out.tif", "--threads", count) for count in "12")
    idle = Job([each.replace("page.tif", "speck.tif") for each in group4.command])
    jobs |= {
        "rip, Group 4, one thread": one,
        "rip, Group 4, two threads": two,
        "rip, Group 4, a picture of 8 x 8 pixels": idle,
    }
    builds = {name: [built_for(each, job) for job in (group4, pbm)] for name, each in BUILDS.items()}
    for name, own in builds.items():
        jobs |= {f"rip, Group 4, {name} build": own[0], f"rip, PBM, {name} build": own[1]}
    with page.workshop(given.photo):
        Image.new("L", (8, 8), 128).save("speck.tif")
        race(jobs, given.rounds + 2, enough_s=7)
    serial = 2 * two.seconds / one.seconds - 1  # by Amdahl's law
    print(f"""
| Measure | Result |
|---|---|
| To Group 4, against Ghostscript | {tiffg4.seconds / group4.seconds:.1f} times as fast |
| To PBM, against MuPDF with interpolation | {mupdf.seconds / pbm.seconds:.1f} times as fast |
| To PBM, against Ghostscript's nearest neighbour | {pbmraw.seconds / pbm.seconds:.1f} times as fast |
| Peak memory | {group4.peak_mb:.0f} MB, and {larger.peak_mb / group4.peak_mb - 1:+.0%} at ten times the pixels |
| First compile | {compiling.seconds / tiffg4.seconds:.2f} of Ghostscript's time for the page |
| Two threads against one | {one.seconds / two.seconds:.2f} times as fast |
| Serial share of one thread's time, from that | {serial:.0%} |
| Share that is starting and ending | {idle.seconds / one.seconds:.0%} |
| On {SERVER_CORES} cores, by Amdahl's law | {one.seconds * (serial + (1 - serial) / SERVER_CORES):.2f} s |""")
    for name, (own_group4, own_pbm) in builds.items():
        print(
            f"| The {name} build | {tiffg4.seconds / own_group4.seconds:.1f} times Ghostscript to Group 4, and "
            f"{mupdf.seconds / own_pbm.seconds:.1f} times MuPDF to PBM |"
        )


if __name__ == "__main__":
    main()

"""An A2 poster with 4 mm cells, as outlines and as a colour file."""

import page
from measure import RIP, Job, race
from PIL import Image

HEARTS = "--screen hearts --cell 4mm"
JOBS = [
    f"{HEARTS} -o out.svg",
    f"{HEARTS} --vector -o out.pdf",
    f"{HEARTS} --map fisheye -o out.svg",
    f"{HEARTS} --colour -o out.svg",
    f"{HEARTS} -o out.gcode",
    "--cell 4mm --per-cell -o out.svg",
    "--cell 4mm --per-cell --inks cmyk -o out.svg",
    "--text HARBOUR --letter-height 4mm -o out.svg",
    f"{HEARTS} --colour -o out.png",
]


def main() -> None:
    given = page.arguments(__doc__).parse_args()
    colour = Image.open(given.photo).convert("RGB").resize((page.WIDTH_PX, page.HEIGHT_PX), Image.Resampling.LANCZOS)
    with page.workshop(given.photo):
        colour.save("rgb.tif", dpi=(300, 300))
        jobs = {flags: Job([RIP, "halftone", "rgb.tif", *flags.split()]) for flags in JOBS}
        race(jobs, given.rounds, enough_s=1)
    for flags, job in jobs.items():
        print(f"{flags}: a file of {job.output_mb:.1f} MB")


if __name__ == "__main__":
    main()

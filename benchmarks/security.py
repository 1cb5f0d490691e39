"""Engraving a portrait and an A2 plate, beside the plain poster; and guilloche, a relief and a hidden word."""

from pathlib import Path

import page
from measure import RIP, Job, race

PLAIN = "halftone page.tif --screen turning-star --dpi 2400 --lpi 150 --angle 45"
A2 = "engrave page.tif --dpi 2400"
PORTRAIT = "engrave photo.jpg --height 70mm --dpi 2540"
NOTE = "halftone photo.jpg --height 70mm --dpi 2540 --screen line"
JOBS = [
    f"{PLAIN} -o out.tif",
    f"{A2} -o out.tif",
    f"{A2} --style woodcut -o out.tif",
    f"{A2} --pitch 0.5mm -o out.tif",
    f"{A2} --pitch 0.5mm --width 210mm -o out.tif",
    f"{A2} --pitch 0.5mm --style woodcut -o out.tif",
    f"{A2} --pitch 0.3mm -o out.tif",
    f"{PORTRAIT} -o out.tif",
    f"{PORTRAIT} --style woodcut -o out.tif",
    f"{PORTRAIT} -o out.svg",
    f"{NOTE} --cell 0.3mm --map relief -o out.tif",
    f"{NOTE} --hide VALID --map keyed --decoder out-film.tif -o out.tif",
    "guilloche --pattern border --dpi 2540 -o out.tif",
    "guilloche -o out.svg",
]


def main() -> None:
    given = page.arguments(__doc__).parse_args()
    photo = given.photo.read_bytes()
    with page.workshop(given.photo):
        Path("photo.jpg").write_bytes(photo)
        jobs = {words: Job([RIP, *words.split()]) for words in JOBS}
        race(jobs, given.rounds, enough_s=3)
    plain, *others = jobs.items()
    for words, job in others:
        if words.startswith(A2):
            print(f"{words}: {job.seconds / plain[1].seconds:.1f} times the plain poster")


if __name__ == "__main__":
    main()

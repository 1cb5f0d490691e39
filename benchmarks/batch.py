"""200 numbered microtext vignettes: one batch, beside a command for each. Neither has a screen cached."""

import shutil
import sys
from pathlib import Path

import page
from measure import RIP, Job, race
from PIL import Image, ImageOps

FLAGS = "--letter-height 0.3mm --dpi 2540 --width 35mm"
COUNT, APART = 200, 20  # in the batch, and made by commands of their own


def main() -> None:
    parser = page.arguments(__doc__)
    parser.add_argument("--map", help="also bend each screen, as with tan")
    given = parser.parse_args()
    flags = FLAGS + (f" --map {given.map}" if given.map else "")
    serials = [f"{number:04}" for number in range(1, COUNT + 1)]
    photo = ImageOps.fit(Image.open(given.photo).convert("L"), (600, 600), Image.Resampling.LANCZOS)

    def afresh() -> None:
        shutil.rmtree("cache", ignore_errors=True)

    with page.workshop(given.photo):
        photo.save("in.png")
        rows = "".join(f"in.png,batch/{each}.tif,HARBOUR TRUST {each}\n" for each in serials)
        Path("jobs.csv").write_text("image,output,text\n" + rows)
        commands = (
            f'"$1" halftone in.png --text "HARBOUR TRUST {each}" {flags} -o apart/{each}.tif'
            for each in serials[:APART]
        )
        Path("apart.sh").write_text("set -e\n" + "\n".join(commands))
        Job([RIP, "halftone", "in.png", "--text", "KERNELS", *flags.split(), "-o", "out.tif"]).run()  # compiles them
        batch = Job([RIP, "batch", "jobs.csv", "--again", *flags.split()], afresh, warms_up=False)
        race(
            {"One batch": batch, "The same, with nothing to do": Job([RIP, "batch", "jobs.csv", *flags.split()])},
            given.rounds,
        )
        (apart := Job(["sh", "apart.sh", RIP], afresh)).run()
        print(f"| {APART} commands | {apart.seconds:.1f} s | one run | {apart.peak_mb:.0f} MB |")
        if any(
            Path(f"batch/{each}.tif").read_bytes() != Path(f"apart/{each}.tif").read_bytes() for each in serials[:APART]
        ):
            sys.exit("The plates differ.")
    ratio = (apart.seconds / APART) / (batch.seconds / COUNT)
    print(f"\nThe batch makes a plate {ratio:.1f} times as fast, and its plates are the same.")


if __name__ == "__main__":
    main()

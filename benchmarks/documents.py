"""PDFs: the poster beside Ghostscript's tiffg4, and the pages of a brochure in CMYK beside its tiffsep1."""

from pathlib import Path

import page
from measure import RIP, Job, peer, race
from PIL import Image

HEADLINE = b"BT /F 200 Tf 1 g 80 1400 Td (Headline) Tj ET"


def ours(document: Path | str, *options: str) -> Job:
    return Job([RIP, "halftone", str(document), *options, "-o", "out.tif"])


def poster(rounds: int) -> None:
    Path("headline.pdf").write_bytes(page.pdf(Image.open("page.tif"), over_it=HEADLINE))
    jobs, ratios = {}, {}
    for name, document in {"the poster": "page.pdf", "the poster with a headline": "headline.pdf"}.items():
        ratios[name] = ours(document, "--screen", "turning-star", *page.GRID), page.ghostscript("tiffg4", document)
        jobs[f"rip, {name}"], jobs[f"Ghostscript, {name}"] = ratios[name]
    race(jobs, rounds, enough_s=4)
    print_ratios(ratios)


def separations(document: Path, numbers: list[int], rounds: int) -> None:
    jobs, ratios = {}, {}
    for number in numbers:
        theirs = ["gs", "-q", "-sDEVICE=tiffsep1", "-r1200", "-dDITHERPPI=150", f"-sPageList={number}", "-o", "out.tif"]
        name = f"page {number}"
        ratios[name] = (
            ours(document, "--inks", "cmyk", "--dpi", "1200", "--page", str(number)),
            peer(*theirs, str(document)),
        )
        jobs[f"rip, {name}"], jobs[f"Ghostscript, {name}"] = ratios[name]
    race(jobs, rounds, enough_s=4)
    print_ratios(ratios)


def memory(document: Path, number: int) -> None:
    for pages in (str(number), "1-3"):
        job = ours(document, "--inks", "cmyk", "--dpi", "2400", "--page", pages)
        job.run()
        print(f"At 2400 dpi, --page {pages} takes {job.seconds:.0f} s and {job.peak_mb:.0f} MB.")


def print_ratios(ratios: dict[str, tuple[Job, Job]]) -> None:
    for name, (job, other) in ratios.items():
        print(f"{name.capitalize()}: {other.seconds / job.seconds:.1f} times as fast as Ghostscript.")


def stand_in(photo: Path) -> Path:
    """Three A4 pages of the photograph in CMYK."""
    sheet = Image.open(photo).convert("CMYK").resize((2480, 3508))
    sheet.save("brochure.pdf", resolution=300, save_all=True, append_images=[sheet] * 2)
    return Path("brochure.pdf")


def main() -> None:
    parser = page.arguments(__doc__)
    parser.add_argument(
        "--brochure", type=Path, help="any PDF of three pages or more; by default, pages of the photograph"
    )
    parser.add_argument("--pages", type=int, nargs="+", default=[2], help="memory is measured on the first of these")
    given = parser.parse_args()
    photo, brochure = given.photo.resolve(), given.brochure and given.brochure.resolve()
    with page.workshop(photo):
        poster(given.rounds)
        brochure = brochure or stand_in(photo)
        separations(brochure, given.pages, given.rounds)
        memory(brochure, given.pages[0])


if __name__ == "__main__":
    main()

"""Figures for the pages on preparing a picture, and on regions."""

from PIL import Image

from tools.figures.layout import panels, square, zoomed
from tools.figures.sources import FACE, PHOTO, ROOT, screened

SITTER = ROOT / "docs" / "guides" / "astronaut-mask.svg"
STARS = {"screen": "turning-star", "cell": "7mm"}
PORTRAIT = {"crop": "100,0,260,260", "width": "24cm", "dpi": 400, "levels": "auto", "sharpen": 60, **STARS}
LETTERS = {SITTER: {"text": "EILEEN COLLINS", "letter_height": "2mm", "spaces": "·"}}


def preparing() -> Image.Image:
    jobs = {
        "As it comes": {},
        "--sharpen 120": {"sharpen": 120},
        "--levels 40,215 --contrast 30": {"levels": "40,215", "contrast": 30},
        "--mask ellipse --feather 8mm": {"mask": "ellipse", "feather": "8mm"},
    }
    return panels({text: screened(FACE, width="50mm", cell="1.2mm", **job) for text, job in jobs.items()})


def regions() -> Image.Image:
    plate = screened(PHOTO, **PORTRAIT, region=LETTERS, whole_cells=True)
    return zoomed(plate, 0.13, 0.3, 0.25, ("Letters on a ground of stars", "A detail"))


def whole_cells() -> Image.Image:
    pictures = {}
    for flag, is_whole in (("", False), (" --whole-cells", True)):
        tint = Image.new("L", (40, 40), 170)
        pictures[f"--mask{flag}"] = screened(
            tint, width="40mm", screen="hearts", cell="4mm", mask="ellipse", whole_cells=is_whole
        )
        plate = screened(
            tint, width="90mm", **STARS, region="ellipse:text=EILEEN,letter-height=2mm", whole_cells=is_whole
        )
        pictures[f"--region{flag}"] = square(plate, 0, 0, 0.4)
    return panels(dict(sorted(pictures.items())))


FIGURES = (preparing, regions, whole_cells)

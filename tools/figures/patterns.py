"""The figure for the page on guilloche."""

from PIL import Image, ImageChops, ImageOps

import rip
from tools.figures.layout import WIDTH, column, framed, panels, scaled, square
from tools.figures.sources import ROOT, on_paper

INKS = {"Green": "#14594a", "Plum": "#8a3a5c", "Sand": "#dcbf8e"}


def guilloche() -> Image.Image:
    """The guide's voucher, over four details of it that are 16 mm square."""
    together = None
    for each in rip.guilloche(design=ROOT / "docs/guides/voucher.toml", seed=12, text="000012", dpi=1200).separations:
        inked = ImageOps.colorize(on_paper(each.plate).reduce(2), INKS[each.name], "white")
        together = ImageChops.multiply(together, inked) if together else inked
    corners_mm = {"A corner": (2, 2), "Microtext": (84, 2), "The oval": (50, 20), "The rosette": (146, 24)}
    details = {name: square(together, x / 180, y / 180, 16 / 180) for name, (x, y) in corners_mm.items()}
    return column([framed(scaled(together, WIDTH)), panels(details)])


FIGURES = [guilloche]

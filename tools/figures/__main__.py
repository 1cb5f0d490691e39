"""Draws every figure, or those named on the command line. A figure's file is named for its function."""

import sys

from tools.figures import documents, guides, patterns, preparing, press, start
from tools.figures.layout import save
from tools.figures.sources import ROOT

FOLDER = ROOT / "docs" / "figures"
FIGURES = {
    each.__name__.replace("_", "-"): each
    for part in (start, guides, press, documents, patterns, preparing)
    for each in part.FIGURES
}
SMOOTH = ("tutorial-plain", "marks", "screen-on")  # their dots are too fine to see, so eight grays would show as bands


def main(names: list[str]) -> None:
    if unknown := [name for name in names if name not in FIGURES]:
        sys.exit(f"There is no figure '{unknown[0]}'. Choose from: {', '.join(FIGURES)}.")
    FOLDER.mkdir(exist_ok=True)
    for name in names or FIGURES:
        save(FIGURES[name](), FOLDER / f"{name}.png", grays=32 if name in SMOOTH else 8)


if __name__ == "__main__":
    main(sys.argv[1:])

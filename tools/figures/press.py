"""Figures for the pages on sheets, inks, calibration and plates."""

import numpy as np
from PIL import Image, ImageChops, ImageDraw, ImageOps

import rip
from tools.figures.layout import BLUE, GRAY, RED, framed, panels, scaled, write
from tools.figures.sources import FACE, PHOTO, on_paper, ramp, screened

PROCESS_COLOURS = {"cyan": "#00aeef", "magenta": "#ec008c", "yellow": "#ffe600", "black": "#000000"}


def marks() -> Image.Image:
    return framed(scaled(screened(PHOTO.crop((0, 0, 512, 256)), width="12cm", marks="all", label="Job 12"), 760))


def separations() -> Image.Image:
    """Each plate, far coarser than for print, and the four printed over one another."""
    pictures, together = {}, None
    for each in rip.halftone(FACE, inks="cmyk", lpi=20, width="36mm").separations:
        inked = ImageOps.colorize(on_paper(each.plate), PROCESS_COLOURS[each.name.lower()], "white")
        pictures[f"{each.name.capitalize()}, {each.screen.angle:.0f}°"] = inked
        together = ImageChops.multiply(together, inked) if together else inked
    return panels({**pictures, "Together": together})


def dot_gain() -> Image.Image:
    """A press that prints 50% as 70%, and the plate that makes up for it: one curve is the other's mirror image."""
    asked, on_plate = np.linspace(0, 1, 256), rip.compile("round", dot_gain=20).coverage()
    side, left, top, fine = 320, 60, 14, 4  # drawn `fine` times too large, for smooth lines
    chart = Image.new("RGB", (740 * fine, 390 * fine), "white")

    def plot(xs: np.ndarray, ys: np.ndarray, colour: str, width: int) -> None:
        points = np.column_stack([left + side * xs, top + side * (1 - ys)]) * fine
        ImageDraw.Draw(chart).line(points.ravel().tolist(), colour, width * fine, "curve")

    for at in np.linspace(0, 1, 5):
        plot(np.full(256, at), asked, GRAY, 1)
        plot(asked, np.full(256, at), GRAY, 1)
    curves = {
        "Printed with no curve: too dark": (on_plate, asked, RED),
        "Printed with the curve: as asked": (asked, asked, "black"),
        "On the plate, with --dot-gain 20": (asked, on_plate, BLUE),
    }
    for xs, ys, colour in curves.values():
        plot(xs, ys, colour, 2)

    chart = chart.reduce(fine)
    for number, (text, (_, _, colour)) in enumerate(curves.items()):
        write(chart, left + side + 24, top + side / 2 + 60 * (number - 1), text, "lm", colour)
    for percent in range(0, 101, 25):
        write(chart, left + side * percent / 100, top + side + 6, f"{percent}%", "ma")
        write(chart, left - 8, top + side * (1 - percent / 100), f"{percent}%", "rm")
    write(chart, left + side / 2, top + side + 30, "Ink that the picture asks for", "ma")
    return chart


def polarity() -> Image.Image:
    jobs = {"As it comes": {}, "--mirror": {"mirror": True}, "--negative": {"negative": True}}
    common = {"text": "PLATE", "letter_height": "2mm", "width": "30mm"}
    return panels({text: screened(ramp(0.28), **common, **job) for text, job in jobs.items()})


FIGURES = (marks, separations, dot_gain, polarity)

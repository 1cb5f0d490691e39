"""A plate's size as PDF and PostScript state it."""

from rip.values import Plate


def size_pt(plate: Plate) -> tuple[float, float]:
    return plate.width_px * 72 / plate.dpi.x, plate.height_px * 72 / plate.dpi.y


def written(size: tuple[float, float]) -> str:
    """Both numbers, unrounded to far below a pixel, and never with an exponent, which PDF lacks."""
    return " ".join(f"{length:.8f}".rstrip("0").rstrip(".") for length in size)

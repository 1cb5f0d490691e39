"""The one file that imports Skia."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from rip.errors import MachineError
from rip.geometry.shape import Contour

try:
    import skia
except ImportError as error:
    raise MachineError(
        f"Compiling a screen needs Skia, which did not load ({error}). On Debian or Ubuntu, install the packages "
        "libegl1 and libgl1; on Fedora, libglvnd-egl and libglvnd-glx."
    ) from None


def fill(contours: Sequence[Contour], copies: Iterable[Sequence[float]], shape: tuple[int, int]) -> NDArray[np.bool_]:
    """The pixels whose centres lie in `contours`, by non-zero winding, drawn once at each offset in `copies`.

    Each copy is filled by itself, so where copies overlap they join, whichever way their contours turn.
    """
    pixels = np.zeros(shape, np.uint8)
    canvas = skia.Canvas(pixels, colorType=skia.kAlpha_8_ColorType, alphaType=skia.kPremul_AlphaType)
    paint = skia.Paint(AntiAlias=False, BlendMode=skia.BlendMode.kSrc)
    path = _path(contours)
    for x, y in copies:
        canvas.setMatrix(skia.Matrix.Translate(x, y))
        canvas.drawPath(path, paint)
    return pixels > 0


def _path(contours: Sequence[Contour]) -> skia.Path:
    path = skia.Path()
    path.setFillType(skia.PathFillType.kWinding)
    for contour in contours:
        path.moveTo(*contour[0, 0].tolist())
        for controls in contour[:, 1:].reshape(-1, 6).tolist():
            path.cubicTo(*controls)
        path.close()
    return path

import numpy as np

import rip


def layer(ink, **options):
    """Of a picture 100 mm wide."""
    return rip.stipple(1 - np.asarray(ink, float), width="100mm", **options).drawing.layers[0]


def inked(ink, **options):
    return rip.stipple(1 - np.asarray(ink, float), "a.pbm", width="100mm", **options).separations[0].plate.to_array()

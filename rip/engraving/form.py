"""A guess at the form in a picture: what is subject and what is ground, and how high the subject stands.

The ground is whatever can be reached from the top and the upper sides without crossing an edge. The subject is blown
up like a cushion inside its outline, and its shading adds the smaller hills. Lengths here are in the survey's pixels.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import fft, ndimage, sparse
from scipy.sparse.csgraph import dijkstra
from scipy.sparse.linalg import splu

from rip.engraving.grid import Numbers

SURVEY_SIDE_PX = 170  # of a square as large as the survey
_OPEN_SIDES = 0.6  # from the top, since a sitter's shoulders run off the sides below that
_GRAIN = 0.005  # a slope of tone, for each pixel, that is no edge
_NEAREST_SUBJECT, _SURE_SUBJECT = 0.02, 0.08  # the edges that have been crossed, as a change of tone
_GROUND_PULL, _BORDER_PULL = 0.5, 0.01  # on the cushion, towards the page
_WIDEST_CUSHION_PX, _CUSHION_FOOT_PX = 55, 8
_CUSHION_HEIGHT = 0.62  # of a round one's
_OUTLINE = 0.04  # a slope of tone this steep is one thing in front of another, and not shading
_WIDEST_HILL_PX, _HILLS_PX = 25, 30  # and their height, for the whole range of tones
_FINE_PX, _BROAD_PX, _FINE_SHARE = 2.2, 5.5, 0.4  # two blurs of the hills


class Form(NamedTuple):
    subject: Numbers  # from 0 on the ground to 1
    heights_px: Numbers


def find_form(ink: Numbers) -> Form:
    """`ink` is the survey: the picture, from 0 to 1, in about SURVEY_SIDE_PX squared pixels."""
    light = ndimage.gaussian_filter(1 - ink, 1)
    subject = _subject(light)
    if not subject.any():
        return Form(subject, subject)
    subject = ndimage.grey_erosion(subject, 5)  # the blur has moved the outline out
    cushion = _cushion(subject)
    hills = _hills(light) * (1 - np.exp(-cushion / 4))
    return Form(subject, np.maximum(_CUSHION_HEIGHT * cushion + hills, 0) * subject)


def integrated(across: Numbers, down: Numbers, reach_px: float = np.inf) -> Numbers:
    """The field whose differences are nearest to these. What is wider than `reach_px` is left out, as is its mean."""
    sources = np.diff(across, axis=1, prepend=0, append=0) + np.diff(down, axis=0, prepend=0, append=0)
    rows, columns = (2 * np.cos(np.pi * np.arange(each) / each) - 2 for each in sources.shape)
    gains = rows[:, None] + columns - 1 / reach_px**2
    gains[0, 0] = np.inf
    return np.asarray(fft.idctn(fft.dctn(sources) / gains))


def _neighbours(shape: tuple[int, ...]) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """Every pair of pixels that share a side."""
    numbers = np.arange(shape[0] * shape[1], dtype=np.int32).reshape(shape)
    return np.append(numbers[:, 1:], numbers[1:]), np.append(numbers[:, :-1], numbers[:-1])


def _subject(light: Numbers) -> Numbers:
    pairs, slopes = _neighbours(light.shape), np.hypot(*np.gradient(light)).ravel()
    costs = np.maximum((slopes[pairs[0]] + slopes[pairs[1]]) / 2 - _GRAIN, 0) + 1e-6
    is_open = np.zeros(light.shape, bool)
    is_open[0] = is_open[: round(_OPEN_SIDES * len(light)), [0, -1]] = True
    graph = sparse.csr_matrix((costs, pairs), shape=(light.size, light.size))
    crossed = dijkstra(graph, directed=False, indices=np.flatnonzero(is_open), min_only=True).reshape(light.shape)
    return np.asarray(np.clip((crossed - _NEAREST_SUBJECT) / (_SURE_SUBJECT - _NEAREST_SUBJECT), 0, 1))


def _cushion(subject: Numbers) -> Numbers:
    """A membrane under pressure is a paraboloid, whose root is a dome."""
    pulls = _GROUND_PULL * (1 - subject) ** 2 + 1 / _WIDEST_CUSHION_PX**2
    pulls[-1] += _BORDER_PULL
    pulls[:, [0, -1]] += _BORDER_PULL
    pairs = _neighbours(subject.shape)
    links = sparse.csr_matrix((np.ones(len(pairs[0])), pairs), shape=(subject.size, subject.size))
    links += links.T
    stiffness = sparse.diags(np.ravel(links.sum(axis=1)) + pulls.ravel()) - links
    membrane = splu(stiffness.tocsc(), permc_spec="MMD_AT_PLUS_A").solve(subject.ravel()).reshape(subject.shape)
    return np.asarray(np.hypot(np.sqrt(np.maximum(membrane, 0)), _CUSHION_FOOT_PX) - _CUSHION_FOOT_PX)


def _hills(light: Numbers) -> Numbers:
    slopes = (np.diff(light, axis=axis) for axis in (1, 0))
    across, down = (each / (1 + (each / _OUTLINE) ** 2) for each in slopes)
    shading = integrated(across, down, _WIDEST_HILL_PX)
    fine, broad = (ndimage.gaussian_filter(shading, each) for each in (_FINE_PX, _BROAD_PX))
    return np.asarray(_HILLS_PX * (_FINE_SHARE * fine + (1 - _FINE_SHARE) * broad))

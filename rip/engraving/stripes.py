"""Evenly spaced lines that follow any directions, as a woodcut's or guided ones do, and so fork where they must.

The energy is that of Knöppel, Crane, Pinkall and Schröder (2015): each node's phase should be what its neighbours
foretell. It is relaxed from coarse to fine, after Chermain and others (2023), which takes time in step with the page.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from rip import native
from rip.bands import spans
from rip.engraving.grid import CYCLE, Complex, Enlarged, NodeGrid, Numbers, Phases

FLOW_PX = 2  # to a pitch, in the picture that the flow is found from
MOST_FLOW_SIDE_PX = 700
_SLOPE_PX, _FLOW_BLUR_PX = 1.2, 4.5
_FADE_PX, _OUTLINE_PX = 4, 7  # of the survey
_STRONG_EDGES = 70  # the percentile of slopes above which they count almost alike
_FAINTEST_SLOPE = 0.002  # of tone, for each pixel: less is only the steps between levels
_GROUND_SLOPE = 0.008  # and on the ground, less is only grain
_PLAIN_PULL = 0.15  # towards the lines' own angle
_SWEEPS, _MOST_SWEEPS = 6, 128  # on the finest grid, and on any
_PULLS = np.rint(np.sin(2 * np.pi * (np.arange(8192) + 0.5) / 8192) * 1.4 * CYCLE / (8 * np.pi)).astype(np.int16)


def edge_flow(ink: NDArray[np.float32], subject: Numbers) -> Complex:
    """The normals of the picture's edges, squared so that opposite ones agree. They are shorter where edges are few."""
    across, down = (ndimage.gaussian_filter(ink, _SLOPE_PX, order) for order in ((0, 1), (1, 0)))
    squared = (across + 1j * down) ** 2
    strengths = np.abs(squared)
    strong = max(np.percentile(strengths, _STRONG_EDGES), _FAINTEST_SLOPE**2)
    # The subject's outline must not turn the lines outside it, or they would ring it like a halo.
    inside = np.clip(2 * ndimage.gaussian_filter(subject, _FADE_PX, mode="nearest") - 0.8, 0, 1) ** 3
    outside = 1 - np.minimum(3 * ndimage.grey_dilation(subject, 2 * _OUTLINE_PX + 1), 1)
    of_subject = ndimage.gaussian_filter(squared / (strengths + strong), _FLOW_BLUR_PX) * resized(inside, ink.shape)
    of_ground = squared * strengths / (strengths**2 + max(strong, _GROUND_SLOPE**2) ** 2) * resized(outside, ink.shape)
    flow = (of_subject + ndimage.gaussian_filter(of_ground, _FLOW_BLUR_PX)) / _PLAIN_PULL
    return np.asarray(flow * (1 + np.abs(flow)))  # so that clear edges are followed closely


def resized(field: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    return np.asarray(ndimage.zoom(field, np.divide(shape, field.shape), order=1, mode="nearest", grid_mode=True))


class Stripes:
    """`flow` is a coarse field of squared normals. `wave` is the cycles per millimetre of lines that are not turned."""

    def __init__(self, grid: NodeGrid, wave: complex, flow: Complex) -> None:
        self._wave = wave * grid.node_mm * CYCLE
        self._turns = Enlarged((flow / (wave / abs(wave)) ** 2).astype(np.complex64), grid)
        waves = np.empty((*grid.shape, 2), np.int16)
        for first, stop in spans(0, len(waves), 64):
            waves[first:stop] = self._waves(first, stop)
        self._phases = _relaxed(waves)

    def _waves(self, first: int, stop: int) -> NDArray[np.int16]:
        """Each node's steps of phase across and down. They are made again when needed, as they are large."""
        angles = np.angle(self._turns.rows(first, stop)) / 2 + np.float32(np.angle(self._wave))
        steps = np.stack([np.cos(angles), np.sin(angles)], axis=-1) * np.float32(abs(self._wave))
        return np.asarray(np.rint(steps), np.int16)

    def phases(self, first: int, stop: int, lift: Numbers | None = None) -> Phases:
        phases = self._phases[first:stop] | np.uint16(1)
        if lift is not None:
            phases += (lift * (CYCLE // 2)).astype(np.int32).astype(np.uint16) * np.uint16(2)
        steps = np.empty((2, *phases.shape), np.int32)
        native.kernels("engraving.stripe_kernels").find_steps(steps, phases, self._waves(first, stop), *phases.shape)
        return Phases(phases, steps)


def _relaxed(waves: NDArray[np.int16]) -> NDArray[np.uint16]:
    kernels = native.kernels("engraving.stripe_kernels")
    phases: NDArray[np.uint16] = np.zeros((1, 1), np.uint16)
    for level in range(max(waves.shape[:2]).bit_length(), -1, -1):
        own, coarse = np.ascontiguousarray(waves[:: 2**level, :: 2**level]), phases
        phases = np.empty(own.shape[:2], np.uint16)
        kernels.refine(phases, own, *phases.shape, level, coarse, coarse.shape[1])
        kernels.relax(phases, own, *phases.shape, level, min(_SWEEPS << level, _MOST_SWEEPS), _PULLS)
    return phases

"""The sizes that the halftoner's kernels work in, and that their callers make room for."""

WORD_PX = 64
GROUP_ROWS = 16  # that lie between the same two rows of the picture, and are made together
STRETCH_PX = 2048  # of those rows, at a time

PATCH_PX = 128  # the side of a curved mesh's largest boxes
JITTER_PX = 256  # the side of a table of the moves that a map gives its samples
JITTER_BLOCK_PX = 8  # the side of the blocks of samples that move together
DEALT_PX, HANDS = 32, 4  # a map takes this many pixels at a time, and deals them in turn to this many vectors

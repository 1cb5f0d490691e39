"""The sizes that the halftoner's kernels work in, and that their callers make room for."""

WORD_PX = 64
GROUP_ROWS = 16  # that lie between the same two rows of the picture, and are made together
STRETCH_PX = 2048  # of those rows, at a time

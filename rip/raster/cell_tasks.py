"""What the kernels of `--per-cell` can be asked to do, and the numbers that they share with their callers."""

ADD = 0  # each cell's levels, to its total
DOTS = 1  # paint each cell with its tone
HOLES = 2  # paint the holes where they show
DRAWINGS = 3  # paint each cell's zones
STEADY = 4  # take the grain out of each cell whose tone is not 0

COUNT_BITS = 28  # a cell's total holds its pixels in these, and the sum of their levels above them
ON_PAGE = 256  # is added to the tone of a cell that has any pixels
GOLDEN_STEP = 40503  # 2**16 over the golden ratio, whose multiples spread evenly
BLOCK_PX = 32  # a stencil is a whole number of these wide
BATCH_CELLS = 128  # small cells are taken in whole rows, until there are this many
LISTED_NUMBERS = 8  # that a batch has for each cell

# Where each of a stencil's facts is. `stencil_kernels` says what they are.
MOST_TIES = 48
PIXELS, IS_PLAIN, TIE_COUNT, TIES = range(4)
RUNS = TIES + MOST_TIES

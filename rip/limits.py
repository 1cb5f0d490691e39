"""The largest jobs accepted. Each is checked before the memory for it is asked for."""

SOURCE_PIXELS = 2**31
PLATE_SIDE_PX = 2**19  # 5.2 m at 2540 dpi
MIN_DPI = 1
MAX_DPI = 100_000
THREADS = 256
SHEETS = 200
LINE_POINTS = 20_000_000
TOUR_DOTS = 1_000_000
TILES = 200_000
DOTS = 10_000_000
STRUCTURED_DOTS = 1_000_000  # by the methods that work on a grid, or from a scan
SHAPE_CORNERS = 12_000_000  # in all of a drawing's shapes
DOT_PX = 1000
LEAST_DOT_PX = 2000  # in area
PAGE_CELLS = 2**27  # with --per-cell

MIN_CELL_PX = 2.5  # a smaller cell cannot hold both a dot and the gap to the next
TILE_PIXELS = 2**25
ENLARGED_TILE_PIXELS = 2**22  # a larger one takes longer to compile than finer outlines are worth
TILE_TOGGLES = 2**28  # one byte each

OUTLINE_CELLS = 250_000  # in all of a page's inks
OUTLINE_RUNS = 2**25  # of ink along the rows of the plate that is traced

BATCH_BYTES = 64 * 2**20
UPLOAD_BYTES = 256 * 2**20
STROKE_POINTS = 200_000  # in all of a drawing's edits

DESIGN_BYTES = 4 * 2**20
DESIGN_KEYS = 256
DESIGN_SEGMENTS = 20_000
KEY_REACH_CELLS = 4  # how far from the cell's corner a key's control points may lie
GRID_CELLS = 16  # along either side of a tile of several shapes
CELL_ASPECT = 8
MAPPED_TILE_CELLS = 100  # along either side of a design's [map]
TEXT_CHARACTERS = 20_000

GUILLOCHE_ELEMENTS = 100
GUILLOCHE_BANDS = 64  # in one pattern
GUILLOCHE_STRANDS = 500  # in one ply
GUILLOCHE_LOBES = 1000
GUILLOCHE_WAVES = 20_000  # along one strand
GUILLOCHE_LETTERS = 100_000

INKS = 16
INKS_TO_PICK_FROM = 100
PDF_OPERATIONS = 20_000_000  # on one page, counting each use of a form

SVG_BYTES = 32 * 2**20  # Illustrator keeps its own copy of the artwork in the file
SVG_ELEMENTS = 50_000

"""The columns of a table of contours, which kernels and plain Python share. All are in pixels."""

EDGE, ROW = 0, 1  # its first edge, which is even round ink and odd round a hole
PARENT = 2  # the contour that holds it, or -1
LENGTH = 3  # along the sides of pixels
AREA = 4  # negative for a hole
CENTRE = 5  # x and y
EXTENTS = 7  # from the centre: left, top, right and bottom, and then each way along both diagonals
COLUMNS = 15

PAD = 32  # a ring of points has this many more before its start and after its second turn

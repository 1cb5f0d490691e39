"""Guilloche: patterns of fine woven lines, with lettering, laid out on a page.

A `design` is read from a file, or made from the flags. `seeds` fills in the bands of any pattern that has none,
`weaving` lays each band's strands between the two curves of its `frames`, and `layout` gathers them by ink.
Points are complex numbers: x + iy, in millimetres from the top left.
"""

"""Smooth maps of the plane, which bend a screen's grid.

Points are complex numbers, in millimetres from the page's top left corner, with y up. `forward` takes a point of the
plain screen to where it shows; `inverse` takes a point of the page to the part of the plain screen that shows there.
"""

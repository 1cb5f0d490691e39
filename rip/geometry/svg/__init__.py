"""SVG files as editors export them, reduced to contours.

The passes: `document` parses the XML and the CSS, `marks` lists what is painted, and `ink` decides what of that inks.
"""

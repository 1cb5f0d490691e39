"""From a Plate to its outlines, in Bézier curves."""

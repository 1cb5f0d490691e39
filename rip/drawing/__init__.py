"""From ink to a Drawing, one method a file; and from a Drawing back to pixels."""

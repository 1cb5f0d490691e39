"""Shapes in definition space, where the cell is the unit square and y runs down."""

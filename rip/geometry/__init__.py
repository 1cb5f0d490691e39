"""Shapes in definition space, where a cell is 1 wide and y runs down."""

"""Engraving: lines that follow a picture's form, and swell with its tone.

Two families of lines are laid out as phases on a grid (`sweeps` or `stripes`), traced (`contours`), divided into beats
where they cross (`beats`), cut to the tone (`burin` or `pen`), and painted (`plate`).
"""

"""Preparing a picture for any method: its crop, its tones, its sharpness and its mask.

A Source does the first three before it separates colours into inks, and places the mask. Masking is a Pass.
"""

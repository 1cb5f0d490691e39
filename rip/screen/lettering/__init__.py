"""Screens made of text, whose letters carry the tone by their weight."""

"""From a picture, as people have it, to an Ink map."""

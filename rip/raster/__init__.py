"""From an Ink map to a Plate."""

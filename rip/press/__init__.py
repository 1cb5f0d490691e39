"""From artwork to a set of plates: inks, sheets, marks, presets and previews."""

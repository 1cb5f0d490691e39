"""The list of fonts that the page offers."""

from functools import cache

from rip.screen.lettering.font_finder import faces_in, font_files


@cache
def installed_fonts() -> dict[str, list[str]]:
    """Each installed family's styles, with the most regular first. It opens every font, so it is worked out once."""
    distances: dict[str, dict[str, float]] = {}
    for path in font_files():
        for _, family, style, distance in faces_in(path):
            if family and not family.startswith("."):  # macOS hides its own so
                distances.setdefault(family, {}).setdefault(style, distance)
    return {
        family: sorted(distances[family], key=distances[family].__getitem__)
        for family in sorted(distances, key=str.casefold)
    }

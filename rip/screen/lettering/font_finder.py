"""Finding a font: a file, the bundled one, or an installed family by its name."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from rip.errors import InputError, shown
from rip.files import folders
from rip.files.cache import memoized
from rip.files.reading import PathLike

BUNDLED = "Inter"
_SUFFIXES = (".ttf", ".otf", ".ttc", ".otc", ".woff", ".woff2")


class Face(NamedTuple):
    path: Path
    number: int  # within a collection
    axes: dict[str, float]


def find_font(font: PathLike | None) -> Face:
    name = BUNDLED if font is None else os.fspath(font)
    if _key(name) == _key(BUNDLED):
        return Face(folders.bundled("fonts") / f"{BUNDLED}.ttf", 0, {})
    file, number = name, 0
    if not os.path.exists(name) and (match := re.fullmatch(r"(.+)#(\d{1,4})", name)):  # noqa: PTH110
        file, number = match[1], int(match[2])
    if os.path.isfile(file) or file.lower().endswith(_SUFFIXES) or os.sep in file:  # noqa: PTH113
        return Face(Path(file), number, {})
    return memoized(("family", name), lambda: _installed(name), lambda _: 0)


def installed_with(characters: str) -> list[Face]:
    """The installed fonts that have any of `characters`. Those with most come first, and then the most regular."""
    import uharfbuzz

    def count(path: Path, number: int) -> int:
        with suppress(Exception):  # one damaged font must not hide the rest
            font = uharfbuzz.Font(uharfbuzz.Face(uharfbuzz.Blob.from_file_path(path), number))
            has_outlines = {"glyf", "CFF ", "CFF2"} & set(font.face.table_tags)
            return sum(bool(font.get_nominal_glyph(ord(each))) for each in characters) if has_outlines else 0
        return 0

    ranked = [
        ((-found, not path.is_relative_to(_folders()[0]), distance, str(path), face.number), face)
        for path in font_files()
        if count(path, 0)
        for face, _, _, distance in faces_in(path)
        if not face.axes and (found := count(path, face.number))
    ]
    return [face for _, face in sorted(dict(ranked).items())]


def font_files() -> list[Path]:
    return [path for folder in _folders() for path in sorted(folder.rglob("*")) if path.suffix.lower() in _SUFFIXES]


def is_installed(path: Path) -> bool:
    return path.suffix.lower() in _SUFFIXES and ".." not in path.parts and any(map(path.is_relative_to, _folders()))


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", name).casefold()


def _installed(name: str) -> Face:
    """A family's name alone means its regular style or, failing that, the nearest to it."""
    wanted, known = _key(name), set()
    family: list[tuple[float, int, Face]] = []
    files = font_files()
    # A font's file is usually named after it, so most need not be opened.
    files.sort(key=lambda path: -len(os.path.commonprefix([_key(path.stem), wanted])))  # noqa: RUF071
    for face, family_name, style, distance in (each for path in files for each in faces_in(path)):
        if wanted == _key(family_name + style) or (wanted == _key(family_name) and distance == 0):
            return face
        if wanted == _key(family_name):
            family.append((distance, len(family), face))
        known |= {family_name, f"{family_name} {style}"}
    if family:
        return min(family)[2]
    from difflib import get_close_matches

    nearest = get_close_matches(name.title(), sorted(known), n=1)
    mend = f"Did you mean '{nearest[0]}'?" if nearest else "Give the font's file."
    raise InputError(f"There is no font file or installed family called {shown(name)}. {mend}")


def _folders() -> list[Path]:
    home, environment = Path(os.path.expanduser("~")), os.environ  # noqa: PTH111
    if sys.platform == "win32":
        places = [Path(environment.get("LOCALAPPDATA", home), "Microsoft/Windows"), Path(environment["WINDIR"])]
        return [folders.bundled("fonts"), *(each / "Fonts" for each in places)]
    shared = [environment.get("XDG_DATA_HOME") or home / ".local/share"]
    shared += (environment.get("XDG_DATA_DIRS") or "/usr/local/share:/usr/share").split(":")
    on_a_mac = [Path(each, "Library/Fonts") for each in (home, "/", "/System")]
    return [folders.bundled("fonts"), home / ".fonts", *(Path(each, "fonts") for each in shared), *on_a_mac]


def faces_in(path: Path) -> list[tuple[Face, str, str, float]]:
    """Each face in a file, with its family, its style, and how far that is from regular."""
    from fontTools.ttLib import TTCollection, TTFont

    with suppress(Exception), path.open("rb") as stream:  # one damaged font must not hide the rest
        collection = stream.read(4) == b"ttcf"
        stream.seek(0)
        fonts = TTCollection(stream, lazy=True).fonts if collection else [TTFont(stream, lazy=True)]
        return [each for number, font in enumerate(fonts) for each in _styles(font, Face(path, number, {}))]
    return []


def _styles(font: Any, face: Face) -> Iterator[tuple[Face, str, str, float]]:
    names, style = font["name"], font["name"].getBestSubFamilyName() or ""
    metrics = font["OS/2"] if "OS/2" in font else None  # noqa: SIM401
    distance = 0
    if metrics:
        distance = (
            abs(metrics.usWeightClass - 400) + 200 * abs(metrics.usWidthClass - 5) + 999 * (metrics.fsSelection & 1)
        )
    families = {names.getBestFamilyName() or "", *(str(each) for each in names.names if each.nameID == 16)}
    for family in sorted(families):
        yield face, family, style, distance
        for instance in font["fvar"].instances if "fvar" in font else ():
            named = names.getDebugName(instance.subfamilyNameID) or ""
            yield face._replace(axes=dict(instance.coordinates)), family, named, 0 if named == "Regular" else 9999

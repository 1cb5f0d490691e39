"""A design as plain lists and numbers, for an editor; and the design file that such a table stands for."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import tomli_w

from rip import units
from rip.errors import InputError, shown, within
from rip.files.toml_tables import Table, pair
from rip.screen.design import EVEN, KINDS, TONES, Design
from rip.screen.drawn.settings import STYLES
from rip.screen.source import FORMAT


def editable(design: Design | None) -> Table:
    """A contour is its points in order: a node, its two control points, the next node, and so on round."""
    if design is None or len(design.motifs) > 1 or design.map:
        raise InputError(
            "Only a design of one shape has keys to edit: not text, thresholds, a grid of shapes or a [map]."
        )
    keys = [
        {
            "ink": round(key.ink, 4),
            "paint": "paper" if key.shape.paper else "ink",
            "weight": round(key.shape.weight, 6),
            "ease": [list(point) for point in key.ease],
            "contours": [each[:, :3].reshape(-1, 2).round(6).tolist() for each in key.shape.contours],
        }
        for key in design.motifs[0]
        if key.shape.contours
    ]
    settings: Table = {"name": design.name, "kind": design.kind, "tone": design.tone, "per-cell": design.per_cell}
    if design.style in ("keyline", "frame"):
        settings["shadows"] = design.style
    return {**settings, **design.layout._asdict(), "keys": keys}


def design_file(table: Any) -> bytes:
    """The design file for a table such as `editable` gives, which may have come back changed in any way."""
    try:
        design: Table = {
            "name": str(table["name"]),
            "kind": units.choice(table["kind"], "kind", KINDS),
            "tone": units.choice(table["tone"], "tone", TONES),
            "repeat": "brick" if table["staggered"] else "grid",
            "aspect": units.positive(table["aspect"], "aspect"),
            "key": [_key(number, key) for number, key in enumerate(table["keys"], 1)],
        }
        design |= {"per-cell": True} if table.get("per-cell") else {}
        if table.get("shadows") and len(table["keys"]) == 1:  # it is a drawing, until it is given more keys
            del design["aspect"], design["key"]
            design |= {
                "shadows": units.choice(table["shadows"], "shadows", STYLES),
                "path": _key(1, table["keys"][0])["path"],
            }
    except InputError:
        raise
    except (LookupError, TypeError, ValueError):
        raise InputError(f"{shown(table)} is not a design.") from None
    return write_design(design)


def write_design(settings: Mapping[str, object]) -> bytes:
    """As TOML, with the format's version. Half of a surrogate pair, which a browser may send, becomes '?'."""
    return tomli_w.dumps({"format": FORMAT, **settings}).encode(errors="replace")


def _key(number: int, key: Table) -> Table:
    with within(f"key {number}"):
        written: Table = {
            "ink": units.finite(key["ink"], "ink"),
            "paint": units.choice(key["paint"], "paint", ("ink", "paper")),
        }
        if key["weight"]:
            written["weight"] = units.finite(key["weight"], "weight")
        if (ease := tuple(pair(point, "each point of ease") for point in key["ease"])) != EVEN:
            written["ease"] = ease
    return written | {"path": " ".join(_subpath(contour) for contour in key["contours"])}


def _subpath(contour: object) -> str:
    segments = np.array(contour, float).reshape(-1, 3, 2)
    first, *rest = (f"{x:.7g} {y:.7g}" for x, y in segments.reshape(-1, 2).tolist())
    return f"M{first} C{' '.join([*rest, first])} Z"

from pathlib import Path

import tomli_w

import rip
from rip.jobs.guilloche import draw_guilloche
from rip.options import GuillocheOptions


def design(*elements, **settings):
    """Writes a design file, by default 40 mm square."""
    table = {"format": 1, "width": "40mm", "height": "40mm", **settings, "element": list(elements)}
    Path("design.toml").write_text(tomli_w.dumps(table), encoding="utf-8")
    return Path("design.toml")


def drawn(path, ink=0, **options):
    """One plate, by default at 20 pixels to the millimetre."""
    return rip.guilloche(design=path, **{"dpi": 508} | options).separations[ink].plate.to_array()


def strands_of(path, **options):
    coats = draw_guilloche(GuillocheOptions(design=path, **options)).linework.coats
    return [strand for own in coats.values() for coat in own for strand in coat.strands]

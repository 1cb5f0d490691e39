"""What several tests share: the outside judges, and small ways to make inputs."""

import functools
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageOps
from scipy import ndimage

import rip
from rip import native
from rip.files.saving import AtomicWrites
from rip.image.opening import open_source
from rip.jobs.inks import choose_inks
from rip.options import PlateOptions
from rip.options.sheet import WriteOptions
from rip.raster import compose
from rip.units import Resolution
from rip.values import BLACK
from rip.writers import LabelledPlate, write_plates

ROOT = Path(__file__).parent.parent
RIP = [sys.executable, "-m", "rip"]

# Other people's files, which the project does not ship.
SAMPLES = Path(os.environ.get("RIP_SAMPLES", ROOT.parent / "shared" / "samples"))


def samples(*patterns):
    found = sorted(path for pattern in patterns for path in SAMPLES.glob(pattern))
    absent = pytest.param(None, marks=pytest.mark.skip(reason="no sample files: set RIP_SAMPLES to their folder"))
    return [pytest.param(path, id=path.name) for path in found] or [absent]


def sample(name):
    if not (SAMPLES / name).exists():
        pytest.skip("no sample files: set RIP_SAMPLES to their folder")
    return SAMPLES / name


def judge(program, *arguments):
    """Runs an outside program, which must succeed without a complaint. Returns what it printed."""
    assert shutil.which(program), f"{program} is missing: 'make test' installs it"
    done = subprocess.run([program, *map(str, arguments)], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    return done.stdout


def command(*arguments, **how):
    done = subprocess.run([*RIP, *map(str, arguments)], capture_output=True, **how)
    # Whether a job is the first to want a kernel depends on the order of the tests.
    done.stderr = done.stderr.decode().replace(f"{native.WHY_SLOW}\n", "")
    assert "Traceback" not in done.stderr
    return done


def bits(path):
    """A 1-bit file as Pillow reads it. True is ink."""
    with Image.open(path) as image:
        assert image.mode == "1"
        return ~np.asarray(image)


def libtiff_bits(path):
    judge("tiffcp", "-c", "none", path, "by-libtiff.tif")
    return bits("by-libtiff.tif")


def ghostscript_bits(path, dpi):
    judge("gs", "-q", "-dSAFER", "-dEPSCrop", "-sDEVICE=pbmraw", f"-r{dpi}", "-o", "by-gs.pbm", path)
    return bits("by-gs.pbm")


def plate_of(pixels, dpi=(600, 600)):
    return compose.plate_of(pixels, Resolution(*dpi))


def write_plate(plate, path, **options):
    with AtomicWrites() as writes:
        write_plates([LabelledPlate(plate)], [path], WriteOptions(**options).write_settings, writes)


def page_of(image, **options):
    parsed, source = PlateOptions(**options), open_source(image)
    return source.page(
        1, parsed.page_request(choose_inks(source, [1], parsed).read, parsed.dpi or Resolution(600, 600))
    )


def placed(image, **options):
    """The ink map, and what set its size."""
    page = page_of(image, **options)
    return page.maps[BLACK], str(page.placement)


def ink_of(image, **options):
    """From 0 to 1."""
    ink, _ = placed(image, **options)
    return ink.ink[:] / ink.solid


def design(*keys, **settings):
    """Writes a design file. Each key is a dict; Python's lists and strings read as TOML."""
    lines = [f"{name} = {value!r}" for name, value in settings.items()]
    for key in keys:
        lines += ["[[key]]", *(f"{name} = {value!r}" for name, value in key.items())]
    Path("design.toml").write_text("\n".join(lines) + "\n", encoding="utf-8")
    return Path("design.toml")


def svg(body, name="art.svg", root='viewBox="0 0 100 100"'):
    spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    Path(name).write_text(f"<svg {spaces} {root}>{body}</svg>", encoding="utf-8")
    return Path(name)


def pieces(ink):
    """How many separate shapes there are, and how many holes in them. Specks are not counted."""

    def count(marked, touching):
        return int(np.count_nonzero(np.bincount(ndimage.label(marked, touching)[0].ravel())[1:] > 3))

    return count(ink, np.ones((3, 3))), count(np.pad(~ink, 1, constant_values=True), None) - 1


def least_piece(ink):
    """The pixels in the smallest dot or hole that the edge does not cut."""
    least = ink.size
    for marked in (ink, ~ink):
        numbers = ndimage.label(marked)[0]
        cut = np.concatenate([[0], numbers[0], numbers[-1], numbers[:, 0], numbers[:, -1]])
        least = np.delete(np.bincount(numbers.ravel()), cut).min(initial=least)
    return least


def likeness(a, b):
    """The overlap of two shapes over their union, once each is cropped to itself and brought to one size."""

    def standard(ink):
        image = Image.fromarray(ink)
        image = image.crop(image.getbbox()).convert("L")
        return np.asarray(ImageOps.pad(image, (200, 200))) > 127

    a, b = standard(a), standard(b)
    return (a & b).sum() / (a | b).sum()


def cell(path, level, size=100, **options):
    """One cell of a design, upright and `size` pixels wide."""
    return rip.compile(path, dpi=size * 10, lpi=10, angle=0, **options).tint(level, size, size)


def largest_step(screen, last_level=215):
    """The most of the page that changes from one level to the next.

    In the deepest shadows a keyline moves by its own width, which changes all of it and is no jump to the eye.
    """
    return np.bincount(screen.toggles)[: last_level + 1].max() / screen.counts.size


def thinner_than(ink, width):
    """The share of the page that is `ink` but that a round pen of `width` cannot reach."""
    y, x = np.ogrid[-width : width + 1, -width : width + 1]
    pen = np.hypot(x, y) <= (width - 1) / 2
    return (ink & ~ndimage.binary_dilation(ndimage.binary_opening(ink, pen), np.ones((3, 3))))[20:-20, 20:-20].mean()


def centres(size=100):
    """x and y of a cell's pixels, from 0 to 1."""
    return np.meshgrid(*[(np.arange(size) + 0.5) / size] * 2)


def refused(*words):
    """The block must raise an InputError that has all of `words`."""
    return pytest.raises(rip.InputError, check=lambda error: all(word in str(error) for word in words))


@functools.cache
def ghostscript_profile(name="default_cmyk.icc"):
    """One of the ICC profiles that Ghostscript ships."""
    program = Path(shutil.which("gs")).resolve()
    shares = [program.parent.parent / "share" / each for each in ("color/icc/ghostscript", "ghostscript")]
    found = [path for share in shares for path in share.rglob(name)]
    assert found, f"Ghostscript's {name} is missing: 'make test' installs it"
    return found[0]

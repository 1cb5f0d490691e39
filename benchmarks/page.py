"""The benchmark job: a photograph on A2 at 300 ppi, screened at 2400 dpi, 150 lpi and 45 degrees."""

import argparse
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path

from measure import RIP, Job, peer
from PIL import Image

WIDTH_PX, HEIGHT_PX = 4960, 7016
GRID = ["--dpi", "2400", "--lpi", "150", "--angle", "45"]


def arguments(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    bundled = Path(__file__).parent.parent / "photos" / "astronaut.png"
    parser.add_argument("photo", nargs="?", type=Path, default=bundled, help="any photograph")
    parser.add_argument("--rounds", type=int, default=3)
    return parser


@contextmanager
def workshop(photo: Path) -> Iterator[None]:
    """Works in a new folder that holds the photograph as page.tif, page.pdf and smooth.pdf, with its own cache."""
    gray = Image.open(photo).convert("L").resize((WIDTH_PX, HEIGHT_PX), Image.Resampling.LANCZOS)
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        os.environ["RIP_CACHE_DIR"] = "cache"
        gray.save("page.tif", dpi=(300, 300))
        Path("page.pdf").write_bytes(pdf(gray))
        Path("smooth.pdf").write_bytes(pdf(gray, b"true"))
        yield


def halftone(output: str, *more: str) -> Job:
    return Job([RIP, "halftone", "page.tif", "--screen", "turning-star", *GRID, "-o", output, *more])


def first_compile(design: str, *options: str) -> Job:
    command = ["env", "RIP_CACHE_DIR=empty", RIP, "compile", design, *options, "-o", "out.screen"]
    return Job(command, before=lambda: shutil.rmtree("empty", ignore_errors=True))


def ghostscript(device: str, document: str = "page.pdf") -> Job:
    return peer("gs", "-q", f"-sDEVICE={device}", "-r2400", "-dDITHERPPI=150", "-o", "out.gs", document)


def pdf(image: Image.Image, interpolate: bytes = b"false", over_it: bytes = b"") -> bytes:
    """`over_it` is more content for the page, which may set text in the font /F."""
    pixels, space = image.tobytes(), b"CMYK" if image.mode == "CMYK" else b"Gray"
    size = image.width * 72 / 300, image.height * 72 / 300
    content = b"q %.2f 0 0 %.2f 0 0 cm /Photo Do Q " % size + over_it
    objects = [
        b"<< /Type /Catalog /Pages 2 0 R >>",
        b"<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
        b"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 %.2f %.2f] /Contents 4 0 R " % size
        + b"/Resources << /XObject << /Photo 5 0 R >> "
        + b"/Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Times-Bold >> >> >> >>",
        b"<< /Length %d >>\nstream\n%s\nendstream" % (len(content), content),
        b"<< /Type /XObject /Subtype /Image /Width %d /Height %d /ColorSpace /Device%s " % (*image.size, space)
        + b"/BitsPerComponent 8 /Interpolate %s /Length %d >>\nstream\n%s\nendstream"
        % (interpolate, len(pixels), pixels),
    ]
    file, table = b"%PDF-1.3\n", b"xref\n0 6\n0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        table += b"%010d 00000 n \n" % len(file)
        file += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    return file + table + b"trailer\n<< /Size 6 /Root 1 0 R >>\nstartxref\n%d\n%%%%EOF\n" % len(file)

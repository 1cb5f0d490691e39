"""From a Plate to a file, in the format that the file's extension names."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

from rip.errors import InputError, MachineError
from rip.options import WriteOptions
from rip.saving import whole_file
from rip.values import Plate
from rip.writers import pbm, pdf, png, postscript, tiff
from rip.writers.feed import Feed

STANDARD_OUTPUT = Path("-")

Writer = Callable[[Feed, BinaryIO, WriteOptions], None]
WRITERS: dict[str, Writer] = {
    ".tif": tiff.write,
    ".tiff": tiff.write,
    ".pbm": pbm.write,
    ".png": png.write,
    ".pdf": pdf.write,
    ".ps": postscript.write,
}


def writer_for(path: Path, options: WriteOptions) -> Writer:
    """Also checks that the options suit the format, so call it before any long work."""
    if path == STANDARD_OUTPUT and sys.stdout.isatty():
        raise InputError("-o - writes a binary PBM, which a terminal cannot show. Send it to a file or a pipe.")
    writer = pbm.write if path == STANDARD_OUTPUT else WRITERS.get(path.suffix.lower())
    if writer is None:
        problem = f"rip cannot write '{path.suffix}' files" if path.suffix else "the name has no extension"
        raise InputError(f"{path}: {problem}. End the name with one of {', '.join(WRITERS)}.")
    if writer is not tiff.write and (options.compression is not None or options.rows_per_strip is not None):
        raise InputError(f"{path}: --compression and --rows-per-strip are for TIFF. Drop them, or write a .tif.")
    return writer


def write_plate(plate: Plate, path: Path, options: WriteOptions) -> float:
    """Returns the share of the plate that inks."""
    writer, feed = writer_for(path, options), Feed(plate, options.threads)
    if path == STANDARD_OUTPUT:
        try:
            sys.stdout.flush()
            # A buffer of our own, since Python's may be switched off, and a bare write to a pipe can stop short.
            with open(sys.stdout.fileno(), "wb", closefd=False) as stream:
                writer(feed, stream, options)
        except OSError as error:
            raise MachineError(f"Writing to standard output failed ({error.strerror or error}).") from None
    else:
        with whole_file(path) as file:
            writer(feed, file, options)
    return feed.inked_px / (plate.width_px * plate.height_px)

"""A picture of a gigapixel, as a TIFF and as a PNG, screened at 2400 dpi: the time and the peak memory."""

import argparse
import os
import struct
import tempfile
import zlib
from contextlib import chdir
from pathlib import Path

import numpy as np
import tifffile
from measure import RIP, Job
from PIL import Image

PHOTO_PX, REPEATS, BAND_ROWS = 4096, 8, 256
SIDE_PX = PHOTO_PX * REPEATS
ZLIB_HEADER = b"\x78\x01"
PHOTO = Path(__file__).parent.parent / "photos" / "astronaut.png"


def bands(photo: Path) -> list[np.ndarray]:
    """The photograph in gray, repeated across. These bands are repeated down the picture, so each is coded once."""
    square = np.asarray(Image.open(photo).convert("L").resize((PHOTO_PX, PHOTO_PX), Image.Resampling.LANCZOS))
    return np.vsplit(np.tile(square, REPEATS), PHOTO_PX // BAND_ROWS)


def write_plain_tiff(path: Path, photo: Path) -> None:
    strips = [band.tobytes() for band in bands(photo)] * REPEATS
    tifffile.imwrite(path, iter(strips), shape=(SIDE_PX, SIDE_PX), dtype=np.uint8, rowsperstrip=SIDE_PX)


def differences(rows: np.ndarray) -> np.ndarray:
    return np.diff(rows, prepend=np.uint8(0))


def write_tiled_tiff(path: Path, photo: Path) -> None:
    tiles = []
    for band in bands(photo):
        squares = np.hsplit(band[:, :PHOTO_PX], PHOTO_PX // BAND_ROWS)
        tiles += [zlib.compress(differences(each).tobytes(), 1) for each in squares] * REPEATS
    layout = {"shape": (SIDE_PX, SIDE_PX), "dtype": np.uint8, "tile": (BAND_ROWS, BAND_ROWS)}
    tifffile.imwrite(path, iter(tiles * REPEATS), compression="zlib", predictor=True, **layout)


def write_png(path: Path, photo: Path) -> None:
    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    filtered = [np.insert(differences(band), 0, 1, axis=1).tobytes() for band in bands(photo)]  # 1 is for differences
    coder, checksum = zlib.compressobj(1, wbits=-zlib.MAX_WBITS, strategy=zlib.Z_RLE), 1
    coded = [chunk(b"IDAT", coder.compress(rows) + coder.flush(zlib.Z_FULL_FLUSH)) for rows in filtered]
    with path.open("wb") as file:
        file.write(b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">IIBBBBB", SIDE_PX, SIDE_PX, 8, 0, 0, 0, 0)))
        file.write(chunk(b"IDAT", ZLIB_HEADER))
        file.writelines(coded * REPEATS)
        for rows in filtered * REPEATS:
            checksum = zlib.adler32(rows, checksum)
        file.write(chunk(b"IDAT", coder.flush() + struct.pack(">I", checksum)) + chunk(b"IEND", b""))


def halftone(image: str, width: str, *more: str) -> Job:
    return Job([RIP, "halftone", image, "--dpi", "2400", "--lpi", "150", "--width", width, "-o", "out.tif", *more])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photo", nargs="?", type=Path, default=PHOTO, help="any photograph")
    photo = parser.parse_args().photo.resolve()
    pictures = {"Uncompressed TIFF": write_plain_tiff, "TIFF in deflated tiles": write_tiled_tiff, "PNG": write_png}
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        os.environ["RIP_CACHE_DIR"] = "cache"
        halftone(str(photo), "50mm").run()  # compiles the screen
        print(f"| {SIDE_PX} x {SIDE_PX} gray, 500 mm wide | One run | Peak memory |\n|---|---|---|")
        for name, write in pictures.items():
            write(Path("picture"), photo)
            jobs = {name: halftone("picture", "500mm")}
            if write is write_plain_tiff:
                jobs[f"{name}, turned"] = halftone("picture", "500mm", "--rotate", "90")
            for label, job in jobs.items():
                job.run()
                print(f"| {label} | {job.seconds:.1f} s | {job.peak_mb:.0f} MB |", flush=True)


if __name__ == "__main__":
    main()

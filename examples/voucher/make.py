"""Makes numbered specimen gift vouchers, with `rip batch`: python examples/voucher/make.py [COUNT [FOLDER]]."""

import csv
import hashlib
import subprocess
import sys
from pathlib import Path

import numpy as np
from PIL import Image

HERE = Path(__file__).resolve().parent
PORTRAIT = HERE.parents[1] / "photos" / "astronaut.png"
SECRET = "specimen"  # an issuer's would be long, random and private


def seed_for(serial: str) -> int:
    return int.from_bytes(hashlib.sha256(f"{SECRET} {serial}".encode()).digest()[:7])


def batch(listed: Path, columns: str, rows: list[list[object]], *flags: object) -> None:
    with listed.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([columns.split(), *rows])
    subprocess.run([sys.executable, "-m", "rip", "batch", listed, "--dpi", "2540", *map(str, flags)], check=True)


def draw_ground(folder: Path) -> None:
    """The heights of a ringed planet, to stand in relief, and the ground's tones. A pixel is 0.1 mm."""
    y, x = np.indices((900, 1800)) / 10
    place = (x - 99 + 1j * (y - 44)) * np.exp(0.24j)
    globe = np.sqrt(np.maximum(1 - np.abs(place / 11.5) ** 2, 0))
    out = np.hypot(place.real, 3.6 * place.imag)
    is_ring = (np.abs(out - 22.5) < 5.5) & (np.abs(out - 23.5) > 0.6) & ((place.imag > 0) | (globe == 0))
    Image.fromarray(np.uint8(255 * np.where(is_ring, np.maximum(globe, 0.2), globe))).save(folder / "heights.png")

    shaded = 0.37 + 0.14 * (place.real + place.imag) / 16
    ink = np.where(is_ring, 0.46, np.where(globe > 0, shaded, 0.13 + 0.15 * ((x - 99) / 80) ** 2))
    ink[602:708, 767:1213] = 0.45  # the panel
    Image.fromarray(np.uint8(255 * (1 - ink))).save(folder / "tones.png", dpi=(254, 254))


def main(count: str = "100", into: str = "output/vouchers") -> None:
    folder, serials = Path(into), [f"{number:06}" for number in range(1, int(count) + 1)]
    folder.mkdir(parents=True, exist_ok=True)
    draw_ground(folder)

    batch(
        folder / "portrait.csv",
        "command image output crop height mask levels max-tone",
        [["engrave", PORTRAIT, "parts/portrait.tif", "126,4,199,248", "51mm", "ellipse", "8,250,0.9", 93]],
        *("--pitch", "0.28mm", "--min-stroke", "25um", "--min-gap", "30um"),
    )
    batch(
        folder / "lathework.csv",
        "command output text seed",
        [["guilloche", f"parts/{each}.tif", each, seed_for(each)] for each in serials],
        *("--design", HERE / "lathework.toml"),
    )

    def voucher(serial: str) -> list[object]:
        files = "tones.png", f"{serial}.pdf", f"films/{serial}.tif", f"{serial}.png" if serial == serials[0] else ""
        placed = (
            f"parts/{serial}-navy.tif:ink=Navy=#16294d,knockout=0.45mm",
            f"parts/{serial}-red.tif:ink=Red=#b3261e,knockout=0.45mm",
            f"parts/{serial}-teal.tif:ink=Teal=#1f7a80",
            "parts/portrait.tif:ink=Navy,x=21.04mm,y=19.5mm",
        )
        return [*files, f"GIFT VOUCHER {serial}", seed_for(serial), *placed]

    batch(
        folder / "vouchers.csv",
        "image output decoder composite text seed place place place place",
        [voucher(each) for each in serials],
        *("--inks", "Gold=#c98f2b", "--mask", HERE / "ground.svg", "--letter-height", "0.4mm", "--spaces", "·"),
        *("--map", f"relief:image={folder / 'heights.png'},depth=4.5mm"),
        *("--region", f"{HERE / 'panel.svg'}:hide=VALID,lpi=130,map=keyed:length=12mm"),
    )


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Makes docs/start/gallery.md, and its pictures in docs/gallery."""

import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image, ImageChops, ImageDraw

import rip

ROOT = Path(__file__).parent.parent
PICTURES = ROOT / "docs" / "gallery"
PORTRAIT = (
    Image.open(ROOT / "photos" / "astronaut.png").crop((85, 0, 365, 280)).resize((840, 840), Image.Resampling.BICUBIC)
)
# Drawings have fewer tones and less detail than screens, so they get a closer view with more contrast.
FACE = PORTRAIT.crop((120, 30, 720, 630)).point(lambda value: min(round(255 * (value / 222) ** 1.5), 255))
SIDE, GAP = 360, 8
SHADOWS = ["turn", "inline", "swell", "reverse"]
MAPS = ["fisheye", "tan", "capacitor", "polar", "polar:spiral=30", "wave", "keyed", "z+0.25*sin(3*z)"]


def plate(image: Image.Image | np.ndarray, **options: object) -> Image.Image:
    return Image.fromarray(~rip.halftone(image, **options).plate.to_array()).convert("L")


def wedge(width_mm: float, aspect: float, **options: object) -> Image.Image:
    ramp = np.tile(np.linspace(1, 0, 1000), (round(1000 * aspect), 1))
    return plate(ramp, width=f"{width_mm}mm", **options)


def shrunk(image: Image.Image, width: int) -> Image.Image:
    return image.resize((width, round(width * image.height / image.width)), Image.Resampling.LANCZOS)


def detail(image: Image.Image, across: float = 0.405, down: float = 0.32) -> Image.Image:
    left, top = round(across * image.width), round(down * image.height)
    return image.crop((left, top, left + SIDE, top + SIDE))


def save(name: str, *rows: list[Image.Image], photograph: bool = False, colours: int = 256) -> str:
    """Sets the rows out in eight grays or a few colours, which keeps the file small. A photograph gets more colours.

    Returns the Markdown that shows it.
    """
    width = max(sum(each.width + GAP for each in row) for row in rows) - GAP
    sheet, y = Image.new("RGB", (width, sum(row[0].height + GAP for row in rows) - GAP), "white"), 0
    for row in rows:
        for number, each in enumerate(row):
            sheet.paste(each, (sum(before.width + GAP for before in row[:number]), y))
        y += row[0].height + GAP
    if photograph:
        paletted = sheet.quantize(colours, kmeans=2)
    elif np.ptp(sheet, axis=2).any():
        paletted = sheet.quantize(96, Image.Quantize.FASTOCTREE)
    else:
        paletted = sheet.convert("L").point(lambda value: round(value / 255 * 7)).convert("P")
        paletted.putpalette([round(index / 7 * 255) for index in range(8) for _ in "rgb"])
    paletted.save(PICTURES / f"{name}.png", optimize=True)
    return f"![{name}](../gallery/{name}.png)"


def piece(name: str, command: str, file: str, place: tuple[float, float], close_mm: float) -> list[str]:
    """Runs `command`, and shows its `file` whole, beside a detail that is centred on `place`."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "photos", folder, dirs_exist_ok=True)
        words = shlex.split(command.replace("\\\n", " "))
        subprocess.run([sys.executable, "-m", *words, "-q"], cwd=folder, check=True)
        if file.endswith(".svg"):
            subprocess.run(
                ["rsvg-convert", "-b", "white", "-d", "300", "-p", "300", "-o", "a.png", file], cwd=folder, check=True
            )
        Image.MAX_IMAGE_PIXELS = None
        image = Image.open(Path(folder) / ("a.png" if file.endswith(".svg") else file))
        reach = close_mm / 25.4 * image.info.get("dpi", (300,))[0] / 2
        x, y = np.multiply(place, image.size)
        height = round(min(540 * image.height / image.width, 440))
        whole = shrunk(image, round(height * image.width / image.height))
        close = shrunk(image.crop((x - reach, y - reach, x + reach, y + reach)), height)
    return [f"```sh\n{command}\n```", save(name, [whole, close], photograph=not file.endswith(".svg"))]


def finished() -> list[str]:
    poster = (
        "rip halftone coffee.png --screen blossom --cell 8mm --colour --ground black --sharpen 60 --width 60cm \\\n"
    )
    riso = (
        'rip halftone chelsea.png --text "CHELSEA THE CAT" --letter-height 4mm --colour \\\n'
        "    --levels auto --contrast 25 "
        '--inks "Federal Blue=#3d5588,Orange=#ff6c2f" \\\n'
    )
    valentine = (
        "rip halftone astronaut.png --crop 17%,0,54%,62% --levels auto --sharpen 100 --mask ellipse --feather 25mm \\\n"
    )
    return [
        "### A colour poster",
        *piece("poster", poster + "    -o poster.png", "poster.png", (0.4, 0.42), 80),
        "### A risograph print in two inks",
        "The PDF has a page for each drum, and this is their composite.",
        *piece(
            "risograph",
            riso + "    --preset risograph --turn-paper --fit -o drums.pdf --composite cat.png",
            "cat.png",
            (0.4, 0.42),
            62,
        ),
        "### Outlines",
        "This SVG is drawn by librsvg.",
        *piece(
            "outlines",
            valentine + '    --screen hearts --cell 4mm --max-tone 88 --inks "Red=#c8102e" --width 30cm -o hearts.svg',
            "hearts.svg",
            (0.43, 0.32),
            60,
        ),
    ]


def security() -> list[str]:
    Image.MAX_IMAGE_PIXELS = None
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([sys.executable, ROOT / "examples/voucher/make.py", "1", folder], check=True)
        voucher, film = (Image.open(f"{folder}/{each}").convert("RGB") for each in ("000001.png", "films/000001.tif"))

    def close(image: Image.Image, left_mm: float, top_mm: float, width_mm: float) -> Image.Image:
        box = np.array([left_mm, top_mm, left_mm + width_mm, top_mm + 0.55 * width_mm]) * 100
        return shrunk(image.crop(tuple(box)), 496)

    details = [close(voucher, 31, 34.5, 22), close(voucher, 136, 27, 22), close(voucher, 99, 34, 20)]
    details.append(close(ImageChops.multiply(voucher, film), 72, 49, 54))
    return [
        "### A gift voucher",
        "One of the 100 that [a short script](../guides/security.md) makes. Beneath it are the portrait, the rosette,\n"
        "the lettered ground in relief, and the hidden word under its film.",
        save("voucher", [shrunk(voucher, 1000)], details[:2], details[2:]),
        *engravings(),
    ]


def engravings() -> list[str]:
    photo, guides = ROOT / "photos/astronaut.png", ROOT / "docs/guides/astronaut-guides.svg"

    def engraved(**options: object) -> Image.Image:
        made = rip.engrave(photo, crop="115,5,220,240", height="60mm", dpi=1200, max_tone=93, **options)
        return Image.fromarray(~made.plate.to_array()).convert("L")

    styles = [engraved(style=each, pitch="0.42mm") for each in ("banknote", "woodcut")]
    eyes = [shrunk(each.crop((750, 850, 1850, 1450)), 496) for each in styles]
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["rsvg-convert", "-z", "4", "-o", f"{folder}/a.png", guides], check=True)
        strokes = Image.open(f"{folder}/a.png")
        drawn = Image.alpha_composite(Image.open(photo).convert("L").convert("RGBA").resize(strokes.size), strokes)
    drawn = drawn.crop((460, 20, 1340, 980)).convert("RGB")
    return [
        "### Engraving",
        "[`rip engrave`](../guides/engraving.md), with `--style banknote` and `--style woodcut`.",
        save("engravings", [shrunk(each, 496) for each in styles], eyes),
        "`--guides astronaut-guides.svg`",
        save(
            "guided",
            [shrunk(drawn, 440), shrunk(engraved(guides=guides, pitch="0.5mm"), 440)],
            photograph=True,
            colours=24,
        ),
    ]


def screens(kind: str, cell_mm: float, **options: object) -> list[str]:
    parts = []
    for each in rip.screens():
        if each["kind"] == kind:
            given = {"screen": each["name"], "cell": f"{cell_mm}mm"}
            photo = plate(PORTRAIT, **given, **options)
            ramp = wedge(26 * cell_mm, 0.11, **given, dpi=1200)
            picture = save(each["name"], [shrunk(photo, SIDE), detail(photo)], [shrunk(ramp, 2 * SIDE + GAP)])
            parts += [f"### {each['name']}", each["description"], picture]
    return parts


def logo() -> list[str]:
    given = {"screen": ROOT / "docs/start/logo.svg", "cell": "2.5mm"}
    parts = []
    for style in ("keyline", "frame"):
        photo = plate(PORTRAIT, **given, shadows=style, width="200mm")
        ramp = wedge(65, 0.11, **given, shadows=style, dpi=1200)
        picture = save(style, [shrunk(photo, SIDE), detail(photo)], [shrunk(ramp, 2 * SIDE + GAP)])
        parts += [f"`--screen logo.svg --shadows {style} --width 200mm --cell 2.5mm`", picture]
    return parts


def lettering() -> list[str]:
    y, x = np.ogrid[-1:1:840j, -1:1:840j]
    oval = np.clip((1 - np.hypot(x / 0.84, y)) / 0.12, 0, 1)
    vignette = 1 - (0.06 + 0.86 * (1 - np.asarray(PORTRAIT.convert("L")) / 255)) * oval
    jobs = {
        "vignette": (vignette, 'text "HARBOUR TRUST 4729"', "letter-height 0.3mm", "map tan", "dpi 2540", "width 35mm"),
        "kanji": (PORTRAIT, "text 新歌舞伎", "vertical", "font IPAMincho", "letter-height 3mm", "width 200mm"),
        "arabic": (PORTRAIT, 'text "مسجد ابن طولون 879"', "font Amiri", "letter-height 2mm", "width 200mm", "map wave"),
    }
    parts = []
    for name, (image, *flags) in jobs.items():
        words = [flag.partition(" ") for flag in flags]
        options = {flag.replace("-", "_"): value.strip('"') or True for flag, _, value in words}
        made = plate(image, **options)
        parts += [f"`{' '.join('--' + flag for flag in flags)}`", save(name, [shrunk(made, SIDE), detail(made)])]
    wedges = [wedge(100, 0.08, text="LIBERTY 1879", letter_height="2mm", shadows=each) for each in SHADOWS]
    return [*parts, f"`--shadows` {', '.join(SHADOWS)}:", save("shadows", *([shrunk(each, 900)] for each in wedges))]


def maps() -> list[str]:
    pictures = [shrunk(wedge(90, 0.6, screen="euclidean", cell="3mm", angle=0, map=each), SIDE) for each in MAPS]
    rows = [pictures[first : first + 2] for first in range(0, len(MAPS), 2)]
    return ["Row by row: " + ", ".join(f"`{each}`" for each in MAPS) + ".", save("maps", *rows)]


def for_a_press() -> list[str]:
    def rosette(centre: str) -> Image.Image:
        tint = Image.new("CMYK", (1, 1), (77, 77, 0, 77))
        made = rip.halftone(tint, inks="cmyk", rosette=centre, dpi=2400, lpi=150, width=f"{SIDE / 2400}in").separations
        absorbed = np.array([(1, 0.32, 0.06), (0.07, 1, 0.45), (0, 0.1, 1), (1, 1, 1)])
        passed = [1 - each.plate.to_array()[..., None] * own for each, own in zip(made, absorbed, strict=True)]
        return Image.fromarray(np.rint(255 * np.prod(passed, axis=0)).astype(np.uint8))

    highlights = np.tile(np.linspace(1, 0.88, 1000), (220, 1))
    hybrid = [
        plate(highlights, width=f"{(2 * SIDE + GAP) / 2400}in", dpi=2400, min_dot=each) for each in (None, "45um")
    ]
    with tempfile.TemporaryDirectory() as folder:
        shirt = {"preset": "dark-shirt", "pick_inks": 6, "width": "25cm", "marks": "none"}
        rip.halftone(Image.open(ROOT / "photos" / "astronaut.png"), preview=f"{folder}/a.png", **shirt)
        seen = Image.open(f"{folder}/a.png")
        whole, close = seen.crop((20, 20, 1220, 1220)), seen.crop((1240, 20, 1240 + SIDE, 20 + SIDE))
    return [
        "### The rosette",
        "`--inks cmyk` on a flat tint, with `--rosette clear` and `--rosette dot`. This is 4 mm of a plate at 150 lpi.",
        save("rosette", [rosette("clear"), rosette("dot")]),
        "### Hybrid highlights",
        "Tones from 0 to 12% at 2400 dpi and 150 lpi: as they come, and with `--min-dot 45um`.",
        save("hybrid", *([each] for each in hybrid)),
        *screens("stochastic", 0.6, width="120mm"),
        "### A black shirt",
        "`--preset dark-shirt --pick-inks 6 --width 25cm`, as the preview shows it.",
        save("shirt", [shrunk(whole, SIDE), close], photograph=True),
    ]


def stippled(flags: str) -> Image.Image:
    given = [[*each.split(), True] for each in flags.split("--")]
    options = {flag.replace("-", "_"): int(value) if flag == "dots" else value for flag, value, *_ in given}
    with tempfile.TemporaryDirectory() as folder:
        return shrunk(Image.open(rip.stipple(FACE, f"{folder}/a.png", width="100mm", **options).output), 440)


def stipples() -> list[str]:
    methods = ["voronoi", "poisson", "graph", "priority", "hedcut", "shapes", "example", "scanned"]
    pictures = [stippled(f"method {each} --dots {9000 if each == 'shapes' else 14000}") for each in methods]
    colours = ["method mosaic --dot-size 2.4mm", "method poisson --ground gray --colour --dot-size 0.45mm"]
    return [
        f"Row by row: {', '.join(f'`{each}`' for each in methods)}. Each has 14,000 dots, or 9,000 shapes.\n"
        "The last two use the built-in scan, which is synthetic.",
        save("stipples", *(pictures[first : first + 2] for first in range(0, len(methods), 2))),
        " and ".join(f"`--{each}`" for each in colours),
        save("mosaic", [stippled(each) for each in colours]),
    ]


def lines() -> list[str]:
    import pystitch

    jobs = [{"method": name, "rows": 56} for name in ("sine", "triangle", "spiral")]
    jobs += [{"method": "tsp", "dots": 14000}, {"method": "sine", "inks": "cmy", "rows": 56, "angle": 0}]
    with tempfile.TemporaryDirectory() as folder:
        pictures = [shrunk(Image.open(rip.lines(FACE, f"{folder}/a.png", **each).output), 440) for each in jobs]
        sewn = rip.lines(FACE, f"{folder}/a.dst", method="triangle", rows=44, pen="0.35mm", width="120mm").output
        needles = [(x, y) for x, y, command in pystitch.read(str(sewn)).stitches if command == pystitch.STITCH]
    cloth = Image.new("L", (2400, 2400), 255)
    ImageDraw.Draw(cloth).line((2 * np.array(needles) + 1200).ravel().tolist(), 0, 7)
    pictures.append(shrunk(cloth, 440))
    return [
        "Row by row: `sine`, `triangle`, `spiral` and `tsp`. The last row has three pens (`--inks cmy --angle 0`),\n"
        "and the stitches of an embroidery 120 mm wide, drawn from its DST file.",
        save("lines", pictures[:2], pictures[2:4]),
        save("threads", pictures[4:]),
    ]


def main() -> None:
    PICTURES.mkdir(exist_ok=True)
    for old in PICTURES.glob("*.png"):
        old.unlink()
    wedges = [wedge(100, 0.11, screen=name, cell="4mm") for name in ("bird-fish", "star-interlace", "scales", "suits")]
    save("wedges", *([shrunk(each, 900)] for each in wedges))
    parts = [
        "# Gallery",
        "Every built-in screen and drawing method, on a photograph. Each screen is shown three ways: a whole print\n"
        "at 600 dpi, a detail in which you see the printer's own pixels, and a wedge from paper to solid ink.",
        "The portrait, of Eileen Collins, is NASA's and in the public domain. The cup is Rachel Michetti's\n"
        "and the cat Stefan van der Walt's, both CC0. All are in `photos/`. `make gallery` writes this page.",
        "## Finished pieces",
        "Each is one command. See [colour](../guides/colour.md), [outlines](../guides/outlines.md) and\n"
        "[preparing the picture](../guides/preparing.md).",
        *finished(),
        "## Security printing",
        *security(),
        "## Your own logo",
        "[One drawing](../guides/designs.md#one-drawing) is enough for a screen.",
        *logo(),
        "## Artistic screens",
        "Give the name to `rip halftone --screen`, or [design your own](../guides/designs.md). These prints were made\n"
        "with `--width 200mm --cell 2.5mm --blur 0.8mm`.",
        *screens("artistic", 2.5, width="200mm", blur="0.8mm"),
        "## Lettering",
        "[Screens made of text](../guides/lettering.md), each under the options that made it.",
        *lettering(),
        "## Maps",
        "A [map](../guides/maps.md) bends the screen and leaves the picture, here a wedge, where it is.",
        *maps(),
        "## For a press",
        "Screens for [offset and flexo](../guides/offset.md), and [opaque inks](../guides/opaque-inks.md).",
        *for_a_press(),
        "## Stipples and mosaics",
        "The methods of [`rip stipple`](../guides/stippling.md), on a picture 100 mm wide.",
        *stipples(),
        "## Lines",
        "The methods of [`rip lines`](../guides/lines.md).",
        *lines(),
        "## Conventional screens",
        "These prints were made with `--width 120mm --cell 1.5mm`, far coarser than usual, to show the dots.",
        *screens("conventional", 1.5, width="120mm"),
    ]
    (ROOT / "docs" / "start" / "gallery.md").write_text("\n\n".join(parts) + "\n")


if __name__ == "__main__":
    main()

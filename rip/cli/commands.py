"""The commands. Each parses its words, makes one call to the library, and reports.

The flags that a command takes from the options' declarations are listed in `flags.py`.
"""

import json
import time
from pathlib import Path
from typing import Any

import click

import rip
from rip import report
from rip.cli.grouped import GroupedCommand
from rip.cli.progress_bar import progress_bar
from rip.cli.terminal import STARTED, printable, say

_OUTPUT_FOLDER = Path("output")
_as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON, for scripts.")
_quiet = click.option("-q", "--quiet", is_flag=True, help="Show no progress bar and no summary.")


_plate_output = click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="A .tif, .pbm, .png, .pdf, .ps or .eps file, or - for PBM on standard output. Default: output/IMAGE.tif.",
)
_plate_or_outlines = click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="A plate (.tif .pbm .png .pdf .ps .eps, or - for PBM on standard output), or outlines (.svg .gcode .hpgl). "
    "Default: output/IMAGE.tif.",
)
_drawing_output = click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="A drawing (.svg .pdf .csv .png), a machine's file (.gcode .hpgl .dst .pes .jef .exp) or a plate "
    "(.tif .pbm .ps .eps). Default: output/IMAGE.svg.",
)


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(rip.__version__, prog_name="rip")
def commands() -> None:
    """Halftone pictures to 1-bit plates, with screens whose dots are any shape you draw.

    Start with 'rip demo'. Lengths carry a unit: 3mm, 0.5in, 8pt, 150um, 21cm.
    """


commands.command_class = GroupedCommand


@commands.command()
@click.argument("image")
@_plate_or_outlines
@_quiet
def halftone(image: str, output: str | None, quiet: bool, **options: Any) -> None:
    """Screen a picture, and write 1-bit plates, a colour file or outlines.

    IMAGE is a PNG, JPEG, TIFF, PNM, WebP, BMP, GIF or PSD file; or, with Ghostscript, PDF, PostScript, EPS or AI.

    \b
    Examples:
      rip halftone portrait.jpg --dpi 2400 --lpi 150 --width 420mm -o plate.tif
      rip halftone portrait.jpg --screen bird-fish --cell 3mm --width 21cm -o birds.png
      rip halftone portrait.jpg --text "HARBOUR TRUST" --letter-height 0.3mm --map tan --dpi 2540 --width 70mm
      rip halftone poster.pdf --preset film --inks cmyk --preview poster.png
      rip halftone landscape.jpg --screen deer.svg --cell 5mm --colour --width 60cm -o poster.png
      rip halftone portrait.jpg --screen hearts --cell 4mm --mask ellipse --feather 10mm --levels auto -o hearts.svg
    """
    with progress_bar(quiet):
        result = rip.halftone(image, _or_default(output, image, _suffix_for(options)), **options)
    if not quiet:
        say(report.plate(result, time.perf_counter() - STARTED))


@commands.command()
@click.argument("image")
@_plate_output
@_quiet
def dither(image: str, output: str | None, quiet: bool, **options: Any) -> None:
    """Dither a picture, with dots of one size, and write a 1-bit plate.

    \b
    Example:
      rip dither photo.jpg --method blue-noise --dot-size 3 --width 15cm -o grain.pdf
    """
    with progress_bar(quiet):
        result = rip.dither(image, _or_default(output, image, ".tif"), **options)
    if not quiet:
        say(report.plate(result, time.perf_counter() - STARTED))


@commands.command()
@click.argument("image")
@_plate_or_outlines
@_quiet
def engrave(image: str, output: str | None, quiet: bool, **options: Any) -> None:
    """Engrave a picture, in lines that follow its form.

    \b
    Examples:
      rip engrave portrait.jpg --height 70mm --dpi 2540 --mask ellipse --levels auto -o portrait.tif
      rip engrave portrait.jpg --style woodcut --width 30cm -o woodcut.svg
      rip engrave portrait.jpg --guides strokes.svg --region ground.png:angle=0,bend=0 --width 15cm -o steered.png
      rip engrave portrait.jpg --pen 0.3mm --width 18cm -o plotter.svg
    """
    with progress_bar(quiet):
        result = rip.engrave(image, _or_default(output, image, _suffix_for(options)), **options)
    if not quiet:
        say(report.plate(result, time.perf_counter() - STARTED))


@commands.command()
@click.argument("image")
@_drawing_output
@_quiet
def stipple(image: str, output: str | None, quiet: bool, **options: Any) -> None:
    """Draw a picture in dots, shapes or tiles.

    \b
    Examples:
      rip stipple portrait.jpg --dots 20000 -o dots.svg
      rip stipple portrait.jpg --dot-size 0.4mm --width 18cm --taps -o plotter.svg
      rip stipple photo.jpg --method mosaic -o mosaic.png
    """
    with progress_bar(quiet):
        result = rip.stipple(image, _or_default(output, image, ".svg"), **options)
    if not quiet:
        say(report.drawn(result, time.perf_counter() - STARTED))


@commands.command()
@click.argument("image")
@_drawing_output
@_quiet
def lines(image: str, output: str | None, quiet: bool, **options: Any) -> None:
    """Draw a picture in lines, for a plotter, a laser or an embroidery machine.

    \b
    Examples:
      rip lines portrait.jpg --rows 80 --pen 0.4mm --width 18cm -o waves.svg
      rip lines portrait.jpg --method tsp --width 18cm -o tour.gcode
      rip lines portrait.jpg --method triangle --rows 40 --pen 0.4mm --width 12cm -o patch.dst
    """
    with progress_bar(quiet):
        result = rip.lines(image, _or_default(output, image, ".svg"), **options)
    if not quiet:
        say(report.drawn(result, time.perf_counter() - STARTED))


@commands.command()
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="Curves (.svg .pdf .eps), a pen's lines (.gcode .hpgl) or plates (.tif .pbm .png .ps). "
    "Default: output/guilloche.svg.",
)
@_quiet
def guilloche(output: str | None, quiet: bool, **options: Any) -> None:
    """Draw rosettes, borders and backgrounds of fine woven lines.

    Each --seed gives another. A --design lays several out on a page, with texts.

    \b
    Examples:
      rip guilloche --seed 7 --inks "Green=#14594a,Plum=#8a3a5c" --save-design seven.toml -o rosette.svg
      rip guilloche --pattern border --width 180mm --height 80mm --text "GIFT VOUCHER" -o border.pdf
      rip guilloche --design voucher.toml --seed 12 --text 000012 --dpi 2540 -o voucher.tif
    """
    with progress_bar(quiet):
        result = rip.guilloche(_or_default(output, "guilloche", ".svg"), **options)
    if not quiet:
        say(report.guilloche(result, time.perf_counter() - STARTED))


@commands.command()
@click.argument("jobs")
@click.option("--scheduler", metavar="ADDRESS", help="Run on a dask.distributed cluster that shares this storage.")
@click.option("--again", is_flag=True, help="Also do the jobs that are up to date.")
@click.option("--method", metavar="NAME", help="For dither, stipple or lines.")
@_quiet
def batch(jobs: str, scheduler: str | None, again: bool, quiet: bool, **defaults: Any) -> int:
    """Do a job for each row of a CSV file.

    The columns of JOBS are image, output, command (halftone, dither, engrave, stipple, lines or guilloche) and any of
    the options below, whose flags fill the empty cells. Paths in it are relative to it. A rerun does only what is
    missing or changed.

    \b
    Example, for a file with the columns image, output and text:
      rip batch notes.csv --letter-height 0.3mm --dpi 2540 --width 35mm
    """
    from rip.batches.run import outcomes

    rows, warned = [], set()
    with progress_bar(quiet):
        for row in outcomes(Path(jobs), scheduler, again, defaults):
            rows.append(row)
            for message in (each for each in row.warnings if each not in warned):
                say(f"Warning: row {row.row}: {message}")
            warned |= set(row.warnings)
            if row.error:
                say(f"Error: row {row.row}: {row.error}")
    if not quiet:
        say(report.batch(rows, time.perf_counter() - STARTED))
    return min((2 if isinstance(row.error, rip.InputError) else 1 for row in rows if row.error), default=0)


@commands.command()
@click.argument("folder", default=str(_OUTPUT_FOLDER / "workbench"))
@click.option("--port", type=click.IntRange(0, 65535), metavar="N", help="Default: 8417, or any that is free.")
@click.option("--open/--no-open", "browse", default=True, help="Open the page in a browser. Default: on.")
def workbench(folder: str, port: int | None, browse: bool) -> None:
    """Design by eye, on a page that only this computer can reach.

    FOLDER keeps the files that you drop in, and your work. Default: output/workbench.
    """
    from rip.workbench import serve

    serve(Path(folder), port, browse, lambda address: say(f"The workbench is at {address} . Stop it with Ctrl-C."))


@commands.command()
@click.argument("readings", required=False)
@click.option("-o", "--output", metavar="FILE", help="Default: output/wedge.tif, or output/READINGS-curve.csv.")
@click.option(
    "--columns",
    metavar="TONES,READINGS",
    help="Which columns of READINGS to use, by heading or number: that of the readings, or that of the tones and then "
    "those of the readings. Default: those that the headings make clear.",
)
@_quiet
def calibrate(readings: str | None, output: str | None, columns: str | None, quiet: bool, **options: Any) -> None:
    """Print a test wedge, and turn its READINGS into a curve.

    READINGS is CGATS, or CSV with a row for each patch: its percentage, and its dot percent or density.

    \b
    Example:
      rip calibrate --preset laser --screen round -o wedge.pdf
      rip calibrate readings.csv -o press.csv
      rip halftone photo.jpg --preset laser --curve press.csv
    """
    path = _or_default(output, readings or "wedge", "-curve.csv" if readings else ".tif")
    with progress_bar(quiet):
        made = rip.calibrate(readings, path, columns=columns, **options)
    if not quiet:
        say(
            report.plate(made) + report.AFTER_A_WEDGE
            if isinstance(made, rip.Result)
            else report.curve(made, Path(readings or ""), columns)
        )


@commands.command("compile")
@click.argument("design", required=False)
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="A .screen; or for other RIPs a .ps, .png, .tif or .pgm. Default: output/DESIGN.screen.",
)
@_quiet
def compile_(design: str | None, output: str | None, quiet: bool, **options: Any) -> None:
    """Compile a design into a .screen file, or a threshold array.

    DESIGN is an SVG, a TOML design, a threshold image or a built-in name. 'rip halftone' compiles and caches designs
    by itself; a .screen file is for keeping or sharing exactly the same tiles.

    \b
    Example:
      rip compile my-design.toml --dpi 2400 --lpi 150 --angle 45 -o my-design.screen
    """
    path = _or_default(output, design, ".screen")
    with progress_bar(quiet):
        screen = rip.compile(design, path, **options)
    if not quiet:
        say(report.compiled(path, rip.inspect(screen), time.perf_counter() - STARTED))


@commands.command()
@click.argument("design", required=False)
@click.option("-o", "--output", metavar="FILE.png", help="Default: output/DESIGN-proof.png.")
@_quiet
def proof(design: str | None, output: str | None, quiet: bool, **options: Any) -> None:
    """Draw one sheet on which to judge a screen.

    It shows a wedge, enlarged cells, the keys, and the ink asked for against the ink achieved. Give the --dpi and
    --cell that you mean to print with, and it warns if the cell is too small for the drawing's detail.

    \b
    Example:
      rip proof deer.svg --cell 4mm --dpi 1200 -o deer-proof.png
    """
    path = _or_default(output, design, "-proof.png")
    with progress_bar(quiet):
        rip.proof(design, path, **options)
    if not quiet:
        say(f"Wrote {path}")


@commands.command()
@click.argument("file")
@_as_json
def inspect(file: str, as_json: bool) -> None:
    """Preflight a PDF, EPS or picture, or describe a .screen file or a plate.

    For a PDF it gives the pages and their boxes, the inks, missing fonts, each picture's resolution, and the most
    total ink.
    """
    facts = rip.inspect(file)
    click.echo(json.dumps(facts) if as_json else printable(report.inspected(file, facts)))


@commands.command()
@_as_json
def screens(as_json: bool) -> None:
    """List the built-in screens."""
    listed = rip.screens()
    click.echo(json.dumps(listed, indent=2) if as_json else report.screens(listed))


@commands.command()
def demo() -> None:
    """Halftone the bundled photograph into output/."""
    with progress_bar(quiet=False):
        results = rip.demo(_OUTPUT_FOLDER)
    for result in results:
        say(report.plate(result))
    say(f"Done in {time.perf_counter() - STARTED:.2f} s. Open {results[0].output}, and zoom in to see its dots.")


def _suffix_for(options: dict[str, Any]) -> str:
    return ".svg" if any(options.get(name) for name in ("vector", "cut", "pen")) else ".tif"


def _or_default(output: str | None, source: str | None, suffix: str) -> Path:
    return _OUTPUT_FOLDER / ((Path(source or "text").stem or "unnamed") + suffix) if output is None else Path(output)


def run() -> int:
    """Returns the exit status. The library's errors pass through."""
    try:
        return int(commands.main(prog_name="rip", standalone_mode=False, windows_expand_args=False) or 0)
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except click.Abort:
        raise KeyboardInterrupt from None

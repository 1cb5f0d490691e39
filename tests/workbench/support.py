"""Working the page as a user does."""

import base64
import io
import shlex
import tomllib
from pathlib import Path

import numpy as np
from PIL import Image

from rip.cli.commands import commands
from rip.errors import noting_warnings

OWN = "http://127.0.0.1:8417"
SECRET = "0123456789abcdef"
STAR = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><path d="M4.5 0 7 9 0 3H9L2 9Z"/></svg>'


def job(**options):
    return {"command": "halftone", "picture": "astronaut.png", "options": options}


def settled(page):
    page.wait_for_selector("body[aria-busy=false]")
    return page


def field(page, name):
    """The box of an option's field, brought into view."""
    row = page.locator(f".panel > * > [data-name={name}]")
    row.dispatch_event("reveal")
    return row.locator(f"[name={name}]").first


def fill(page, /, **values):
    for name, value in values.items():
        field(page, name).fill(value)
        field(page, name).press("Tab")
    settled(page)


def click(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).click()
    settled(page)


def drop(page, name, content):
    page.evaluate(
        """([name, bytes]) => {
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
            document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
        }""",
        [name, list(content)],
    )
    settled(page)


def drag(page, locator, by, start=None):
    box = locator.bounding_box()
    x, y = np.add((box["x"], box["y"]), np.multiply((box["width"], box["height"]), start or 0.5)).tolist()
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + by[0], y + by[1], steps=4)
    page.mouse.up()
    settled(page)


def download(page, button="Download"):
    click(page, "File", "tab")
    with page.expect_download() as started:
        click(page, button)
    return Path(started.value.path()).read_bytes()


def run_command(line):
    """Runs a command line in this process, which is quicker than starting another. Returns the file that it names."""
    program, *words = shlex.split(line)
    with noting_warnings(quietly=True):
        assert program == "rip" and not commands.main(words, standalone_mode=False)
    return Path(words[-1])


def by_its_command(page):
    return run_command(said_command(page))


def canvas(page, name="canvas", mode="L"):
    data = page.evaluate("(name) => document.getElementById(name).toDataURL()", name).partition(",")[2]
    return np.asarray(Image.open(io.BytesIO(base64.b64decode(data))).convert(mode))


def on_print(page, x, y):
    """Where in the window these shares of a whole, square print are."""
    box = page.locator("#canvas").bounding_box()
    side = 0.94 * min(box["width"], box["height"])
    return box["x"] + box["width"] / 2 + (x - 0.5) * side, box["y"] + box["height"] / 2 + (y - 0.5) * side


def said_command(page):
    return page.locator("#command").input_value()


def pick(page, menu, entry):
    click(page, menu)
    page.locator("#menu button", has=page.get_by_text(entry, exact=True)).click()
    settled(page)


def picture(shade=None):
    """A square PNG of one shade, or else of a gradient."""
    (Image.radial_gradient("L") if shade is None else Image.new("L", (200, 200), shade)).save(
        data := io.BytesIO(), "PNG"
    )
    return data.getvalue()


def keys(page):
    return tomllib.loads(download(page, "Design file").decode())

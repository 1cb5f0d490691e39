"""The loupe, and stepping through pages and plates."""

import numpy as np
from PIL import Image
from playwright.sync_api import expect

from tests.image.pdf.support import FULL, pdf
from tests.workbench.support import by_its_command, canvas, click, drop, field, fill, on_print, said_command, settled


def distance_to_match(patch, plate, x, y):
    """How many pixels from (x, y) the middle of `patch` is, where it is a part of `plate`."""
    top, left = y - len(patch) // 2, x - patch.shape[1] // 2
    steps = range(-3, 4)
    return min(
        max(abs(down), abs(across))
        for down in steps
        for across in steps
        if np.array_equal(patch, plate[top + down :, left + across :][: len(patch), : patch.shape[1]])
    )


def test_the_loupe_shows_the_plates_bits_under_the_pointer_and_stays_where_it_is_pinned(page):
    fill(page, width="3in")
    plate = np.asarray(Image.open(by_its_command(page)).convert("L"))
    page.mouse.click(*on_print(page, 0.3, 0.7))
    page.mouse.move(*on_print(page, 0.6, 0.2))
    assert distance_to_match(canvas(settled(page), "loupe"), plate, 540, 180) <= 2
    page.mouse.move(5, 5)
    assert distance_to_match(canvas(settled(page), "loupe"), plate, 270, 630) <= 2


def test_a_pdfs_pages_and_plates_are_stepped_through_with_the_ink_read_out(page):
    def middle():
        seen = canvas(page)
        return seen[len(seen) // 2, seen.shape[1] // 2]

    def readings():
        return page.locator("#plates label").all_inner_texts()

    expect(field(page, "page")).to_be_hidden()
    fill(page, lpi="50")
    drop(page, "art.pdf", pdf(f"0.2 0 0 1 k {FULL}", f"/Varnish cs 1 scn {FULL}").read_bytes())
    expect(page.locator("#summary")).to_contain_text("1.00 x 1.00 in")
    fill(page, width="1cm", inks="all")
    page.mouse.move(*on_print(page, 0.5, 0.5))
    expect(settled(page).locator("#plates output")).to_have_text(["120%", "20%", "0%", "0%", "100%"])
    click(page, "Magenta", "radio")
    assert middle() == 255 == canvas(page, "loupe")[80, 150]
    page.locator("#canvas").press(".")
    page.locator("#canvas").press(".")
    assert canvas(settled(page), "loupe")[80, 150] == 0 == middle()

    click(page, "Next page")
    assert "--page 2" in said_command(page) and readings()[-1].split() == ["Varnish", "100%"]
    expect(page.get_by_role("button", name="Next page")).to_be_disabled()
    fill(page, page="all")
    click(page, "Next page")
    expect(page.locator("#page-number")).to_have_text("Page 2 of 2")
    assert "--page all" in said_command(page)
    drop(page, "other.pdf", pdf(f"0 g {FULL}").read_bytes())
    expect(field(page, "page")).to_have_value("")
    expect(page.locator("#pages")).to_be_hidden()

"""The fields, which are made from the options' declarations."""

import re
from typing import ClassVar

import pytest
from playwright.sync_api import expect

from rip.errors import InputError
from rip.options import PICTURE_COMMANDS, HalftoneOptions, Option, Options, syntax
from rip.workbench import fields
from tests.workbench.support import by_its_command, click, download, drag, field, fill, pick, said_command, settled

# An option is added here only with a reason in `reason_for_no_field`.
WITHOUT_A_FIELD = {"preview", "composite", "vector", "cut", "plate", "edits", "decoder", "save_design"}


def test_every_option_has_a_field_with_a_control_and_download_is_in_view(page):
    found = {command: set() for command in PICTURE_COMMANDS}
    for mode, command in fields.MODES.items():
        click(page, mode.capitalize(), "radio")
        rows = page.locator(".panel > * > .field:has(input, select, button)")
        found[command] |= set(rows.evaluate_all("(rows) => rows.map((row) => row.dataset.name)"))
        expect(page.locator("#error")).to_be_empty()
        for name in ("#download", "#loupe", "#command"):
            expect(page.locator(name)).to_be_in_viewport(ratio=1)
    for command, kind in PICTURE_COMMANDS.items():
        assert found[command] == kind.declared.keys() - WITHOUT_A_FIELD - set(kind.unused)


@pytest.mark.parametrize("mode", ["screen", "text"])
def test_a_region_has_a_field_for_just_the_options_that_it_takes(mode):
    def is_taken(name):
        with pytest.raises(InputError) as caught:
            HalftoneOptions.parse({"region": {"mask": "ellipse", name: object()}})
        return "has no setting" not in str(caught.value)

    own = [each for each in fields.fields_of(mode) if each["name"] != "mask"]
    assert [each["name"] for each in own if each["isPerRegion"] != is_taken(each["name"])] == []


@pytest.fixture
def new_options(monkeypatch):
    class Novel(Options):
        heading: ClassVar[str] = "Novelties"
        wobble = Option(syntax.percent(10, 60), "How much it wobbles.", on_workbench=True)
        mood = Option(syntax.choice(("calm", "wild")), "Its mood.", default="calm", on_workbench=True)

    for name in ("wobble", "mood"):
        monkeypatch.setitem(PICTURE_COMMANDS["halftone"].declared, name, Novel.declared[name])
        monkeypatch.setitem(fields.SETTABLE["halftone"], name, Novel.declared[name])
        monkeypatch.setattr(PICTURE_COMMANDS["halftone"], name, Novel.declared[name], raising=False)


def test_a_new_option_gets_its_field_with_no_other_change(new_options, page):
    drag(page, page.get_by_role("slider", name="Wobble"), (300, 0))
    click(page, "wild", "radio")
    assert "--wobble 60% --mood wild " in said_command(page)


def test_sliders_give_round_values_and_a_drag_is_one_step_to_undo(page):
    drag(page, page.get_by_role("slider", name="Lpi"), (-12, 0))
    assert re.search(r"--lpi (\d\d|\d(\.\d)?) ", said_command(page)) and "--cell" not in said_command(page)
    expect(field(page, "cell")).to_have_attribute("placeholder", re.compile(r"\d\.\d+mm"))
    click(page, "Undo")
    assert "--cell 2.5mm" in said_command(page)
    field(page, "cell").press("ArrowUp")
    fill(page, width="30")
    assert "--cell 2.6mm --width 30mm" in said_command(page)


def test_an_error_names_and_marks_its_fields_and_leaves_the_users_words_alone(page):
    fill(page, paper="--width")
    expect(page.get_by_role("alert")).to_contain_text("Paper cannot be '--width'.")
    expect(page.locator(".field.wrong .label")).to_have_text(["Paper"])
    fill(page, paper="a6", width="20cm")
    expect(page.get_by_role("alert")).to_contain_text("Paper a6. Give Fit, Split or a smaller Width.")
    expect(page.locator(".field.wrong .label")).to_have_text(["Width", "Paper", "Fit", "Split"])
    page.get_by_role("alert").get_by_role("button", name="Fit").click()
    page.keyboard.press("Space")
    expect(settled(page).locator(".wrong")).to_have_count(0)
    assert "--fit" in said_command(page) and "--width" not in said_command(page)


def test_a_preset_shows_its_values_and_each_can_be_overruled(page):
    click(page, "Press", "tab")
    pick(page, "Choose preset", "screen-print")
    expect(field(page, "min_tone")).to_have_attribute("placeholder", "15")
    expect(field(page, "solid_type")).to_be_checked()
    field(page, "solid_type").uncheck()
    assert "--no-solid-type" in said_command(settled(page))
    assert download(page) == by_its_command(page).read_bytes()


def test_inks_are_picked_recoloured_and_given_their_own_settings(page):
    click(page, "Inks", "tab")
    pick(page, "Add ink…", "Pink")
    click(page, "Remove Pink")
    for name in ("Teal", "Red"):
        pick(page, "Add ink…", name)
    page.get_by_label("The colour of Red").fill("#aa0000")
    page.locator("[data-name=ink]").dispatch_event("reveal")
    page.locator(".card summary", has_text="Red").click()
    page.locator(".card[open] [name=angle]").fill("90")
    page.keyboard.press("Tab")
    assert "--inks 'Teal=#00838a,Red=#aa0000'" in said_command(settled(page))
    expect(page.locator("#summary dd").last).to_contain_text("90.00 degrees")
    page.locator("#suffix").select_option(".pdf")
    assert download(page) == by_its_command(page).read_bytes()


def test_an_inks_card_stays_open_and_keeps_what_is_typed_when_the_inks_change(page):
    click(page, "Inks", "tab")
    pick(page, "Add ink…", "Red")
    settled(page).locator("[data-name=ink]").dispatch_event("reveal")
    page.locator(".card summary", has_text="Red").click()
    angle = page.locator(".card[open] [name=angle]")
    angle.evaluate("box => (box.value = '9', box.focus())")
    page.locator("[name=inks]").evaluate("box => (box.value = 'Teal=#00838a,Red=#aa0000', box.onchange())")
    expect(settled(page).locator(".card summary")).to_have_text(["Teal", "Red"])
    expect(page.locator(".card[open] .swatch")).to_have_css("background-color", "rgb(170, 0, 0)")
    expect(angle).to_have_value("9")
    expect(angle).to_be_focused()


def test_a_font_and_its_style_are_chosen_from_a_list(page):
    click(page, "Text", "radio")
    fill(page, text="Ada")
    pick(page, "Choose font", "Inter")
    regular = download(page)
    click(page, "Choose font")
    page.get_by_label("Search the list").fill("inter black")
    page.keyboard.press("Enter")
    assert "--font 'Inter Black'" in said_command(settled(page))
    assert download(page) != regular

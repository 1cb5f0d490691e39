"""The kinds of value that options take: how each is written, and how it is parsed."""

import re
from collections.abc import Callable, Collection
from functools import partial
from typing import Any, NamedTuple

from rip import units
from rip.errors import InputError, shown
from rip.files.reading import as_path

_SWITCH_WORDS = {
    **dict.fromkeys(("true", "yes", "y", "on", "1", "x", "wahr", "ja", "vrai", "oui"), True),
    **dict.fromkeys(("false", "no", "n", "off", "0", "falsch", "nein", "faux", "non"), False),
}
_GROUPED_THOUSANDS = r"[1-9]\d{0,2}([,.\s'\u2019])\d{3}(\1\d{3})*"
_MOST_EXACT = 1e11  # a spreadsheet shows a larger whole number with an exponent, and saves only the digits shown


class Span(NamedTuple):
    """The ends of a slider, in the unit that is written after its numbers. A typed value may lie outside them."""

    least: float
    most: float
    unit: str = ""


class Syntax(NamedTuple):
    """`parse(value, name)` checks a value as it is written, and returns it as the program uses it."""

    placeholder: str  # stands for the value in help
    parse: Callable[[Any, str], Any]
    reads: type = str  # what the command line makes of its word; a list if the flag can be repeated
    has_thousands: bool = False  # so 2,400 is a whole number
    is_measure: bool = False  # text with numbers in it, which may have decimal commas
    is_degrees: bool = False
    is_words: bool = False  # the user's own, in which a number is only text
    choices: tuple[str, ...] = ()  # every value that it takes, if they can be listed
    examples: tuple[str, ...] = ()  # some of the values that it takes, to offer in a menu
    span: Span | None = None
    is_colour: bool = False

    def from_text(self, value: object, name: str) -> Any:
        """A value from a spreadsheet's cell, a preset or a form, as Python would be given it.

        What makes no sense is returned as it is, for `parse` to refuse.
        """
        if not isinstance(value, str):
            return value
        text = value.strip()
        if self.reads is bool:
            return _SWITCH_WORDS.get(text.lower(), value)
        if self.is_degrees:
            text = text.removesuffix("\N{DEGREE SIGN}")
        if self.has_thousands and re.fullmatch(_GROUPED_THOUSANDS, text):
            text = re.sub(r"\D", "", text)
        if self.is_measure:
            return re.sub(r"(?<=\d),(?=\d)", ".", text)
        if self.reads not in (int, float) or (number := units.typed_number(text)) is None:
            return value
        if self.reads is float:
            return number
        if re.fullmatch("[0-9]{1,30}", text):
            return int(text)
        if abs(number) >= _MOST_EXACT:
            raise InputError(f"{name} is {shown(value)}, which has lost digits. Format its column as text.")
        return int(number) if number.is_integer() else number


def _switch(value: object, name: str) -> bool:
    if value not in (True, False):
        raise InputError(f"{name} must be True or False, not {shown(value)}.")
    return bool(value)


def _words(value: object, name: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"{name} must be text, not {shown(value)}.")
    return value


SWITCH = Syntax("", _switch, bool)
WORDS = Syntax("TEXT", _words, is_words=True)
LENGTH = Syntax("LENGTH", units.length_mm, is_measure=True, span=Span(0.05, 20, "mm"))
GAP = Syntax("LENGTH", units.gap_mm, is_measure=True, span=Span(0, 30, "mm"))
DEGREES = Syntax("DEG", units.finite, float, is_degrees=True, span=Span(-90, 90))


def file(placeholder: str = "FILE") -> Syntax:
    return Syntax(placeholder, as_path)


def name_or_file(placeholder: str = "NAME|FILE") -> Syntax:
    """The value stays as it was given, since text may be a built-in name and a Path never is."""

    def parse(value: object, name: str) -> object:
        as_path(value, name)
        return value

    return Syntax(placeholder, parse)


def choice(choices: Collection[str], placeholder: str = "") -> Syntax:
    return Syntax(placeholder or "|".join(choices), partial(units.choice, choices=choices), choices=tuple(choices))


def percent(least: float, most: float) -> Syntax:
    return Syntax("PERCENT", partial(units.percent, least=least, most=most), span=Span(least, most, "%"))


def whole(least: int, most: int) -> Syntax:
    return Syntax("N", partial(units.whole, least=least, most=most), int, has_thousands=True, span=Span(least, most))


def number(least: float, most: float) -> Syntax:
    def parse(value: object, name: str) -> float:
        parsed = units.finite(value, name)
        if not least <= parsed <= most:
            raise InputError(f"{name} must be from {least:g} to {most:g}, not {shown(value)}.")
        return parsed

    return Syntax("N", parse, float, span=Span(least, most))

"""Reading a spreadsheet of jobs, as CSV."""

import keyword
import re
import unicodedata
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from rip import limits
from rip.errors import InputError, shown, suggestion, within
from rip.files.csv_tables import CsvRow, read_csv_text, split_table
from rip.options import EVERY_OPTION

_OWN = ("image", "output", "command")
_KEYS = ("image", "command")  # a row of headings has one of these
_REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks", "description")
_MOST_TITLE_ROWS = 20
_FAILED_FORMULA = r"#(N/A|NV|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|ERROR|BEZUG|WERT|VALEUR)!|(NAME|NOM)\?)|Err:\d{3}"


class ListRow(NamedTuple):
    number: int  # as the spreadsheet shows it
    cells: dict[str, list[str]]  # those that are not empty, by their column's option
    problem: str = ""
    decimal_commas: bool = False  # likely, where cells are separated by semicolons


def read_rows(path: Path) -> list[ListRow]:
    text = read_csv_text(path, limits.BATCH_BYTES)
    with within(str(path)):
        separator, records = split_table(text, ",;\t|", fit=_count_headings)
        if (headings := _find_headings(iter(records))) is None:
            raise InputError("it has no 'image' column. Start with a row of headings, such as image,output,text.")
        names = _columns(headings.cells)
        rows = [_row(number, names, cells, separator) for number, cells in records[headings.number :]]
        rows = [row for row in rows if (row.cells or row.problem) and not _repeats_headings(row)]
        if not rows:
            raise InputError("it has headings but no jobs. Give a row for each.")
    return rows


def _find_headings(records: Iterator[CsvRow]) -> CsvRow | None:
    """A list of guilloche needs no image column, but then it has one for the command."""
    first = list(islice(records, _MOST_TITLE_ROWS))
    return next((row for name in _KEYS for row in first if name in map(_name, row.cells)), None)


def _count_headings(records: Iterator[CsvRow]) -> int:
    headings = _find_headings(records)
    return len(headings.cells) if headings else 0


def _repeats_headings(row: ListRow) -> bool:
    """The headings come again where two sheets have been joined."""
    return any(_name("".join(row.cells.get(name, ()))) == name for name in _KEYS)


def _name(heading: str) -> str:
    name = re.sub(r"[\s_-]+", "_", unicodedata.normalize("NFKC", heading).strip().lower().lstrip("-"))
    return f"{name}_" if keyword.iskeyword(name) else name


def _columns(headings: list[str]) -> list[str | None]:
    """None for a column of remarks."""
    names = [None if name.startswith("#") or name in _REMARKS else name for name in map(_name, headings)]
    for heading, name in zip(headings, names, strict=True):
        if name and name not in (known := [*_OWN, *EVERY_OPTION]):
            mend = suggestion(name, known).replace("_", "-")
            raise InputError(
                f"the column {shown(heading)} is not an option. "
                f"{mend if mend.endswith('?') else 'See rip batch --help.'} To have it ignored, start its heading "
                "with #."
            )
        if name and names.count(name) > 1 and (name in _OWN or EVERY_OPTION[name].syntax.reads is not list):
            raise InputError(f"there are two columns for {shown(name)}. Keep one.")
    return names


def _row(number: int, names: list[str | None], cells: list[str], separator: str) -> ListRow:
    row = ListRow(number, {}, decimal_commas=separator == ";")
    if _is_comment(names, cells):
        return row
    for column, cell in enumerate(cells):
        name = names[column] if column < len(names) else ""
        if cell and name == "":
            hint = " With decimal commas, separate the cells with ; or put them in quotes." if separator == "," else ""
            return row._replace(problem=f"{shown(cell)} is in a column with no heading.{hint}")
        if name and re.fullmatch(_FAILED_FORMULA, cell):
            return row._replace(
                problem=f"its {shown(name)} is {cell}, from a formula that failed. Mend the spreadsheet."
            )
        if _holds_a_row(cell, separator):
            return row._replace(problem='a quotation mark joins it to the next row. Close it, or write it as "".')
        if cell and name:
            row.cells.setdefault(name, []).append(cell)
    return row


def _is_comment(names: list[str | None], cells: list[str]) -> bool:
    """A row that starts with `# `. But a text may start so, and then the rest of its row tells."""
    if not cells or names[0] is None or not re.match(r"#\s", cells[0]):
        return False
    return not (names[0] in EVERY_OPTION and EVERY_OPTION[names[0]].syntax.is_words and any(cells[1:]))


def _holds_a_row(cell: str, separator: str) -> bool:
    """Whether a cell runs over several lines, and among them is a file's name that a separator ends or starts."""
    if "\n" not in cell:
        return False
    parts = [part for line in cell.split("\n") if separator in line for part in line.split(separator)]
    return any(re.search(r"\w\.(tiff?|png|jpe?g|pdf|psd|pbm|eps|ps|svg)$", each.strip(), re.I) for each in parts)

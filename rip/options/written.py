"""Finding the files that options name, when those are written in a preset or a batch list."""

import re
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from rip.files.reading import beside, is_file
from rip.options.base import FileUse, Option
from rip.options.hidden import names_a_file
from rip.options.ink_names import split_ink_settings
from rip.options.region_text import split_regions

_LOOKS_LIKE_A_FILE = r"\.\w{2,6}(#\d+)?$|[/\\]"  # it has an extension or a folder


def locate_files(written: Mapping[str, Any], declared: Mapping[str, Option[Any, Any]], file: Path) -> dict[str, Any]:
    """`written`, with each input file that it names found beside `file`."""

    def locate(name: str, value: Any) -> Any:
        if name == "ink":
            return {ink: locate_files(own, declared, file) for ink, own in split_ink_settings(value, "--ink").items()}
        if name == "region":
            return [locate_files(each, declared, file) for each in split_regions(value, "--region")]
        if name in declared and (held := declared[name].holds_files):
            return held.located(value, partial(beside, file))
        use = declared[name].file if name in declared else None
        if use not in (FileUse.READS, FileUse.READS_OR_NAMES):
            return value
        if isinstance(value, tuple | list):
            return [locate(name, each) for each in value]
        if not isinstance(value, str):
            return value
        path = beside(file, value)
        looks_like_a_file = names_a_file(value) if name == "hide" else re.search(_LOOKS_LIKE_A_FILE, value)
        return str(path) if use is FileUse.READS or looks_like_a_file or is_file(path) else value

    return {name: locate(name, value) for name, value in written.items()}

"""Versions of rip's own code, for the keys of caches. They are digests, so no one can forget to raise them."""

import functools
import hashlib
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from rip.files import folders

_IMPORT = re.compile(r"^\s*from rip((?:\.\w+)*) import (\([^)]*\)|.*)", re.MULTILINE)


@functools.cache
def package_version() -> str:
    """Changes with the path, size or time of any file of the package. As with Python's bytecode, none is read."""
    stamps = [(file.path, file.stat().st_size, file.stat().st_mtime_ns) for file in _sources_in(str(folders.PACKAGE))]
    return hashlib.sha256(ascii(sorted(stamps)).encode()).hexdigest()


def _sources_in(folder: str) -> Iterator[os.DirEntry[str]]:
    """Every job waits for this, and `Path.rglob` is several times slower."""
    for entry in list(os.scandir(folder)):
        if entry.name.endswith(".py"):
            yield entry
        elif entry.name != "__pycache__" and entry.is_dir():
            yield from _sources_in(entry.path)


def digest_of(files: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for path in sorted(files, key=str):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def files_behind(module: str) -> set[Path]:
    """The file of `rip.<module>`, and those of all the modules of rip that it imports, however indirectly."""
    first = folders.PACKAGE.joinpath(*module.split(".")).with_suffix(".py")
    found, unread = {first}, [first]
    while unread:
        for source, names in _IMPORT.findall(unread.pop().read_text(encoding="utf-8")):
            place = folders.PACKAGE.joinpath(*source.split("."))
            submodules = [place / f"{name}.py" for name in re.findall(r"\w+", names)]
            for file in (place.with_suffix(".py"), place / "__init__.py", *submodules):
                if file not in found and file.is_file():
                    found.add(file)
                    unread.append(file)
    return found

"""The workbench's folder: the files that the user gave, what was made from them, and the page's settings."""

import hashlib
import itertools
import json
import re
import shutil
import tempfile
import threading
import unicodedata
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any, NamedTuple

from rip import limits
from rip.errors import InputError, shown, within
from rip.files import folders, toml_tables
from rip.files.reading import read_text, watching_inputs
from rip.files.saving import atomic_write
from rip.screen.lettering.font_finder import is_installed

FORMAT = 2  # which adds lists of values, painted masks and regions to format 1
EXAMPLE = "astronaut.png"
_BUILT_IN = ("screens", "screens/cross", "presets", "machines")
_LONGEST_STEM = 120  # bytes


class Added(NamedTuple):
    name: str
    earlier: str | None  # what the file that had that name is called now


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path.resolve()
        self.files, self.made, self.edited = (self.path / name for name in ("files", "made", "edited"))
        self._work = self.path / "workbench.json"
        self._adding = threading.Lock()
        self.work()
        if not self.files.is_dir():
            with (folders.bundled("photos") / EXAMPLE).open("rb") as example:
                self.add(EXAMPLE, example)

    def add(self, name: str, content: IO[bytes], check: Callable[[Path], object] | None = None) -> Added:
        """It takes the place of any file of its name, as when a drawing is exported again, and that one is kept.

        If `check` raises, all is as it was.
        """
        path = self.files / plain_name(name)
        with tempfile.TemporaryFile() as arrived:  # nothing changes until all of it is here
            shutil.copyfileobj(content, arrived)
            with self._adding:
                is_same = path.exists() and _digest(arrived) == _digest_of(path)
                earlier = None if is_same or not path.exists() else self._copied(path)
                try:
                    arrived.seek(0)
                    with atomic_write(path) as stream:
                        shutil.copyfileobj(arrived, stream)
                    if check:
                        check(path)
                except BaseException:
                    if earlier:
                        earlier.replace(path)
                    elif not is_same:
                        path.unlink(missing_ok=True)
                    raise
        return Added(path.name, earlier.name if earlier else None)

    def _copied(self, path: Path) -> Path:
        """A copy, and not the file renamed, so that its name holds a whole file whenever the workbench is stopped."""
        endings = itertools.chain(["earlier"], (f"earlier {number}" for number in itertools.count(2)))
        names = (path.with_stem(f"{path.stem} ({ending})") for ending in endings)
        earlier = next(each for each in names if not each.exists())
        with path.open("rb") as original, atomic_write(earlier) as copy:
            shutil.copyfileobj(original, copy)
        return earlier

    def file(self, name: object) -> Path | None:
        path = self.files / plain_name(str(name), _LONGEST_STEM + 30)  # with room for "(earlier 2)"
        return path if path.name == name and path.is_file() else None

    def keep(self, stem: str, suffix: str, content: bytes) -> Path:
        """Under a name made from its content, so that a command that was copied earlier still means what it did."""
        path = self.edited / f"{stem}-{hashlib.sha256(content).hexdigest()[:12]}{suffix}"
        if not path.exists():
            with atomic_write(path) as stream:
                stream.write(content)
        return path

    def check_input(self, path: Path) -> None:
        """A design can name any file. The page must never get to see one that the user did not give it."""
        real, own = path.resolve(), [self.files, self.edited, *map(folders.bundled, _BUILT_IN)]
        if not (any(real.parent == each.resolve() for each in own) or is_installed(path)):
            raise InputError(
                f"{shown(path.name)} is not among the workbench's files. Drop it in, and name it without a folder."
            )

    def work(self) -> dict[str, Any]:
        if not self._work.exists():
            return {}
        with watching_inputs(None):  # it is no input of a job
            text = read_text(self._work, limits.BATCH_BYTES)
        with within(str(self._work)):
            try:
                work = dict(json.loads(text))
            except (ValueError, TypeError):
                raise InputError("this is damaged. Move it away, or give another folder.") from None
            toml_tables.check_format(work, "work", FORMAT)
        return work

    def save(self, work: dict[str, Any]) -> None:
        with atomic_write(self._work) as stream:
            stream.write(json.dumps(work | {"format": FORMAT}).encode())


def _digest(stream: Any) -> bytes:
    stream.seek(0)
    return hashlib.file_digest(stream, "sha256").digest()


def _digest_of(path: Path) -> bytes:
    with path.open("rb") as stream:
        return _digest(stream)


def plain_name(name: str, longest: int = _LONGEST_STEM) -> str:
    """Without folders, or anything that a file system or a command would take for more than a name."""
    last = re.split(r"[/\\]", unicodedata.normalize("NFC", name))[-1]
    stem, suffix = re.fullmatch(r"(.*?)((?:\.\w{1,8})?)", re.sub(r"[^\w .,()+-]", "_", last).strip(". ")).groups()  # type: ignore[union-attr]
    return (stem.encode()[:longest].decode(errors="ignore") or "unnamed") + suffix

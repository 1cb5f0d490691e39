"""How an option is declared: once, for Python, the command line, presets, batches, the workbench and the manual."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field
from enum import Enum, auto
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypeVar, dataclass_transform

from rip.errors import flag_name
from rip.files.reading import PathLike
from rip.options import syntax
from rip.options.syntax import Span, Syntax

Written = TypeVar("Written")
Parsed = TypeVar("Parsed")

# Parsed values, by their options' names. An option that is not there has its default.
Settings = dict[str, Any]
FROM_PRESET = "from preset"  # in Settings: the key of a preset's settings that apply to only a part of a job


class FileUse(Enum):
    READS = auto()
    READS_OR_NAMES = auto()  # a file, or the name of something built in or installed
    WRITES = auto()


class HeldFiles(NamedTuple):
    """For an option whose value names input files among its settings."""

    listed: Callable[[Any], Iterable[Path]]  # from a value that is parsed, or is written and may have mistakes
    located: Callable[[Any, Callable[[str], Path]], Any]  # a written value, with each name put through the function


class Affects(Enum):
    """The earliest thing that an option can change, which says what caches it must key."""

    ARTWORK = auto()
    FILE = auto()  # only what is done with a drawing once it is made
    SPEED = auto()


class OutputKind(Enum):
    PLATE = auto()
    TIFF = auto()


@dataclass(eq=False)
class Option(Generic[Written, Parsed]):
    """All that is known about one option. It is given as a `Written` and read back as a `Parsed`.

    Once parsed, lengths are millimetres and percentages are shares of 1.
    """

    syntax: Syntax
    help: str
    _: KW_ONLY
    default: Any = None  # as it would be written
    file: FileUse | None = None
    holds_files: HeldFiles | None = None
    per_ink: bool = False  # --ink can set it for one ink
    replaces: tuple[str, ...] = ()  # giving it sets these aside, where a preset or a batch's flags have them
    needs: str | None = None  # it does nothing without this other option
    is_for_pdf: bool = False  # it does nothing to a picture, only to a PDF or PostScript file
    only_for: OutputKind | None = None
    affects: Affects = Affects.ARTWORK
    in_presets: bool = True
    on_workbench: bool = False  # its field is in plain view there. Any other option's is under "More"
    label: str = ""  # its field's, where its name will not do
    span: Span | None = None  # its slider's, where the syntax has none or too wide a one
    name: str = field(init=False)
    heading: str = field(init=False)  # in help

    def __set_name__(self, owner: type["Options"], name: str) -> None:
        self.name, self.heading = name, owner.heading

    def __get__(self, options: "Options", owner: type | None = None) -> Parsed:
        if options is None:
            return self
        value: Parsed = options.settings.get(self.name, self.parsed_default)
        return value

    def __set__(self, options: "Options", value: Written) -> None:
        raise AttributeError("Options cannot be changed. Use replace().")

    @property
    def flag(self) -> str:
        return flag_name(self.name)

    @cached_property
    def parsed_default(self) -> Any:
        return None if self.default is None else self.parse(self.default)

    def parse(self, written: object) -> Any:
        return self.syntax.parse(written, self.flag)

    def from_text(self, written: object) -> Any:
        return self.syntax.from_text(written, self.flag)


Switch = Option[bool, bool]
Length = Option[str | None, float | None]
Percent = Option[float | str | None, float | None]
Count = Option[int | None, int | None]
Number = Option[float, float]
Word = Option[str, str]
OptionalWord = Option[str | None, str | None]
File = Option[PathLike | None, Path | None]
NameOrFile = Option[PathLike | None, PathLike | None]


@dataclass_transform(kw_only_default=True)
class _Declaring:
    """Tells type checkers that a subclass takes its options as keywords, each of its `Written` type."""

    def __init_subclass__(cls, kw_only: bool = True) -> None:
        super().__init_subclass__()


class _Output(_Declaring, kw_only=False):
    heading: ClassVar[str] = "Output"

    output: File = Option(
        syntax.file(), "The file to write.", file=FileUse.WRITES, affects=Affects.FILE, in_presets=False
    )


class Options(_Output):
    """A set of options, parsed and checked. A subclass declares a group of them, and a command joins some groups."""

    heading: ClassVar[str] = "Presets"
    declared: ClassVar[dict[str, Option[Any, Any]]]  # in the order of help, without `output`
    unused: ClassVar[tuple[str, ...]] = ()  # options that it inherits, and that do nothing here

    preset: NameOrFile = Option(
        syntax.name_or_file(),
        "Settings for a press: laser, film, plate, flexo, screen-print, dark-shirt, risograph, or your own file. "
        "Flags override them.",
        file=FileUse.READS_OR_NAMES,
        in_presets=False,
        on_workbench=True,
    )

    def __init_subclass__(cls) -> None:
        groups = [Options, *(each for each in cls.__mro__ if issubclass(each, Options))]
        cls.declared = {
            name: each for group in groups for name, each in vars(group).items() if isinstance(each, Option)
        }

    def __init__(self, output: PathLike | None = None, **written: Any) -> None:
        """From values as they are written. This leaves `preset` unread: see `read_options`."""
        self.settings = self.parse({"output": output, **written})
        self.check()

    @classmethod
    def parse(cls, written: Mapping[str, Any]) -> Settings:
        """Each value by itself. None is as good as leaving it out."""
        known = {"output": vars(_Output)["output"], **cls.declared}
        given = {name: value for name, value in written.items() if value is not None}
        if unknown := [name for name in given if name not in known]:
            raise TypeError(f"unexpected keyword argument '{unknown[0]}'")
        return {name: known[name].parse(value) for name, value in given.items()}

    @classmethod
    def of(cls, settings: Settings) -> Self:
        """From values that are already parsed."""
        options = cls._unchecked(settings)
        options.check()
        return options

    def replace(self, **parsed: Any) -> Self:
        """A copy with some values changed by the program itself, and so not checked. None restores a default."""
        return self._unchecked({name: value for name, value in (self.settings | parsed).items() if value is not None})

    @classmethod
    def _unchecked(cls, settings: Settings) -> Self:
        options = cls.__new__(cls)
        options.settings = settings
        return options

    @classmethod
    def overlay(cls, under: Mapping[str, Any], over: Mapping[str, Any]) -> dict[str, Any]:
        """`over`, and whatever of `under` it does not replace."""
        replaced = {other for name in over if name in cls.declared for other in cls.declared[name].replaces}
        return {name: value for name, value in under.items() if name not in replaced} | dict(over)

    @property
    def preset_settings(self) -> Settings:
        """The preset's `ink`, less what the flags override, and its ruling, `angle` and `min_dot` as they are."""
        stored: Settings = self.settings.get(FROM_PRESET, {})
        return stored

    def check(self) -> None:
        """Refuses values that cannot go together. Each group adds its own checks."""

    def is_set(self, name: str) -> bool:
        """Whether an option has another value than its default."""
        return bool(getattr(self, name) != self.declared[name].parsed_default)

    def set_for_plates(self, *also: str) -> Option[Any, Any] | None:
        """The first option that is in use and is only for plates, as its declaration or `also` says."""
        for name, option in self.declared.items():
            if (option.only_for or name in also) and getattr(self, name) not in (None, False, (), "none"):
                return option
        return None

    def how_to_drop(self, option: Option[Any, Any]) -> str:
        """The start of a sentence. The user may never have typed the option."""
        if self.preset and option.name == "marks":
            return "If the preset sets it, give --marks none"
        if self.preset and option.syntax.reads is bool:
            return f"If the preset sets it, give --no-{option.flag[2:]}"
        return "Drop it"

    def idle_reason(self, name: str) -> str | None:
        """Why an option can have no effect on this job, if it cannot."""
        if name in self.unused:
            return "on this command"
        needed = self.declared[name].needs
        return f"without {flag_name(needed)}" if needed and not self.is_set(needed) else None

    def input_files(self) -> Iterator[Path]:
        """The files that these options may read. A built-in name is listed too, which does no harm."""
        return self.files_in(self.settings)

    @classmethod
    def files_in(cls, settings: Mapping[str, Any]) -> Iterator[Path]:
        """The input files that `settings` name, even if they are not parsed or have mistakes."""
        for name, option in cls.declared.items():
            if option.holds_files and settings.get(name) is not None:
                yield from option.holds_files.listed(settings[name])
            if option.file in (FileUse.READS, FileUse.READS_OR_NAMES) and name in settings:
                values = settings[name] if isinstance(settings[name], tuple | list) else [settings[name]]
                yield from (Path(each) for each in values if isinstance(each, str | os.PathLike))

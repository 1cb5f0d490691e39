"""The command line's flags, made from the options' declarations."""

from collections.abc import Collection
from typing import Any

import click

from rip.options import (
    PICTURE_COMMANDS,
    CompileOptions,
    DitherOptions,
    DrawingOptions,
    HalftoneOptions,
    Option,
    Options,
    ProofOptions,
)
from rip.options.commands import OF_A_PICTURE

# The options that each command takes. Where two have one name, it takes the first's.
_TAKES: dict[str, tuple[type[Options], ...]] = {
    **{command: (kind,) for command, kind in PICTURE_COMMANDS.items()},
    "batch": tuple(PICTURE_COMMANDS.values()),
    "calibrate": (HalftoneOptions, DitherOptions),
    "compile": (CompileOptions,),
    "proof": (ProofOptions,),
}
_WITHOUT: dict[str, Collection[str]] = {"batch": ("method", "preview", "save_design"), "calibrate": OF_A_PICTURE}


class Flag(click.Option):
    """A flag that is not given is None, so that it leaves a preset's value alone."""

    def __init__(self, option: Option[Any, Any], help: str) -> None:
        name = option.flag
        how: dict[str, Any] = {"type": option.syntax.reads, "metavar": option.syntax.placeholder}
        if option.syntax.reads is bool:
            name, how = f"{name}/--no-{name[2:]}", {}
        elif option.syntax.reads is list:
            how = {"multiple": True, "metavar": option.syntax.placeholder, "callback": _none_if_empty}
        super().__init__([name, option.name], default=None, help=help, **how)
        self.heading = option.heading


def flags_of(command: str) -> list[Flag]:
    flags: dict[str, Flag] = {}
    for kind in _TAKES.get(command, ()):
        left_out = {*flags, *_WITHOUT.get(command, ()), *kind.unused}
        for name, option in kind.declared.items():
            if name not in left_out:
                flags[name] = Flag(option, _help(option, kind))
    return list(flags.values())


def _none_if_empty(context: click.Context, parameter: click.Parameter, values: tuple[str, ...]) -> object:
    return values or None


def _help(option: Option[Any, Any], kind: type[Options]) -> str:
    """With what else its declaration, and the table of methods, say that a user needs to know."""
    notes = []
    if issubclass(kind, DrawingOptions):
        notes += [method for method, each in kind.methods.items() if option.name in each.own_options]
    if option.per_ink and "ink" in kind.declared:
        notes.append("per ink")
    return f"{option.help} [{', '.join(notes)}]" if notes else option.help

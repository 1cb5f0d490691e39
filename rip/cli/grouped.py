"""A command whose flags are made only when it is used, and whose help lists them under headings."""

from functools import cached_property
from typing import Any

import click

from rip.cli.process import begin_working


class GroupedCommand(click.Command):
    """Making the flags imports every option, which `rip --help` and `rip --version` need not wait for."""

    def __init__(self, *names: Any, **how: Any) -> None:
        super().__init__(*names, **how)
        self._own_params: list[click.Parameter] = vars(self).pop("params")
        self._being_parsed: list[click.Parameter] | None = None

    @cached_property
    def params(self) -> list[click.Parameter]:  # type: ignore[override]
        from rip.cli.flags import flags_of

        return [*self._own_params, *flags_of(self.name or "")]

    def get_params(self, ctx: click.Context) -> list[click.Parameter]:
        return super().get_params(ctx) if self._being_parsed is None else self._being_parsed

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Click spends 3 ms on the flags that are not given, so it is shown them only for help or a mistake."""
        written = {word.partition("=")[0] for word in args if word.startswith("-")}
        spellings = {each: {*each.opts, *each.secondary_opts} for each in self.params}
        if written <= set().union(*spellings.values()):
            self._being_parsed = [each for each in self.params if each in self._own_params or written & spellings[each]]
        try:
            return super().parse_args(ctx, args)
        finally:
            self._being_parsed = None

    def invoke(self, ctx: click.Context) -> Any:
        begin_working()
        return super().invoke(ctx)

    def groups(self, context: click.Context) -> dict[str, list[tuple[str, str]]]:
        """Each flag's spelling and its help, under its heading. Those that are not options of a verb come first."""
        groups: dict[str, list[tuple[str, str]]] = {"Options": []}
        for parameter in self.get_params(context):
            if isinstance(parameter, click.Option) and (record := parameter.get_help_record(context)):
                groups.setdefault(getattr(parameter, "heading", "Options"), []).append(record)
        return groups

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for heading, records in self.groups(ctx).items():
            with formatter.section(heading):
                formatter.write_dl(records, col_max=28)

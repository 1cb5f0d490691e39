"""Writes docs/reference/options.md from the commands' own help, and so from the options' declarations."""

from collections.abc import Iterator
from pathlib import Path

import click

from rip.cli.commands import commands
from rip.cli.grouped import GroupedCommand

PAGE = Path(__file__).parent.parent / "docs/reference/options.md"

INTRODUCTION = """\
# Options

<!-- `make docs` writes this page from the options' declarations. Change those, not this. -->

Every option of every command, as `rip COMMAND --help` lists them. In Python, presets and batch lists they have the same
names; Python writes `_` for `-`. A `LENGTH` carries its unit, as in `3mm`. A note in square brackets names the only
methods that take an option. "Per ink" means that `--ink` can set it for one ink alone.
"""


def reference() -> str:
    """A group of options that an earlier command has too is given once, and linked to."""
    lines, homes = [INTRODUCTION], {}
    for name, command in commands.commands.items():
        assert isinstance(command, GroupedCommand)
        context = click.Context(command, info_name=name)
        usage = " ".join(command.collect_usage_pieces(context))
        lines += [f"## rip {name}\n", f"`rip {name} {usage}`\n", f"{command.get_short_help_str(200)}\n"]
        shared = []
        for heading, records in command.groups(context).items():
            rows = tuple(each for each in records if each[0] != "--help")
            title = f"{name}: {heading.lower()}"
            if (home := homes.setdefault((heading, rows), title)) != title and rows:
                shared.append(f"[{home}](#{home.replace(':', '').replace(' ', '-')})")
            elif rows:
                lines += [f"### {title}\n", *table(rows), ""]
        if shared:
            lines.append(f"It also takes the options under {', '.join(shared)}.\n")
    return "\n".join(lines)


def table(rows: tuple[tuple[str, str], ...]) -> Iterator[str]:
    yield "| Option | Meaning |\n|---|---|"
    for cells in rows:
        flag, meaning = (each.replace("|", "\\|") for each in cells)
        yield f"| `{flag}` | {meaning} |"


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")

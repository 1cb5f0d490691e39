"""What each release promised to programs. tests/stored/ has a surface.json for each, which never changes."""

import inspect
import json
import re
from pathlib import Path

import click
import numpy as np
import pytest

import rip
from rip.cli.commands import commands
from rip.workbench.app import create_app
from rip.workbench.folder import Folder
from tests.support import ROOT

RELEASES = {path.parent.name: json.loads(path.read_text()) for path in sorted(ROOT.glob("tests/stored/*/surface.json"))}


@pytest.fixture(params=RELEASES.values(), ids=RELEASES)
def released(request):
    return request.param


def test_there_is_a_release():
    assert "format-1" in RELEASES


def test_every_flag_stays(released):
    for name, promised in released["commands"].items():
        parameters = commands.commands[name].params
        flags = {
            flag: each
            for each in parameters
            if isinstance(each, click.Option)
            for flag in each.opts + each.secondary_opts
        }
        arguments = [each for each in parameters if isinstance(each, click.Argument)]
        assert set(promised["switches"]) <= {flag for flag, each in flags.items() if each.is_flag}, name
        assert set(promised["with a value"]) <= {flag for flag, each in flags.items() if not each.is_flag}, name
        assert set(promised["repeatable"]) <= {flag for flag, each in flags.items() if each.multiple}, name
        assert len(arguments) >= promised["arguments"], name
        assert sum(each.required for each in parameters) <= promised["required"], name


def test_every_python_argument_stays(released):
    for name, promised in released["functions"].items():
        parameters = inspect.signature(getattr(rip, name)).parameters
        positional = [each.name for each in parameters.values() if each.kind <= each.POSITIONAL_OR_KEYWORD]
        keywords = {each.name for each in parameters.values() if each.kind != each.POSITIONAL_ONLY}
        required = [
            each for each in parameters.values() if each.default is each.empty and each.kind != each.VAR_KEYWORD
        ]
        assert positional[: len(promised["positional"])] == promised["positional"], name
        assert set(promised["keywords"]) <= keywords, name
        assert len(required) <= promised["required"], name


def test_every_name_and_documented_member_stays(released):
    assert set(released["names"]) <= set(rip.__all__)
    Path("list.csv").write_text("image\nabsent.png\n")
    result, drawn = rip.halftone(np.zeros((9, 9))), rip.stipple(np.zeros((9, 9)), dots=5)
    examples = [
        result,
        result.separations[0],
        result.plate,
        result.screen,
        rip.halftone(np.zeros((9, 9)), colour=True).artwork,
        drawn,
        drawn.drawing,
        drawn.drawing.layers[0],
    ]
    by_class = {type(each): each for each in (*examples, *rip.batch("list.csv"))}
    for name, members in released["members"].items():
        example = by_class[getattr(rip, name)]
        for member, arguments in members.items():
            found = getattr(example, member)
            assert arguments is None or list(inspect.signature(found).parameters)[: len(arguments)] == arguments
    for name, bases in released["errors"].items():
        assert set(bases) <= {each.__name__ for each in getattr(rip, name).__mro__}


def test_every_route_stays(released):
    rules = create_app(Folder(Path("work")), 80).url_map.iter_rules()
    assert set(released["routes"]) <= {f"{method} {rule}" for rule in rules for method in rule.methods}


def test_the_manual_documents_every_promised_member(released):
    rows = dict(re.findall(r"^\| `(\w+)` \|(.*)", (ROOT / "docs/reference/commands.md").read_text(), re.MULTILINE))
    for name, members in released["members"].items():
        assert [member for member in members if f"`{member.strip('_')}" not in rows[name]] == [], name

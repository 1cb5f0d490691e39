"""The rules of docs/contributing/architecture.md, held by reading the source."""

import ast
import functools
from collections import Counter
from graphlib import TopologicalSorter

import pytest

from rip.drawing.lines.methods import METHODS as LINE_METHODS
from rip.drawing.stipple.methods import METHODS as STIPPLE_METHODS
from tests.support import ROOT

# Each imports only from those after it. "rip" is the package's public face.
ORDER = """
    __main__ cli workbench rip report batches verbs jobs options writers proofing engraving drawing raster screen
    image calibration geometry native values files bands progress units limits errors
""".split()  # noqa: SIM905


def module_of(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


@functools.cache
def trees():
    return {module_of(path): ast.parse(path.read_text(encoding="utf-8")) for path in (ROOT / "rip").rglob("*.py")}


def imports_in(tree):
    """The modules of rip that it imports anywhere, in functions and for type checkers too, and the kernels it loads."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names if each.name in trees())
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "write imports in full"
            names = [f"{node.module}.{each.name}" for each in node.names if each.name != "__version__"]
            yield from (name if name in trees() else node.module for name in names if node.module in trees())
        elif isinstance(node, ast.Call) and getattr(node.func, "attr", "") == "kernels":
            yield f"rip.{node.args[0].value}"


def part_of(module):
    return [*module.split(".")[1:], "rip"][0]


def upward(module, tree):
    return [each for each in imports_in(tree) if ORDER.index(part_of(each)) < ORDER.index(part_of(module))]


def test_imports_run_one_way():
    assert {part_of(module) for module in trees()} == set(ORDER)
    assert {module: found for module, tree in trees().items() if (found := upward(module, tree))} == {}


@pytest.mark.parametrize(
    "source",
    [
        "def f():\n    from rip.options import Options",
        "from rip import jobs",
        "import rip",
        "native.kernels('writers.x')",
    ],
)
def test_an_upward_import_would_be_seen(source):
    assert upward("rip.image.read", ast.parse(source))


def test_no_two_modules_import_each_other():
    graph = {module: set(imports_in(tree)) for module, tree in trees().items()}
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)


def test_one_name_is_one_class():
    classes = [node.name for tree in trees().values() for node in tree.body if isinstance(node, ast.ClassDef)]
    assert [name for name, count in Counter(classes).items() if count > 1 and not name.startswith("_")] == []


def test_every_method_in_a_table_exists():
    assert all(callable(each.load()) for each in (*LINE_METHODS.values(), *STIPPLE_METHODS.values()))

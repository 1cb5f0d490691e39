import ast
import importlib.util
import os
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import rip
from rip import native
from rip.files import folders, versions
from rip.image.average import averaged_rows
from tests.support import command


def test_a_processor_without_wide_vectors_gives_the_same_bytes():
    Image.radial_gradient("L").save("photo.png")
    job = ["halftone", "photo.png", "--screen", "turning-star", "--mirror", "-o"]
    command(*job, "here.tif")
    command(*job, "plain.tif", env={**os.environ, "NUMBA_CPU_NAME": "generic"})
    assert Path("here.tif").read_bytes() == Path("plain.tif").read_bytes()


def averaged():
    return averaged_rows(np.array([[0, 50, 100, 150]], np.uint8), (1, 2), 0, 1).tolist()


@pytest.mark.parametrize("cache_is_writable", [True, False])
def test_kernels_load_from_a_read_only_package(cache_is_writable, monkeypatch, tmp_path):
    shutil.copytree(folders.PACKAGE, "package", ignore=shutil.ignore_patterns("__pycache__"))
    Path("package/native/__pycache__").write_text("a file in the way")
    monkeypatch.setattr(folders, "PACKAGE", tmp_path / "package")
    monkeypatch.setenv("RIP_CACHE_DIR", "cache" if cache_is_writable else "package/native/__pycache__")
    monkeypatch.setattr(native, "_loaded", {})
    assert averaged() == [[25, 125]]
    if cache_is_writable:
        for stored in Path("cache/kernels").iterdir():
            whole = stored.read_bytes()
            stored.write_bytes(whole[:-9])
        native._loaded.clear()
        assert averaged() == [[25, 125]]
        assert stored.read_bytes() != whole[:-9]


@pytest.fixture
def nothing_compiled(monkeypatch):
    """Gives the kernels that are then stored."""
    stored = {}
    monkeypatch.setattr(native, "_loaded", {})
    monkeypatch.setattr(native, "read_kernel", stored.get)
    monkeypatch.setattr(native, "write_kernel", stored.__setitem__)
    return stored


MIRROR = native.KernelName("raster.kernels", "mirror_band")


@pytest.mark.parametrize("python", [sys.executable, "false", "/no/such/python", ""])
def test_a_kernel_compiled_ahead_is_kept_even_if_no_process_can_compile_it(python, nothing_compiled, monkeypatch):
    monkeypatch.setattr(sys, "executable", python)
    mirrored = np.zeros((1, 1), np.uint8)
    with native.compiling_ahead([MIRROR]):
        native.kernels("raster.kernels").mirror_band(mirrored, np.full((1, 1), 0b11000000, np.uint8), 1, 8)
    assert (mirrored.tolist(), list(nothing_compiled)) == ([[0b11]], [MIRROR])


def test_a_job_that_fails_leaves_no_compiler_running(nothing_compiled):
    with pytest.raises(rip.InputError), native.compiling_ahead([MIRROR]):
        process = native._compiling[MIRROR]._process
        raise rip.InputError
    assert process.returncode not in (None, 0)
    assert native._compiling == nothing_compiled == {}


def test_threads_may_halftone_at_once():
    from concurrent.futures import ThreadPoolExecutor

    image = Image.radial_gradient("L")
    with ThreadPoolExecutor(4) as pool:
        results = pool.map(lambda i: rip.halftone(image, f"{i}.tif", width="4in"), range(4))
        assert len({result.output.read_bytes() for result in results}) == 1


@pytest.mark.parametrize(
    "file", sorted(folders.PACKAGE.rglob("*kernels.py")), ids=lambda file: f"{file.parent.name}/{file.name}"
)
def test_a_kernels_digest_covers_all_that_its_module_imports(file):
    module = ".".join(file.relative_to(folders.PACKAGE).with_suffix("").parts)
    covered = versions.files_behind(module)
    for each in covered:
        for node in ast.walk(ast.parse(each.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("rip"):
                assert Path(importlib.util.find_spec(node.module).origin) in covered
    assert file in covered


def test_an_edit_to_the_group_4_codes_changes_their_kernels_digest_and_any_move_the_compilers(monkeypatch, tmp_path):
    package = shutil.copytree(folders.PACKAGE, tmp_path / "package", ignore=shutil.ignore_patterns("__pycache__"))
    monkeypatch.setattr(folders, "PACKAGE", package)

    def digests():
        return versions.digest_of(
            versions.files_behind("writers.group4_kernels")
        ), versions.package_version.__wrapped__()

    first = digests()
    (package / "writers/group4_codes.py").write_text("LONGEST_RUN = 0")
    second = digests()
    assert first[0] != second[0]
    (package / "elsewhere").mkdir()
    moved = (package / "screen/ordered.py").rename(package / "elsewhere/ordered.py")
    before = digests()
    moved.write_text("changed")
    assert (digests()[0], digests()[1] != before[1]) == (second[0], True)

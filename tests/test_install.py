"""The main job runs from an installed package, far from the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, judge, libtiff_bits

PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
BARE = ["--no-deps", "--no-build-isolation", "--no-index"]  # so that no network is needed


def from_a_wheel(source):
    subprocess.run([*PIP, "wheel", *BARE, source], check=True)
    return next(Path().glob("artrip-*.whl"))


def from_git(source):
    git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for step in (["init", "-q", "-b", "main"], ["add", "."], ["commit", "-qm", "Everything"]):
        judge(*git, *step)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("packed", [from_a_wheel, from_git])
def test_the_main_job_runs_when_installed(packed, tmp_path):
    source = shutil.copytree(ROOT, tmp_path / "source", ignore=shutil.ignore_patterns(".*", "output", "__pycache__"))
    subprocess.run([*PIP, "install", *BARE, "--target", "site", packed(source)], check=True)
    shutil.rmtree(source)

    def run(*arguments):
        environment = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
        return subprocess.run(["site/bin/rip", *arguments], env=environment, check=True, capture_output=True).stdout

    assert str(tmp_path / "site").encode() in run("screens", "--json")
    photograph = "site/rip/bundled/photos/astronaut.png"
    run(
        "halftone",
        photograph,
        "--screen",
        "turning-star",
        "--dpi",
        "2400",
        "--lpi",
        "150",
        "--width",
        "1in",
        "-o",
        "a.tif",
    )
    assert libtiff_bits("a.tif").shape == (2400, 2400)

import errno
import os
import resource
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from PIL import Image

import rip
from rip.files import saving
from rip.files.saving import atomic_write
from tests.support import command, refused

# The command, made to say when it is part of the way through the plate.
TELLING = """
from rip import cli, progress
from rip.cli import commands
import contextlib
commands.progress_bar = lambda quiet: contextlib.nullcontext()
progress.watcher.set(lambda label, done, total: label.startswith("Writing") and done == 3 and print(flush=True))
cli.main()
"""


@pytest.fixture(autouse=True)
def _files(_own_folder):
    Image.linear_gradient("L").save("photo.png")
    Path("plate.tif").write_bytes(b"earlier")


def untouched():
    return sorted(os.listdir()) == ["photo.png", "plate.tif"] and Path("plate.tif").read_bytes() == b"earlier"  # noqa: PTH208


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)])
def test_a_stopped_run_leaves_the_earlier_file(number, status):
    job = [sys.executable, "-c", TELLING, "halftone", "photo.png", "-o", "plate.tif", "--width", "5m", "--dpi", "2540"]
    heed = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # a background job inherits "ignore"  # noqa: E731
    with subprocess.Popen(job, stdout=subprocess.PIPE, stderr=subprocess.PIPE, preexec_fn=heed) as run:
        run.stdout.readline()
        run.send_signal(number)
        assert run.wait() == status
        assert b"Traceback" not in run.stderr.read()
    if number == signal.SIGKILL:  # where files cannot be nameless, a hidden draft is left
        for draft in Path().glob(".rip-*.part"):
            draft.unlink()
    assert untouched()


def test_a_full_disk_gives_status_1_and_leaves_the_earlier_file():
    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))

    done = command("halftone", "photo.png", "-o", "plate.tif", "--width", "20cm", preexec_fn=little_room)
    assert done.returncode == 1
    assert "plate.tif: writing failed" in done.stderr
    assert untouched()


@pytest.mark.parametrize("nameless", [True, False])
def test_a_file_appears_whole_or_not_at_all(nameless, monkeypatch):
    if not nameless:
        monkeypatch.setattr(saving, "_open_nameless", lambda folder: None)
    Path("plate.tif").chmod(0o640)
    with pytest.raises(KeyError), saving.atomic_write(Path("plate.tif")) as stream:
        stream.write(b"half")
        raise KeyError
    assert untouched()
    with saving.atomic_write(Path("plate.tif")) as stream:
        stream.write(b"whole")
    assert (Path("plate.tif").read_bytes(), Path("plate.tif").stat().st_mode & 0o777) == (b"whole", 0o640)


@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_an_input_is_not_overwritten_under_another_name(link):
    link("photo.png", "other.png")
    for image in ("photo.png", Image.open("photo.png")):
        with refused("overwrite the input"):
            rip.halftone(image, "other.png")


def test_a_failure_to_sync_part_way_fails_the_file(monkeypatch):
    has_failed = threading.Event()

    def fail_once(number):
        if not has_failed.is_set():
            has_failed.set()
            raise OSError(errno.EIO, "Input/output error")

    monkeypatch.setattr("os.fsync", fail_once)
    with pytest.raises(rip.MachineError, match="Input/output"), atomic_write(Path("large")) as stream:
        stream.write(bytes(2**24))
        assert has_failed.wait(60)
    assert not Path("large").exists()

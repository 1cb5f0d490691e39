"""A worker that loses the network keeps the disk, and still every plate is made only once."""

import os
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest.mock import Mock

import numpy as np
import pytest
from PIL import Image

import rip
from rip.batches.ledger import do_once, open_ledger
from rip.batches.worker import BatchRow, failed
from tests.batches.network import HUB_ADDRESS, hub_with_hosts
from tests.support import RIP

ROWS = 12
SCHEDULER = f"tcp://{HUB_ADDRESS}:8786"
IMPATIENT = {
    "DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "10s",
    "DASK_DISTRIBUTED__COMM__TIMEOUTS__TCP": "11s",  # the least that dask allows
    "DASK_DISTRIBUTED__LOGGING__DISTRIBUTED": "error",
}
# Run in each worker. It notes every plate that takes its name. Host 1 holds its second back until it is told.
WITNESS = """
import os, sys, time
from pathlib import Path

host, named = os.environ["HOST_NUMBER"], []

def witness(event, arguments):
    if event == "os.rename" and str(arguments[1]).endswith(".tif"):
        named.append(Path(arguments[1]).name)
        if host == "1" and len(named) == 2:
            Path("held").write_text(named[-1])
            while not Path("go-on").exists():
                time.sleep(0.02)
        with open("named", "a") as log:
            log.write(f"{host} {named[-1]}\\n")
    elif event == "open" and host == "2" and str(arguments[0]).endswith(".lock"):
        Path(f"asked-for-{Path(arguments[0]).stem}").touch()

def dask_setup(worker):
    sys.addaudithook(witness)
    if host == "2":  # so that host 1 has its share
        worker.executor.submit(wait_for_host_1)

def wait_for_host_1():
    while not Path("held").exists():
        time.sleep(0.02)
"""


def wait_for(name):
    deadline = time.monotonic() + 90
    while not Path(name).exists():
        assert time.monotonic() < deadline, f"{name} never appeared"
        time.sleep(0.02)


def plates():
    return {path.name: path.read_bytes() for path in Path("out").iterdir()}


def test_a_worker_that_is_cut_off_part_way():
    Image.fromarray(np.random.default_rng(0).integers(0, 256, (20, 20), np.uint8)).save("a.png")
    rows = range(2, ROWS + 2)  # as the spreadsheet numbers them
    Path("jobs.csv").write_text("image,output,width\n" + "".join(f"a.png,out/{row}.tif,{row}mm\n" for row in rows))
    Path("witness.py").write_text(WITNESS)
    dask, environment = [sys.executable, "-m", "dask"], os.environ | IMPATIENT

    with hub_with_hosts(2) as network:
        scheduling = [*dask, "scheduler", "--host", SCHEDULER, "--no-dashboard", "--scheduler-file", "ready"]
        network.start(0, scheduling, env=environment)
        wait_for("ready")
        for host in (1, 2):
            working = [*dask, "worker", SCHEDULER, "--host", network.address(host), "--nthreads", 1, "--no-nanny"]
            working += ["--no-dashboard", "--local-directory", f"host-{host}", "--preload", "witness.py"]
            network.start(host, working, env=environment | {"HOST_NUMBER": str(host)})
        assert {each.status for each in rip.batch("jobs.csv", dpi=300, threads=1)} == {"made"}  # while they start
        expected = plates()
        Path("out").rename("on-one-machine")

        joining = f"import distributed; distributed.Client('{SCHEDULER}').wait_for_workers(2)"
        assert network.start(0, [sys.executable, "-c", joining], env=environment).wait(60) == 0
        command = [*RIP, "batch", "jobs.csv", "--dpi", 300, "--scheduler", SCHEDULER]
        batch = network.start(0, command, env=environment, stderr=subprocess.PIPE, text=True)
        wait_for("held")
        network.cut_off(1)
        held = Path(Path("held").read_text())
        wait_for(f"asked-for-{held.stem}")  # the scheduler has given host 1's row to host 2
        Path("go-on").touch()
        _, summary = batch.communicate(timeout=90)

    assert batch.returncode == 0, summary
    assert f"made    {ROWS}\n" in summary
    assert plates() == expected
    named = [line.split() for line in Path("named").read_text().splitlines()]
    assert sorted(name for _, name in named) == sorted(expected)
    assert ["1", held.name] in named
    assert {host for host, _ in named} == {"1", "2"}
    assert not list(Path(".rip-batch").glob("run-*"))


MADE = BatchRow(row=2, status="made", outputs=(Path("a.tif"),), warnings=("A doubt.",))


def test_a_row_that_failed_is_tried_again_and_one_that_was_made_is_not():
    do = Mock(side_effect=[failed(2, rip.MachineError("no room.")), MADE])
    with open_ledger(Path()) as ledger:
        assert do_once(ledger, 2, do).status == "failed"
        assert [do_once(ledger, 2, do), do_once(ledger, 2, do)] == [MADE, MADE]


def test_a_straggler_does_nothing_once_the_run_has_ended():
    with open_ledger(Path()) as ledger:
        do = Mock()
    assert do_once(ledger, 2, do).status == "failed"
    do.assert_not_called()


def test_a_worker_that_hangs_fails_its_row_and_not_the_batch(monkeypatch):
    monkeypatch.setattr("rip.batches.ledger._PATIENCE_S", 0.1)
    started, finish = threading.Event(), threading.Event()

    def hang():
        started.set()
        finish.wait(60)
        return MADE

    with open_ledger(Path()) as ledger, ThreadPoolExecutor() as pool:
        pool.submit(do_once, ledger, 2, hang)
        started.wait(60)
        second = do_once(ledger, 2, Mock())
        finish.set()
    assert "a worker that was lost" in str(second.error)


def test_a_folder_that_cannot_hold_the_ledger_gets_a_warning():
    Path(".rip-batch").touch()
    with pytest.warns(rip.RipWarning, match="a second time"), open_ledger(Path()) as ledger:
        assert ledger is None

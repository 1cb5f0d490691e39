"""The secret in the address, which keeps the computer's other accounts out."""

import os
import re
import stat
import subprocess
import threading
from pathlib import Path

import pytest

from rip.workbench import serve
from rip.workbench.app import create_app
from rip.workbench.folder import Folder
from rip.workbench.secret import forwarding_page
from tests.support import RIP, refused
from tests.workbench.support import OWN, SECRET, canvas, click, settled


@pytest.fixture
def started(monkeypatch):
    """Starts the workbench, calls `meanwhile` in place of serving, and returns the address that was given out."""

    def start(browse=False, meanwhile=lambda: None):
        monkeypatch.setattr("werkzeug.serving.BaseWSGIServer.serve_forever", lambda server: meanwhile())
        serve(Path("bench"), 0, browse, (said := []).append)
        return said[0]

    return start


def test_no_route_answers_without_the_secret():
    app = create_app(Folder(Path("bench")), 8417, SECRET)
    client, how = app.test_client(), {"base_url": OWN, "headers": {"Origin": OWN}, "json": {}}
    for rule in app.url_map.iter_rules():
        path, (method,) = re.sub("<.*?>", "main.js", rule.rule), rule.methods - {"HEAD", "OPTIONS"}
        for prefix in ("", f"/{SECRET[:-1]}", f"/{SECRET}0", f"/x/{SECRET}", "/é"):
            answer = client.open(prefix + path, method=method, **how)
            assert (answer.status_code, SECRET in answer.text) == (403, False)
        assert client.open(f"/{SECRET}{path}", method=method, **how).status_code != 403
    answer = client.get(f"/{SECRET}", follow_redirects=True, **how)
    assert answer.status_code == 200 and "Set-Cookie" not in answer.headers
    assert answer.headers["Referrer-Policy"] == "same-origin"


def test_each_start_has_a_new_secret_unless_the_environment_gives_one(started, monkeypatch):
    assert len({re.fullmatch(r"http://127.0.0.1:\d+/(\w{32})/", started())[1] for _ in range(2)}) == 2
    monkeypatch.setenv("RIP_WORKBENCH_SECRET", SECRET)
    assert started().endswith(f"/{SECRET}/")
    monkeypatch.setenv("RIP_WORKBENCH_SECRET", "none")
    assert re.fullmatch(r"http://127.0.0.1:\d+/", started())
    monkeypatch.setenv("RIP_WORKBENCH_SECRET", "short")
    with refused("RIP_WORKBENCH_SECRET"):
        started()


def test_the_browser_is_started_with_a_private_file_and_not_the_address(started, monkeypatch):
    opened, has_opened, file, seen = [], threading.Event(), Path("bench/open.html"), []
    monkeypatch.setattr("webbrowser.open", lambda name: (opened.append(name), has_opened.set()))
    Folder(Path("bench"))
    file.touch(0o644)  # as a start that was killed might leave it
    address = started(True, lambda: seen.extend([has_opened.wait(60), file.read_text(), file.stat().st_mode]))
    assert opened == [file.resolve().as_uri()] and address in seen[1] and not file.exists()
    assert os.name == "nt" or stat.S_IMODE(seen[2]) == 0o600


def test_a_first_start_shows_the_print_before_any_thumbnail_and_then_letters(blank_page):
    page, events = blank_page, []
    page.on("request", lambda asked: events.append("thumbnail") if "/thumbnails/" in asked.url else None)
    page.on("response", lambda answer: events.append("view") if "/view?" in answer.url else None)
    with subprocess.Popen([*RIP, "workbench", "bench", "--port", "0", "--no-open"], stderr=subprocess.PIPE) as server:
        try:
            address = re.search(r"http://\S+", server.stderr.readline().decode())[0]
            with forwarding_page(Path.cwd(), address) as file:
                page.goto(file.as_uri())
                page.wait_for_selector("#screens img")
            assert events[:3] == ["view", "view", "thumbnail"]  # the print, and the loupe
            click(settled(page), "Text", "radio")
            # The wall behind the astronaut is a plain tone, so any contrast there is letters.
            seen = canvas(page)
            assert seen[60:120, 520:580].std() > 40
        finally:
            server.terminate()
        assert server.stderr.read() == b""  # no request is logged

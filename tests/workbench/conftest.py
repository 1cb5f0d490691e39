"""A workbench to ask directly, and one that is open in headless Chromium."""

import os
import shutil
import socket
import threading
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright
from werkzeug.serving import make_server

from rip.workbench.app import create_app
from rip.workbench.folder import Folder
from rip.workbench.guard import UnloggedRequest
from tests.workbench.support import OWN, SECRET, settled

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
SMALL_WORK = {
    "shared": {"width": "4cm", "dpi": "300"},
    "screen": {"screen": "line", "cell": "2.5mm"},
    "text": {"text": "Ada"},
    "stipple": {"method": "voronoi", "dots": "300"},
    "lines": {"method": "sine", "rows": "10"},
    "engrave": {"pitch": "1.2mm"},
    "guilloche": {"width": "3cm", "pen": "0.15mm"},
}


@pytest.fixture
def ask():
    client = create_app(Folder(Path("bench")), 8417).test_client()

    def ask(method, path, headers=None, **more):
        headers = {"Origin": OWN} if headers is None else headers
        return client.open(path, method=method, base_url=OWN, headers=headers, **more)

    return ask


@pytest.fixture(scope="module")
def browser():
    program = os.environ.get("RIP_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    assert program, "Chromium is missing: 'make test' installs it, or set RIP_CHROMIUM"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture
def address():
    """Of a workbench in this process, which starts sooner than the command does. Its stored work is a small print."""
    folder = Folder(Path("bench"))
    folder.save(SMALL_WORK)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
        app = create_app(folder, port, SECRET)
        server = make_server("127.0.0.1", port, app, True, request_handler=UnloggedRequest, fd=listener.fileno())
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield f"http://127.0.0.1:{port}/{SECRET}/"
        server.shutdown()


@pytest.fixture
def blank_page(browser):
    """It must raise no error."""
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        page, errors = context.new_page(), []
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: errors.append(str(error)))
        yield page
        assert errors == []


@pytest.fixture
def page(blank_page, address):
    """It must ask for nothing but the workbench. The built-in screens' thumbnails are slow, and are left out."""
    strays = []
    blank_page.on("request", lambda asked: asked.url.startswith((address, "blob:")) or strays.append(asked.url))
    blank_page.route("**/thumbnails/*.png", lambda route: route.abort())
    blank_page.goto(address)
    yield settled(blank_page)
    assert strays == []

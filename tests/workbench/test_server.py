import json
import shutil
import socket
from pathlib import Path

import pytest
from PIL import Image

import rip
from rip import limits
from rip.workbench import serve
from rip.workbench.folder import Folder
from tests.support import ROOT, refused, svg
from tests.workbench.support import job


@pytest.mark.parametrize(
    ("method", "headers"),
    [
        ("GET", {"Host": "stranger.test:8417"}),
        ("GET", {"Host": "127.0.0.1:9"}),
        ("GET", {"Origin": "http://stranger.test"}),
        ("GET", {"Sec-Fetch-Site": "same-site"}),
        ("PUT", {}),
        ("PUT", {"Origin": "null"}),
        ("PUT", {"Origin": "http://127.0.0.1:9"}),
    ],
)
def test_other_hosts_and_origins_are_refused(ask, method, headers):
    path = {"GET": "/setup", "PUT": "/work"}[method]
    assert ask(method, path, headers, json={}).status_code == 403
    assert not Path("bench/workbench.json").exists()
    assert ask(method, path, json={}).status_code == 200


def test_it_listens_on_loopback_and_names_a_port_in_use(monkeypatch):
    bound = []
    monkeypatch.setattr(
        "werkzeug.serving.BaseWSGIServer.serve_forever", lambda server: bound.append(server.socket.getsockname())
    )
    serve(Path("bench"), 0, False, bound.append)
    assert bound[0].startswith("http://{}:{}/".format(*bound[1])) and bound[1][0] == "127.0.0.1"
    with socket.create_server(("127.0.0.1", 0)) as taken, refused("--port"):
        serve(Path("bench"), taken.getsockname()[1], False, print)


def test_no_file_is_read_or_served_that_the_user_did_not_give(ask):
    private = svg('<circle cx="50" cy="50" r="30"/>', "private.svg").absolute()
    shutil.copy(private, "bare")
    Path("private.txt").write_text("SECRET")
    rip.halftone(ROOT / "photos/astronaut.png", "private.png", width="5mm")
    designs = {
        "a.toml": f"svg = '{private}'",
        "b.toml": "svg = '../../private.svg'",
        "c.toml": "text-file = '../../private.txt'",
        "e.toml": "text-file = '../../private.txt'",
    }
    for name, text in designs.items():
        ask("POST", f"/files?name={name}", data=text)
    jobs = [job(screen=name) for name in (str(private), "private.svg", "../../private.svg", "bare", *designs)]
    jobs += [job(text_file="private.txt"), job(preview="private.png"), job() | {"picture": "../../private.png"}]
    jobs += [job(mask="../../private.png"), job(composite="private.png"), job(ink={"black": {"screen": str(private)}})]
    jobs += [job(preset="e.toml"), job(font=["Inter", str(private)])]
    for each in jobs:
        for path in ("/describe", "/keys", "/design", "/make"):
            answer = ask("POST", path, json=each)
            assert (answer.status_code, "SECRET" in answer.text) == (400, False), (path, each)
    for path in ("/describe", "/make"):  # the other two read no ink's own screen
        assert "not among" in ask("POST", path, json=job(ink=f"black:screen={private}")).json["error"]
    for path in ("/made/../workbench.json", "/made/%2e%2e/workbench.json", "/static/../app.py", "/files/a.toml"):
        assert ask("GET", path).status_code == 404

    ask("POST", "/files?name=private.svg", data=private.read_bytes())
    ask("POST", "/files?name=d.toml", data="svg = 'private.svg'")
    assert ask("POST", "/describe", json=job(screen="d.toml")).status_code == 200


def test_uploads_are_limited_and_stay_in_the_folder(ask, monkeypatch):
    for name, kept in (("../../x.png", "x.png"), ("C:\\a\\Rosé <1>.PNG", "Rosé _1_.PNG"), ("..", "unnamed")):
        assert ask("POST", "/files", query_string={"name": name}, data=b"x").json["name"] == kept
        assert Path("bench/files", kept).read_bytes() == b"x"
    monkeypatch.setattr(limits, "UPLOAD_BYTES", 2**20)
    answer = ask("POST", "/files?name=x.png", data=bytes(2**20 + 1))
    assert (answer.status_code, "limit of 1 MB" in answer.json["error"], Path("bench/files/x.png").read_bytes()) == (
        413,
        True,
        b"x",
    )


def test_a_file_dropped_in_again_replaces_the_first(ask):
    wedges = []
    for body in ('<circle cx="50" cy="50" r="30"/>', '<path d="M0 0H9V9Z"/>'):
        ask("POST", "/files?name=art.svg", data=svg(body).read_bytes())
        wedges.append(ask("POST", "/wedge", json=job(screen="art.svg")).data)
    assert wedges[0] != wedges[1] and wedges[1].startswith(b"\x89PNG")


@pytest.mark.parametrize("name", [each["name"] for each in rip.screens()])
def test_opening_a_screens_keys_does_not_change_it(ask, name):
    answer = ask("POST", "/keys", json=job(screen=name)).json
    if "grid" in Path(next(each["file"] for each in rip.screens() if each["name"] == name)).read_text().split():
        assert "grid of shapes" in answer["error"]
        return
    if name == "stochastic":
        assert "keys" in answer["error"]
        return
    Path("mine.toml").write_bytes(ask("POST", "/design", json=job() | {"design": answer["design"]}).data)
    ours, theirs = (rip.compile(each, lpi=15, angle=0) for each in ("mine.toml", name))
    assert max((ours.tint(level, 80, 80) != theirs.tint(level, 80, 80)).mean() for level in range(5, 255, 25)) < 0.01


@pytest.mark.parametrize(
    "design",
    [1, {"name": "a"}, {"name": "a", "kind": "artistic", "tone": "linear", "staggered": 0, "aspect": 1, "keys": [[]]}],
)
def test_a_damaged_design_is_an_error(ask, design):
    assert "is not a design" in ask("POST", "/describe", json=job() | {"design": design}).json["error"]


@pytest.mark.parametrize(
    "options",
    [
        {"region": "a"},
        {"region": [1]},
        {"region": [{"mask": "ellipse"}]},
        {"region": [{"mask": "ellipse", "options": {"width": "1cm"}}]},
        {"region": [{"mask": ["ellipse"], "options": {"cell": "1mm"}}]},
        {"ink": {"black": 1}},
        {"ink": {"black": {"ink": {}, "preview": "a.png"}}},
        {"font": [["Inter"]]},
        {"width": 3},
    ],
    ids=str,
)
def test_a_damaged_value_is_an_error_of_its_field(ask, options):
    answer = ask("POST", "/describe", json=job(**options))
    assert (answer.status_code, [answer.json["field"]]) == (400, list(options))


def test_stored_work_opens_and_newer_work_is_left_alone(ask):
    stored = shutil.copy(ROOT / "tests/stored/format-1/workbench.json", "bench")
    work = ask("GET", "/setup").json["work"]
    assert work == json.loads(Path(stored).read_text())
    assert ask("POST", "/describe", json=job() | {"design": work["design"]}).status_code == 200
    Path(stored).write_text('{"format": 3}')
    with refused("Upgrade"):
        Folder(Path("bench"))


@pytest.mark.parametrize("size", [(6000, 2), (1, 1), (2, 6000)])
def test_a_picture_of_any_shape_passes_the_check(ask, size):
    Image.new("L", size).save("a.png")
    assert ask("POST", "/files?name=a.png&check=picture", data=Path("a.png").read_bytes()).json["name"] == "a.png"


def test_a_design_follows_a_drawing_that_is_dropped_in_again(ask):
    ask("POST", "/files?name=d.toml", data="svg = 'art.svg'")
    wedges = set()
    for body in ('<circle cx="50" cy="50" r="30"/>', '<path d="M0 0H9V9Z"/>'):
        ask("POST", "/files?name=art.svg", data=svg(body).read_bytes())
        wedges.add(ask("POST", "/wedge", json=job(screen="d.toml")).data)
    assert [each[:4] for each in wedges] == [b"\x89PNG"] * 2

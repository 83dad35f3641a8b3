"""The server, asked as the page asks it, and as no other site may."""

import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import zipfile
from base64 import b64decode
from contextlib import closing
from functools import partial
from http.client import HTTPConnection
from io import BytesIO
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest

import exactld
from exactld.page import tasks
from exactld.page.draft import Draft
from exactld.page.folder import own_folder
from exactld.page.server import MAX_UPLOAD
from exactld.page.sources import Sources
from exactld.page.workers import Workers, _Reporter
from exactld.report.browser.scene import scene
from tests.page.serving import served

pytestmark = pytest.mark.xdist_group("page")
TABLE = "who,stake,boss\nann,2,\nbo,1,ann\ncy,2,\n"


@pytest.fixture(scope="module")
def address():
    with served("example:star") as server:
        yield server.address


def send(address, path="/", body=None, headers=(), query=None):
    parts = urlsplit(address)
    with closing(HTTPConnection(parts.hostname, parts.port, timeout=60)) as connection:
        target = f"{path}?{parts.query if query is None else query}"
        headers = {"Content-Type": "application/json", **dict(headers)}
        connection.request("GET" if body is None else "POST", target, body, headers)
        response = connection.getresponse()
        return response.status, response.read().decode()


def ask(address, task, source="example:star", reading=(), edits=(), **more):
    body = {"source": source, "reading": dict(reading), "edits": dict(edits), **more}
    return json.loads(send(address, f"/task/{task}", json.dumps(body))[1].splitlines()[-1])


def upload(address, content, name="votes.csv"):
    query = f"{urlsplit(address).query}&name={name}"
    return json.loads(send(address, "/upload", content, query=query)[1])["result"]


def test_the_first_line_is_the_address_of_the_page(address):
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{32}", address)
    status, page = send(address)
    assert (status, page[:15]) == (200, "<!doctype html>")


@pytest.mark.parametrize(("path", "body"), [("/", None), ("/upload", "a"), ("/task/power", "{}")])
def test_nothing_answers_without_the_secret_or_to_another_site(address, path, body):
    port = urlsplit(address).port
    for query in ("", "token=", "token=guess", "token=%C3%A9"):
        assert send(address, path, body, query=query)[0] == 403
    for header in (
        ("Host", f"other.example:{port}"),
        ("Host", "127.0.0.1"),
        ("Origin", "http://other.example"),
        ("Origin", f"http://127.0.0.1:{port + 1}"),
        ("Origin", "null"),
    ):
        assert send(address, path, body, [header])[0] == 403
    own = [("Host", f"localhost:{port}"), ("Origin", f"http://localhost:{port}")]
    assert send(address, path, body, own)[0] != 403


def test_no_path_that_the_page_names_is_read_or_written(address, saved, tmp_path):
    path = str(saved("name,delegate\nhidden,\n"))
    for source in (path, "-", "example:../examples/star", None):
        assert "no such file" in ask(address, "power", source)["error"]
    for option in ("network", "delegations"):
        assert "no such file" in ask(address, "power", reading={option: path})["error"]
    assert "not a reading option" in ask(address, "power", reading={"source": path})["error"]
    assert "choose one of" in ask(address, "save", file=str(tmp_path / "x.png"))["error"]
    upload(address, TABLE, tmp_path / "written.csv")
    assert [file.name for file in tmp_path.iterdir()] == ["input.csv"]


def test_uploads_and_requests_are_limited(address):
    assert send(address, "/upload", "", [("Content-Length", str(MAX_UPLOAD + 1))])[0] == 413
    assert send(address, "/task/power", " " * 5_000_001)[0] == 413


@pytest.mark.parametrize(
    ("edits", "message"),
    [
        ({"weights": {"0": "-1"}}, "agent '1': the weight is -1"),
        ({"weights": {"4": "1"}}, "the agent is 4"),
        ({"choices": {"0": 9}}, "the delegate is 9"),
        ({"supports": {"0": "2"}}, "agent '1': the support is 2"),
        ({"members": "5"}, "min_members is '5'"),
        ({"quota": "9"}, "the quota is 9"),
        ({"index": "other"}, "the index is 'other'"),
    ],
)
def test_a_bad_edit_gets_a_message(address, edits, message):
    assert message in ask(address, "power", edits=edits)["error"]


def test_a_share_or_a_majority_follows_the_weights_and_a_weight_does_not(address):
    def quota(source, **edits):
        answer = ask(address, "power", source, edits={"weights": {"0": "7"}, **edits})
        return answer["result"]["figures"]["Quota"]

    assert quota("example:star") == "3"
    assert [quota("example:star", quota=text) for text in ("", "80%", "0.7")] == ["6", "8", "7"]
    assert quota(upload(address, "name\na\nb\nc\n")) == "5"


def test_a_file_that_cannot_be_read_offers_its_headers(address):
    key = upload(address, "x,y\nann,2\nbo,2\nbo,3\n")
    account = ask(address, "read", key)["result"]
    assert account["problem"].startswith("votes.csv: ")
    assert account["headers"] == ["x", "y"]


def test_what_is_saved_is_what_the_command_line_gives(address, run, saved):
    def file(name):
        edits = {"choices": {"0": 1, "2": None}, "weights": {"3": "5/2"}}
        return b64decode(ask(address, "save", edits=edits, file=name)["result"]["base64"])

    election = saved(file("election.json"), "saved.json")
    assert exactld.load(election).choices == (1, 3, None, 3)
    for kind in ("json", "csv"):
        assert file(f"results.{kind}").decode() == run("power", election, "--format", kind).stdout


def test_a_saved_certificate_is_valid(address, tmp_path):
    answer = ask(address, "save", "example:no-equilibrium-6", file="certificate.zip")["result"]
    zipfile.ZipFile(BytesIO(b64decode(answer["base64"]))).extractall(tmp_path)
    assert answer["name"] == "no-equilibrium-6-certificate.zip"
    assert exactld.check(tmp_path / "certificate").valid


def test_closing_the_answer_kills_the_work_and_a_lost_worker_is_reported(tmp_path):
    source = Sources(tmp_path).resolve("example:thirty", {"network": "complete"})
    with closing(Workers(str(tmp_path))) as workers:
        for cancel in (True, False):
            answer = workers.run("solve", Draft(source, {}), {"every": True})
            next(answer)
            [worker] = workers._busy
            if cancel:
                answer.close()
            else:
                worker.kill()
                assert b"stopped without an answer" in list(answer)[-1]
            assert not worker.is_alive()
        assert b'"result"' in list(workers.run("power", Draft(source, {}), {}))[-1]


@pytest.mark.skipif(sys.platform == "win32", reason="no process is asked to end there")
def test_standard_input_with_options_and_a_clean_end(tmp_path, saved):
    (scratch := tmp_path / "scratch").mkdir()
    options = ["--column", "name=who", "--column", "delegate=boss", "--quota", "4/5"]
    with (
        saved(TABLE).open() as table,
        served("-", *options, stdin=table, env=os.environ | {"TMPDIR": str(scratch)}) as server,
    ):
        start = re.search(r'id="start">(.*?)</script>', send(server.address)[1])[1]
        scene = ask(server.address, "power", **json.loads(start)["first"])["result"]
        assert scene["summary"].endswith("3 agents, quota 4 of 5.")
        assert list(scratch.iterdir())
    assert (server.returncode, list(scratch.iterdir())) == (0, [])


def test_a_taken_port_and_a_missing_file_are_bad_input(run, monkeypatch):
    monkeypatch.setattr("signal.signal", lambda *_: None)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert "--port 0" in run("explore", "--no-browser", "--port", port, code=2).stderr
    assert "absent.csv" in run("explore", "--no-browser", "absent.csv", code=2).stderr


def test_the_outer_of_two_loops_is_reported(monkeypatch):
    monkeypatch.setattr("exactld.page.workers._PULSE", -1)
    sent = []
    reporter = _Reporter(SimpleNamespace(send=lambda message: sent.append(json.loads(message[1]))))
    for quota in range(3):
        reporter.advance("quotas", quota, 3)
        for step in range(2):
            reporter.advance("counting", step, 2)
    tasks = [message["progress"]["task"] for message in sent]
    assert tasks == ["quotas", "counting", "counting", *["quotas"] * 4, "counting", "counting"]


@pytest.mark.parametrize(("moment", "included"), [(60, True), (0, False)])
def test_what_is_quick_comes_with_the_figures(tmp_path, monkeypatch, moment, included):
    monkeypatch.setattr(tasks, "_MOMENT", moment)
    draft = Draft(Sources(tmp_path).resolve("example:no-equilibrium-6", {}), {})
    answer = tasks.power(draft, agent=2)
    assert (answer.get("standing") == tasks.verify(draft)) is included
    assert (answer.get("explanation") == tasks.explain(draft, 2)) is included


def test_a_game_is_saved_as_the_command_line_would_have_it(address, run, saved):
    def file(name, **more):
        edits = {"choices": {"0": 2}}
        answer = ask(address, "save", "example:published-6", edits=edits, file=name, **more)
        return b64decode(answer["result"]["base64"]).decode()

    game = saved(file("election.json"), "game.json")
    assert "utility" in file("results.csv").splitlines()[0]
    assert file("results.csv") == run("verify", game, "--format", "csv").stdout
    assert file("table.tex") == run("verify", game, "--format", "latex").stdout
    assert file("table.tex", every=True) == run("solve", game, "--all", "--format", "latex").stdout
    assert "claim_holds" in file("Claim.v")


def test_a_sweep_follows_the_chosen_agent(address):
    weakest = ask(address, "power", "example:thirty")["result"]["agents"][-1]
    swept = ask(address, "sweep", "example:thirty", quotas="60%", agent=weakest["id"])["result"]
    assert swept["names"][0] == weakest["name"]


def test_sampled_figures_are_marked(monkeypatch):
    election = exactld.load("example:thirty").with_rules(turnout="50%")
    assert not scene(exactld.power(election))["sampled"]
    monkeypatch.setattr("exactld.indices.engines.OF_BALLOTS", ())
    shown = scene(exactld.power(election))
    assert (shown["sampled"], "99% confidence" in shown["summary"]) == (True, True)


def test_a_killed_servers_uploads_are_cleared_and_a_running_ones_are_kept(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    with own_folder() as running:
        shutil.copytree(running, abandoned := tmp_path / f"{Path(running).name}-killed")
        with own_folder():
            assert (Path(running).exists(), abandoned.exists()) == (True, False)


@pytest.mark.skipif(sys.platform == "win32", reason="no process is sent Ctrl-C there")
def test_ctrl_c_during_a_task_ends_the_server_cleanly():
    default = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a background job ignores it
    with served(stderr=subprocess.PIPE, preexec_fn=default) as server:
        parts, reading = urlsplit(server.address), {"network": "complete"}
        task = {"source": "example:thirty", "reading": reading, "edits": {}, "every": True}
        with closing(HTTPConnection(parts.hostname, parts.port, timeout=60)) as connection:
            headers = {"Content-Type": "application/json"}
            connection.request("POST", f"/task/solve?{parts.query}", json.dumps(task), headers)
            connection.getresponse().readline()
            server.send_signal(signal.SIGINT)
            assert (server.wait(60), server.stderr.read()) == (0, "")

"""Fetching public instances, against a server of our own on loopback."""

import threading
from hashlib import sha256
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from oracles import CASES

import pdptw
from pdptw.files import datasets

BODY = (CASES / "shared-places.txt").read_bytes()
PATH = "li-lim/100/toy.txt"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        mood = self.server.mood
        self.server.asked.append(self.path)
        self.send_response(404 if mood == "missing" else 200)
        self.send_header("Content-Length", str(len(BODY)))
        self.end_headers()
        self.wfile.write({"corrupt": BODY[::-1], "cut off": BODY[:40]}.get(mood, BODY))

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch, tmp_path):
    server = HTTPServer(("127.0.0.1", 0), Handler)
    server.mood, server.asked = "good", []
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    datasets.sets()
    entry = datasets._Public(PATH, sha256(BODY).hexdigest())
    monkeypatch.setattr(datasets, "_registry", lambda: {"toy": entry})
    monkeypatch.setenv("PDPTW_MIRROR", f"http://127.0.0.1:{server.server_port}")
    monkeypatch.setenv("PDPTW_CACHE", str(tmp_path))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.delenv("PDPTW_OFFLINE")
    yield server
    server.shutdown()
    server.server_close()


def test_a_download_is_made_once_and_again_if_the_cache_is_damaged(server, tmp_path):
    assert len(pdptw.load("toy").requests) == len(pdptw.load("toy").requests) == 4
    assert server.asked == [f"/{PATH}"]
    (tmp_path / PATH).write_text("damaged")
    assert len(pdptw.load("toy").requests) == 4 and len(server.asked) == 2


@pytest.mark.parametrize(
    "mood, cause", [("missing", "HTTP 404"), ("corrupt", "SHA-256"), ("cut off", "download")]
)
def test_a_failure_says_what_to_fetch_and_where_to_put_it(server, tmp_path, mood, cause):
    server.mood = mood
    with pytest.raises(pdptw.UnavailableError, match=cause) as error:
        pdptw.load("toy")
    assert f"{server.server_port}/{PATH} and save it as {tmp_path / PATH}" in str(error.value)
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


def test_offline_asks_nothing_and_pdptw_data_comes_first(server, tmp_path, monkeypatch):
    monkeypatch.setenv("PDPTW_OFFLINE", "1")
    with pytest.raises(pdptw.UnavailableError, match="PDPTW_OFFLINE"):
        pdptw.load("toy")
    for folder, body in (
        (tmp_path, BODY),
        (tmp_path / "own", (CASES / "too-heavy.txt").read_bytes()),
    ):
        (folder / PATH).parent.mkdir(parents=True)
        (folder / PATH).write_bytes(body)
    monkeypatch.setenv("PDPTW_DATA", str(tmp_path / "own"))
    assert len(pdptw.load("toy").requests) == 3 and server.asked == []


def test_the_checksums_are_those_of_the_public_files(public):
    assert len(datasets._registry()) == 354 + 25
    for entry in datasets._registry().values():
        assert sha256((public / entry.path).read_bytes()).hexdigest() == entry.checksum

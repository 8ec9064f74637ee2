"""What the Python tests share: the built programs, a real server, and a copy of the checkout."""

import html
import json
import os
import re
import shutil
import subprocess
import tempfile
import time
import unittest
from pathlib import Path
from typing import Any

CHECKOUT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("ROADMAP_BUILD", CHECKOUT / "build"))
PROGRAMS = BUILD / "bin"
ROBOT = CHECKOUT / "examples/robot"


def scratch_folder(test: unittest.TestCase) -> Path:
    return Path(test.enterContext(tempfile.TemporaryDirectory()))


def copy_python_client(target: Path) -> None:
    """What pip needs, for it builds where the sources are."""
    built = shutil.ignore_patterns("build", "*.egg-info", "*_pb2.*")
    for folder in ("client/python", "proto"):
        shutil.copytree(CHECKOUT / folder, target / folder, ignore=built)
    shutil.copy(CHECKOUT / "CMakeLists.txt", target)


def endless_problem() -> str:
    """The one of tests/support/endless.h."""
    header = (CHECKOUT / "tests/support/endless.h").read_text()
    return header.partition("kEndlessProblem")[2].split('"')[1]


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def visit(page: Path, visitor: str) -> Any:
    """Opens the page offline in Chromium, with `visitor` appended. Returns that one's report."""
    text = page.read_text()
    assert not re.search(r"\b(src|href)=|url\(|@import", text)
    page.write_text(text.replace("</body>", visitor + "</body>"))
    flags = (
        "--headless --disable-gpu --disable-quic --no-first-run --disable-sync --dump-dom "
        "--disable-background-networking --disable-component-update"
    ).split()
    flags += ["--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={page.parent}/profile"]
    flags += ["--no-sandbox"] if os.geteuid() == 0 else []
    browser = subprocess.run(
        ["chromium", *flags, page.as_uri()], capture_output=True, encoding="utf-8", timeout=120
    )
    report = re.search(r'<pre id="report">(.+?)</pre>', browser.stdout)
    assert report, browser.stderr
    return json.loads(html.unescape(report[1]))


class Server:
    """A command that runs roadmapd, which ends after five minutes at the latest."""

    def __init__(self, folder: Path, *command: str | Path) -> None:
        self._log = folder / "server.log"
        with self._log.open("w") as log:
            self._process = subprocess.Popen(["timeout", "300", *command], cwd=folder, stderr=log)
        self.address = self.await_message("listening on ")

    def await_message(self, text: str) -> str:
        """The rest of the log's line after `text`."""
        while True:
            has_ended = self._process.poll() is not None
            log = self._log.read_text()
            rest, newline, _ = log.partition(text)[2].partition("\n")
            if newline:
                return rest
            if has_ended:
                raise AssertionError(f"the server ended without saying {text!r}:\n{log}")
            time.sleep(0.01)

    def stop(self) -> None:
        self._process.terminate()
        self._process.wait()


def start_daemon(
    test: unittest.TestCase, folder: Path, *flags: str, address: str = "127.0.0.1:0"
) -> Server:
    server = Server(folder, PROGRAMS / "roadmapd", "--listen", address, "--data", "data", *flags)
    test.addCleanup(server.stop)
    return server

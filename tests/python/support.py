"""What the Python tests share: the built programs, a real server, and a copy of the checkout."""

import os
import shutil
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("ROADMAP_BUILD", CHECKOUT / "build"))
PROGRAMS = BUILD / "bin"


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

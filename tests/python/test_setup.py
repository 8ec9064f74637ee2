"""What deploy/setup asks of a machine that has nothing installed. Stand-ins record each command."""

import os
import shutil
import subprocess
import unittest

from support import CHECKOUT, scratch_folder

RECORD = 'echo "$(basename "$0") $*" >> "$RECORD"'
STAND_INS = {
    "dpkg-query": "exit 1",
    "sudo": 'exec "$@"',
    "apt-get": RECORD + '; [ "$1" != download ] || touch nats-server_1_all.deb',
    "dpkg-deb": RECORD,
    "cmake": RECORD,
}


class Setup(unittest.TestCase):
    def commands_for(self, *targets: str) -> tuple[list[str], str]:
        """The packages that it installs, and all that it runs."""
        folder = scratch_folder(self)
        for name in ("deploy", "bin"):
            (folder / name).mkdir()
        shutil.copy(CHECKOUT / "deploy/setup", folder / "deploy")
        for name, script in STAND_INS.items():
            (folder / "bin" / name).write_text(f"#!/bin/sh\n{script}\n")
            (folder / "bin" / name).chmod(0o755)
        path = f"{folder / 'bin'}:{os.defpath}"
        environment = {"PATH": path, "RECORD": str(folder / "record")}
        subprocess.run(
            [folder / "deploy/setup", *targets], env=environment, check=True, capture_output=True
        )
        record = (folder / "record").read_text()
        installs = [line for line in record.splitlines() if line.startswith("apt-get install")]
        return " ".join(installs).split(), record

    def test_the_programs_need_nothing_of_the_tests(self) -> None:
        packages, record = self.commands_for("roadmap", "roadmapd")
        self.assertIn("libflint-dev", packages)
        self.assertNotIn("libgtest-dev", packages)
        self.assertNotIn("nats-server", record)
        self.assertIn("-DROADMAP_BUILD_TESTS=OFF", record)

    def test_the_tests_get_a_nats_server_that_is_not_installed(self) -> None:
        packages, record = self.commands_for()
        self.assertIn("libgtest-dev", packages)
        self.assertNotIn("nats-server", packages)
        self.assertIn("dpkg-deb --extract nats-server_", record)
        self.assertIn("-DROADMAP_BUILD_TESTS=ON", record)

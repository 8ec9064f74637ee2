"""Installs the Python client with pip, and tests what was installed."""

import os
import subprocess
import sys
import unittest

from support import copy_python_client, output_of, scratch_folder


class InstalledClient(unittest.TestCase):
    def test_passes_its_cases(self) -> None:
        folder = scratch_folder(self)
        copy_python_client(folder)
        pip = [sys.executable, "-m", "pip", "install", "--no-index", "--no-build-isolation"]
        output_of(*pip, "--no-deps", "--target", folder / "site", folder / "client/python")
        self.assertTrue((folder / "site/roadmap/py.typed").exists())
        cases = subprocess.run(
            [sys.executable, "-m", "unittest", "client_cases", "service_cases", "robot_cases"],
            env={**os.environ, "PYTHONPATH": str(folder / "site")},
        )
        self.assertEqual(cases.returncode, 0)

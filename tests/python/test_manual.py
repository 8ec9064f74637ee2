"""Runs the manual as a reader would: every block of a page in order, in a folder of its own.

A `sh` or `python` block must succeed. In a `console` block each command must print what follows it,
where "..." stands for any text. A block that ends in "&" starts a server.
"""

import os
import re
import subprocess
import unittest
from pathlib import Path

from support import BUILD, CHECKOUT, PROGRAMS, Server, copy_python_client, output_of, scratch_folder

ADDRESS = "127.0.0.1:50051"
# These install and build, which is how the tests came to be running. The copy has empty stand-ins.
ALREADY_RUN = ("deploy/setup", "tests/run")


class Manual(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = scratch_folder(self)
        (self.folder / "build").symlink_to(BUILD)
        (self.folder / "examples").symlink_to(CHECKOUT / "examples")
        for script in ALREADY_RUN:
            stand_in = self.folder / script
            stand_in.parent.mkdir()
            stand_in.write_text("#!/bin/sh\n")
            stand_in.chmod((CHECKOUT / script).stat().st_mode)
        self.address = ADDRESS

    def shell(self, script: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            ["bash", "-e", "-o", "pipefail", "-c", script],
            cwd=self.folder,
            env={**os.environ, "PATH": f"{PROGRAMS}:{os.environ['PATH']}", "PIP_NO_INDEX": "1"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )

    def succeed(self, script: str) -> None:
        run = self.shell(script)
        self.assertEqual(run.returncode, 0, f"{script}\n{run.stdout}")

    def run_sh(self, block: str) -> None:
        if not block.endswith("&\n"):
            return self.succeed(block)
        program, *flags = block.replace(ADDRESS, "127.0.0.1:0").split()[:-1]
        server = Server(self.folder, PROGRAMS / Path(program).name, *flags)
        self.addCleanup(server.stop)
        self.address = server.address

    def run_console(self, block: str) -> None:
        for exchange in re.split(r"^\$ ", block, flags=re.M)[1:]:
            command, _, expected = exchange.partition("\n")
            pattern = ".*".join(map(re.escape, expected.split("...")))
            self.assertRegex(self.shell(command).stdout, rf"(?s)\A{pattern}\Z", command)

    def run_python(self, block: str) -> None:
        (self.folder / "example.py").write_text(block)
        self.succeed("venv/bin/python example.py")

    def follow(self, page: str) -> None:
        runners = {"sh": self.run_sh, "console": self.run_console, "python": self.run_python}
        text = (CHECKOUT / page).read_text()
        blocks = re.findall(r"^```(\w*)\n(.*?)^```$", text, flags=re.M | re.S)
        commands = [(kind, block) for kind, block in blocks if kind in runners]
        self.assertTrue(commands)
        for kind, block in commands:
            runners[kind](block.replace(ADDRESS, self.address))

    def test_readme(self) -> None:
        self.follow("README.md")

    def test_tutorial(self) -> None:
        self.follow("docs/tutorial.md")

    def test_command_line(self) -> None:
        self.follow("docs/command-line.md")

    def test_robots(self) -> None:
        self.follow("docs/robots.md")

    def test_python(self) -> None:
        copy_python_client(self.folder)
        self.follow("docs/python.md")

    def test_examples_in_help(self) -> None:
        helps = [output_of(PROGRAMS / "roadmap", "--help")]
        names = re.findall(
            r"^  (\w[\w-]*) ", helps[0].partition("Subcommands:")[2].split("\n\n")[0], re.M
        )
        self.assertIn("plot", names)
        helps += [output_of(PROGRAMS / "roadmap", name, "--help") for name in names]
        for text in helps:
            examples = text.partition("Examples:\n")[2].split("\n\n")[0].splitlines()
            self.assertTrue(examples, text)
            # Other tests have a server with jobs, and the other shells.
            for example in examples:
                if not re.search("--server|fish|zsh", example):
                    self.succeed(example)

    def test_links_lead_somewhere(self) -> None:
        for page in [CHECKOUT / "README.md", *(CHECKOUT / "docs").glob("*.md")]:
            prose = re.sub(r"(?s)```.*?```|`.*?`", "", page.read_text())
            for target in re.findall(r"\]\((?!https?:)([^)#]+)", prose):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")

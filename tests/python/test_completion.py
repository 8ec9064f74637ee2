"""The completion scripts, in their own shells."""

import unittest

from support import PROGRAMS, output_of, scratch_folder

CASES = {
    "roadmap plo": ["plot"],
    "roadmap plot --ax": ["--axes"],
    "roadmap curves --strategy ": ["baby-giant", "canny", "divide-conquer"],
    "roadmap show --format m": ["msolve"],
    "roadmap completion z": ["zsh"],
}


def script(shell: str) -> str:
    return output_of(PROGRAMS / "roadmap", "completion", shell)


class Completion(unittest.TestCase):
    def test_bash(self) -> None:
        call = 'COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _roadmap; echo "${COMPREPLY[@]}"'
        for line, expected in CASES.items():
            offered = output_of("bash", "-c", script("bash") + call, "bash", *line.split(" "))
            self.assertEqual(offered.split(), expected)

    def test_fish(self) -> None:
        for line, expected in CASES.items():
            offered = output_of("fish", "-N", "-c", f"{script('fish')}complete -C '{line}'")
            self.assertEqual([row.split("\t")[0] for row in offered.splitlines()], expected)

    def test_zsh(self) -> None:
        folder = scratch_folder(self)
        (folder / "_roadmap").write_text(script("zsh"))
        # Completion needs a terminal. Tab completes the line, and Enter prints it.
        session = f"""
            zmodload zsh/zpty
            zpty inner zsh -f -i
            zpty -w inner 'fpath+=({folder}); autoload compinit; compinit -u -D'
            zpty -w inner 'roadmap() {{ echo "ran $*."; }}'
            zpty -w inner $'roadmap plo\\t--stra\\tba\\t--fib\\tc\\t'
            zpty -w inner exit
            zpty -r inner
        """
        shown = output_of("timeout", "60", "zsh", "-f", "-c", session)
        self.assertIn("ran plot --strategy baby-giant --fibers critical.", shown)

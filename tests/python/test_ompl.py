"""The OMPL example's benchmark, once and briefly."""

import subprocess
import unittest

from support import PROGRAMS, ROBOT, output_of, scratch_folder, start_daemon


class Planner(unittest.TestCase):
    def test_finds_each_open_passage_and_reports_the_shut_one(self) -> None:
        server = start_daemon(self, scratch_folder(self))
        # Sampling runs out its time on the shut passage, so only the planner itself runs here.
        table = output_of(PROGRAMS / "ompl_benchmark", server.address, "1", "100", "roadmap")
        rows = [[cell.strip() for cell in row.split("|")[1:-2]] for row in table.splitlines()[2:]]
        self.assertEqual(rows.pop(), ["shut", "roadmap", "0", "0", "1", "0"])
        self.assertEqual([row[2:] for row in rows], [["1", "0", "0", "0"]] * 4)

    def test_keeps_to_its_time_when_the_server_goes_away(self) -> None:
        server = start_daemon(self, scratch_folder(self))
        command = [str(PROGRAMS / "ompl_benchmark"), server.address, "3", "0.05", "roadmap"]
        # The client would wait a minute for the server, in each run.
        with subprocess.Popen(["timeout", "50", *command], stdout=subprocess.PIPE) as benchmark:
            assert benchmark.stdout is not None
            benchmark.stdout.readline()
            server.stop()
            rows = benchmark.stdout.read().decode().splitlines()
        self.assertEqual(benchmark.returncode, 0)
        self.assertIn("| shut | roadmap |", rows[-1])

    def test_the_exact_recheck_catches_a_path_through_the_shut_passage(self) -> None:
        server = start_daemon(self, scratch_folder(self))
        table = output_of(
            PROGRAMS / "ompl_benchmark", server.address, "1", "100", "RRTConnect-default"
        )
        self.assertIn("| shut | RRTConnect-default | 0 | 1 | 0 | 0 |", table)

    def test_plans_for_a_robot_and_names_what_blocks_it(self) -> None:
        folder = scratch_folder(self)
        server = start_daemon(self, folder)
        arm, bench = ROBOT / "arm.urdf", ROBOT / "bench.yaml"
        command = [PROGRAMS / "ompl_robot", server.address, arm, bench]
        matrix = output_of(*map(str, command), ROBOT / "over_divider.yaml")
        rows = [[float(cell) for cell in row.split()] for row in matrix.strip().splitlines()]
        self.assertEqual((rows[0], rows[-1]), ([-0.8, 1.1, 0.7, 1.3, 0], [0.7, 1.1, 0.7, 1.3, 1.5]))
        (folder / "path").write_text(matrix)
        check = output_of(
            PROGRAMS / "roadmap", "check-path", arm, folder / "path", "--world", bench
        )
        self.assertRegex(check, "^free")
        self.assertRegex(
            output_of(*map(str, command), ROBOT / "behind_post.yaml"), "(?s)^infeasible.*post"
        )

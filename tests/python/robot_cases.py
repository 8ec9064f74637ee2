"""The installed client's robots. test_client.py installs it and runs these."""

import unittest
from fractions import Fraction

from support import PROGRAMS, ROBOT, scratch_folder, start_daemon

import roadmap
from roadmap.robots import State

START, GOAL = (-0.8, 1.1, 0.7, 1.3), (0.7, 1.1, 0.7, 1.3)


class Robots(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = scratch_folder(self)
        self.client = self.enterContext(roadmap.Client(start_daemon(self, self.folder).address))
        self.task = roadmap.read_task(
            ROBOT / "arm.urdf",
            world=ROBOT / "bench.yaml",
            lock={"roll": Fraction(1, 4)},
            program=PROGRAMS / "roadmap",
        )

    def test_plans_checks_and_plans_again_in_a_changed_world(self) -> None:
        plan = self.client.plan(self.task, START, dict(zip(roadmap.joints_of(self.task), GOAL)))
        self.assertEqual(plan.variables, ("turn", "shoulder", "elbow", "wrist"))
        self.assertEqual(plan.points[-1][0], Fraction(7, 10))
        self.assertTrue(plan.proved and self.client.check_path(self.task, plan.points).free)
        collision = self.client.check_path(self.task, [START, START, GOAL]).collision
        assert collision
        self.assertEqual((collision.segment, "divider" in collision.pair), (1, True))
        del self.task.world.objects[1]
        self.assertEqual(len(self.client.plan(self.task, START, GOAL).points), 2)

    def test_a_job_keeps_the_proof_that_there_is_no_motion(self) -> None:
        job = self.client.submit_plan(self.task, START, (2.6, 1.1, 0.7, 1.3))
        self.assertIn("post", sum(job.result().blockers, ()))
        job.scene().save(self.folder / "proof")
        self.assertIs(self.client.load_scene(self.folder / "proof").verify().connected, False)

    def test_refuses_bad_states_and_files(self) -> None:
        goals: list[State] = [(0, 1), {"turn": 0}, (Fraction(1, 3), 1, 0, 0), (9, 1, 0, 0)]
        for goal in goals:
            with self.assertRaises(roadmap.BadInput):
                self.client.plan(self.task, START, goal)
        with self.assertRaisesRegex(roadmap.BadInput, "bench.yaml.*no XML"):
            roadmap.read_task(ROBOT / "bench.yaml", program=PROGRAMS / "roadmap")
        with self.assertRaisesRegex(roadmap.RoadmapError, "PATH"):
            roadmap.read_task(ROBOT / "arm.urdf", program=self.folder / "absent")

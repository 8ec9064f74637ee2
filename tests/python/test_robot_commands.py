"""`plan`, `check-path`, `verify` and the robot's page, on the example's arm."""

import json
import re
import subprocess
import unittest
from pathlib import Path
from typing import Any

from support import PROGRAMS, ROBOT, output_of, scratch_folder, start_daemon, visit

ARM = str(ROBOT / "arm.urdf")
BENCH = f"--world={ROBOT}/bench.yaml"
POSSIBLE = f"--request={ROBOT}/over_divider.yaml"
IMPOSSIBLE = f"--request={ROBOT}/behind_post.yaml"
START = "-0.8,1.1,0.7,1.3,0"


def roadmap(*words: str | Path) -> str:
    return output_of(PROGRAMS / "roadmap", *words)


def answer(*words: str | Path) -> Any:
    return json.loads(roadmap(*words, "--json"))


class Commands(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = scratch_folder(self)

    def refused(self, status: int, pattern: str, *words: str | Path) -> None:
        run = subprocess.run([PROGRAMS / "roadmap", *words], capture_output=True, encoding="utf-8")
        self.assertEqual((run.returncode, run.stdout), (status, ""), run.stderr)
        self.assertRegex(run.stderr, pattern)

    def test_each_format_of_a_plan_is_a_motion_that_check_path_proves(self) -> None:
        plan, motion = answer("plan", ARM, BENCH, POSSIBLE), self.folder / "motion"
        self.assertEqual((plan["connected"], plan["certainty"]), (True, "CERTAINTY_PROVED"))
        for form in ("json", "csv", "matrix", "trajectory"):
            motion.write_text(roadmap("plan", ARM, BENCH, POSSIBLE, "--format", form))
            check = answer("check-path", ARM, motion, BENCH)
            self.assertTrue(check["free"], form)
            self.assertAlmostEqual(float(check["length"]), float(plan["length"]), places=4)

    def test_the_json_of_a_plan_brings_its_held_joints_to_check_path(self) -> None:
        motion = self.folder / "motion"
        motion.write_text(roadmap("plan", ARM, BENCH, POSSIBLE, "--lock=roll=1", "--json"))
        self.assertIn("roll", answer("check-path", ARM, motion, "--lock=roll=1.0")["variables"])
        self.refused(2, "moves roll from its --lock", "check-path", ARM, motion, "--lock=roll=0")

    def test_a_trajectory_keeps_to_the_slowest_joint(self) -> None:
        text = roadmap("plan", ARM, "--from=0,0,0,0,0", "--to=2,0,1,0,1e-7", "--format=trajectory")
        self.assertRegex(text, r"positions: \[2\.0, 0\.0, 1\.0, 0\.0, (1\.0e-0?7|0\.0000001)\]")
        self.assertEqual(re.findall(r"sec: (\d+), nanosec: (\d+)", text), [("0", "0"), ("2", "0")])

    def test_check_path_names_the_first_collision(self) -> None:
        motion = self.folder / "motion.csv"
        rows = [f"{time},0,1.3,0.7,1.1,{turn}\n" for time, turn in enumerate((-1, -0.8, 2.6))]
        motion.write_text("time,roll,wrist,elbow,shoulder,turn\n" + "".join(rows))
        check = answer("check-path", ARM, motion, BENCH)
        self.assertEqual((check["free"], check["collision"]["segment"]), (False, 1))
        self.assertIn("divider", check["collision"]["pair"].values())
        motion.write_text("0 0 0\n")
        self.refused(2, "point 1 has 3 values", "check-path", ARM, motion)

    def test_both_certificates_are_verified_and_a_changed_one_is_not(self) -> None:
        proof = self.folder / "proof"
        for request, connected in ((POSSIBLE, True), (IMPOSSIBLE, False)):
            roadmap("plan", ARM, BENCH, request, "--save", proof)
            self.assertEqual(answer("verify", proof)["connected"], connected)
        self.refused(2, "only be verified", "components", "--load", proof)
        proof.write_text(proof.read_text().replace("0.565", "0.765"))
        self.refused(2, "certificate", "verify", proof)

    def test_refuses_bad_ends_and_never_calls_a_timeout_no_path(self) -> None:
        plan = ("plan", ARM, BENCH, f"--from={START}")
        self.refused(2, "goal.*divider", *plan, "--to=0,1.1,0.7,1.3,0")
        self.refused(2, "shoulder", *plan, "--to=0,-0.1,0,0,0")
        self.refused(2, "inside the margin", *plan, "--to=1,1,1,1,1", "--margin=0.1")
        self.refused(2, "--request", *plan)
        self.refused(4, "undecided", *plan, IMPOSSIBLE, "--timeout=1e-6")
        allowed = answer(*plan, IMPOSSIBLE, "--allow=upper_arm:shelf", "--allow=upper_arm:post")
        self.assertTrue(allowed["connected"])

    def test_a_server_gives_the_same_answers_to_a_later_watch(self) -> None:
        server = f"--server={start_daemon(self, self.folder).address}"
        for request, form in ((POSSIBLE, "--format=trajectory"), (IMPOSSIBLE, "--json")):
            job = roadmap("plan", ARM, BENCH, request, server, "--detach").strip()
            here = roadmap("plan", ARM, BENCH, request, form)
            self.assertEqual(roadmap("watch", job, server, form), here)


# Appended to a page: moves the slider and the view, and writes down where the colours are.
VISITOR = """
<pre id="report"></pre>
<script>
function look() {
  const { data, width } = pen.getImageData(0, 0, canvas.width, canvas.height);
  const view = { red: 0, blue: 0, x: 0, state: document.getElementById("state").textContent };
  for (let i = 0; i < data.length; i += 4) {
    if (data[i + 3] > 0 && data[i] > data[i + 2] + 80) view.red += 1;
    if (data[i + 3] === 255 && data[i + 2] > data[i] + 80) {
      view.blue += 1;
      view.x += (i / 4) % width;
    }
  }
  return { ...view, x: view.x / view.blue };
}
draw();
const seen = { title: document.title, start: look() };
slider.value = 1;
slider.dispatchEvent(new Event("input"));
seen.end = look();
canvas.dispatchEvent(new PointerEvent("pointerdown", { clientX: 100 }));
window.dispatchEvent(new PointerEvent("pointermove", { clientX: 500 }));
seen.turned = look();
play.click();
seen.button = play.textContent;
pause();
seen.notes = [...document.querySelectorAll("li")].map((item) => item.textContent);
seen.images = document.images.length;
seen.hull = hullFaces([...boxFaces([1, 1, 1]).flat(), [0, 0, 0]]).length;
document.getElementById("report").textContent = JSON.stringify(seen);
</script>
"""


class Page(unittest.TestCase):
    def test_plays_the_motion(self) -> None:
        page = scratch_folder(self) / "page.html"
        roadmap("plot", ARM, BENCH, POSSIBLE, "-o", page)
        seen = visit(page, VISITOR)
        self.assertRegex(seen["title"], "^connected")
        self.assertRegex(seen["start"]["state"], "^turn -0.800.*roll 0.000$")
        self.assertRegex(seen["end"]["state"], "^turn 0.700.*roll 1.500$")
        self.assertGreater(abs(seen["end"]["x"] - seen["start"]["x"]), 20)
        self.assertGreater(abs(seen["turned"]["x"] - seen["end"]["x"]), 10)
        self.assertEqual((seen["start"]["red"], seen["button"], seen["hull"]), (0, "Pause", 12))

    def test_marks_the_blockers_and_keeps_their_names_as_text(self) -> None:
        folder, name = scratch_folder(self), "</script><img id=x><!--"
        world = (ROBOT / "bench.yaml").read_text().replace("id: post", f"id: '{name}'")
        (folder / "world").write_text(world)
        roadmap("plan", ARM, "--world", folder / "world", IMPOSSIBLE, "-o", folder / "page.html")
        seen = visit(folder / "page.html", VISITOR)
        self.assertIn(name, " ".join(seen["notes"]))
        self.assertEqual(seen["images"], 0)
        self.assertGreater(seen["start"]["red"], 1000)

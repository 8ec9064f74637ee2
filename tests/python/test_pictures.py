"""The files that `roadmap plot` writes, read as XML and run in headless Chromium."""

import re
import unittest
from xml.etree import ElementTree

from support import CHECKOUT, PROGRAMS, output_of, scratch_folder, visit

Pixel = tuple[float, float]


def svg_of(lines: list[str], *arguments: str) -> ElementTree.Element:
    statements = [word for line in lines for word in ("-e", line)]
    text = output_of(PROGRAMS / "roadmap", "plot", *statements, *arguments, "-o", "-")
    return ElementTree.fromstring(text)


def parts(svg: ElementTree.Element, kind: str) -> list[ElementTree.Element]:
    return svg.findall(f"*[@class='{kind}']")


def pixels(text: str) -> list[Pixel]:
    return [(float(x), float(y)) for x, y in re.findall(r"([-\d.]+),([-\d.]+)", text)]


def strokes(path: ElementTree.Element) -> list[list[Pixel]]:
    return [pixels(stroke) for stroke in path.attrib["d"].split("M")[1:]]


def words(svg: ElementTree.Element, kind: str) -> list[str]:
    return ["".join(part.itertext()) for part in parts(svg, kind)]


class Svg(unittest.TestCase):
    def test_draws_each_component_in_its_colour_and_to_scale(self) -> None:
        lines = ["(x^2 + y^2 - 1)*(x^2 + y^2 - 4)", "point a = (2, 0)", "point b = (-2, 0)"]
        for method in ("descent", "roadmap"):
            svg = svg_of(lines, "a", "b", "--method", method)
            self.assertEqual(words(svg, "named"), ["a", "b"])
            a, b = (pixels(part.attrib["transform"])[0] for part in parts(svg, "named"))
            centre, unit = complex((a[0] + b[0]) / 2, a[1]), (a[0] - b[0]) / 4
            radii = {
                path.attrib["stroke"]: {
                    round(abs(complex(*pixel) - centre) / unit, 2)
                    for pixel in pixels(path.attrib["d"])
                }
                for path in parts(svg, "curve") + parts(svg, "path")
            }
            self.assertEqual(radii.pop("black"), {2})
            self.assertCountEqual(radii.values(), [{1}, {2}])
            self.assertGreaterEqual(len(parts(svg, "critical")), 4)

    def test_a_path_across_pi_leaves_on_one_side_and_comes_back_on_the_other(self) -> None:
        lines = ["angles p, q", "cos(p) < 0", "point a near (2, 0)", "point b near (-2, 1)"]
        svg = svg_of(lines, "a", "b")
        sides = [x for x, _ in strokes(parts(svg, "frame")[0])[0]]
        out, back = strokes(parts(svg, "path")[0])
        self.assertEqual((out[-1][0], back[0][0]), (max(sides), min(sides)))
        self.assertEqual(out[-1][1], back[0][1])

    def test_takes_the_chosen_axes_and_any_set(self) -> None:
        self.assertEqual(
            words(svg_of(["a^2 + b^2 + c^2 = 1"], "--axes", "c,a"), "axis"), ["c", "a"]
        )
        self.assertEqual(len(parts(svg_of(["x^2 = 2"]), "critical")), 2)
        self.assertEqual(len(parts(svg_of(["x^2 + y^2 = 0"]), "critical")), 1)
        flat = svg_of(["x^2 + y^2 + z^2 = 1", "z*(z^2 + 1) = 0"], "--axes", "x,z")
        self.assertEqual(len({y for _, y in pixels(parts(flat, "sketch")[0].attrib["d"])}), 1)
        self.assertIn("no real point", "".join(svg_of(["x^2 + y^2 = -1"]).itertext()))


# Appended to a page: does what a user would, and writes down what became of the named points.
VISITOR = """
<pre id="report"></pre>
<script>
const svg = document.querySelector("svg");
const look = () => [...svg.querySelectorAll(".named")].map((g) => {
  const matrix = g.transform.baseVal.consolidate().matrix;
  return [matrix.e, matrix.f];
});
const pointer = (type, clientX, shiftKey) =>
  svg.dispatchEvent(new PointerEvent(type, { clientX, clientY: 200, shiftKey, bubbles: true }));
const pull = (shiftKey) => {
  pointer("pointerdown", 300, shiftKey);
  pointer("pointermove", 400, shiftKey);
  pointer("pointerup", 400, shiftKey);
};
const seen = { start: look() };
for (const [name, act] of Object.entries({
  turned: () => pull(false),
  moved: () => pull(true),
  zoomed: () => svg.dispatchEvent(new WheelEvent("wheel", { deltaY: -500, cancelable: true })),
  reset: () => {},
})) {
  act();
  seen[name] = look();
  document.getElementById("reset").click();
}
document.querySelector("input[value=sketch]").click();
seen.hidden = getComputedStyle(svg.querySelector(".sketch")).display;
seen.title = document.title;
document.getElementById("report").textContent = JSON.stringify(seen);
</script>
"""


class Page(unittest.TestCase):
    def test_turns_moves_and_zooms_offline(self) -> None:
        folder = scratch_folder(self)
        page = folder / "page.html"
        problem = CHECKOUT / "examples/ring_and_ball.poly"
        output_of(PROGRAMS / "roadmap", "plot", problem, "outer", "inner", "-o", page)
        seen = visit(page, VISITOR)

        def span(state: str) -> complex:
            return complex(*seen[state][0]) - complex(*seen[state][1])

        self.assertEqual(seen["title"], "2 connected components; a path joins outer to inner")
        self.assertEqual(seen["hidden"], "none")
        # The script's projection is the program's.
        self.assertLess(abs(span("reset") - span("start")), 0.3)
        self.assertGreater(abs(span("turned") - span("start")), 10)
        self.assertLess(abs(span("moved") - span("start")), 0.3)
        self.assertGreater(seen["moved"][0][0], seen["start"][0][0] + 50)
        self.assertAlmostEqual(span("zoomed") / span("start"), 2.718, delta=0.01)

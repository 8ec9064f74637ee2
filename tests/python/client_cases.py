"""The installed client against a real server. test_client.py installs it and runs these."""

import math
import unittest
from fractions import Fraction

import sympy
from support import CHECKOUT, Server, scratch_folder, start_daemon

import roadmap
from roadmap import Options, Problem

x, y, z, T, U = sympy.symbols("x y z T U")
ENDLESS = " + ".join(f"{name}^3 - {name}" for name in "abcdefg") + " + a*b*c = 1"


class StatingProblems(unittest.TestCase):
    def test_writes_sympy_objects_and_numbers_exactly(self) -> None:
        x2, x10 = sympy.symbols("x2 x10")
        problem = Problem(
            [sympy.Eq(x10**2 / 3, x2), (x2 > 0) & (x2 < 9)],
            sympy.Poly(x2 - 1),
            sympy.Ne(x10, sympy.Rational(1, 7)),
            near={"a": (Fraction(1, 3), 0.1)},
        )
        self.assertEqual(
            problem.text,
            "variables x2, x10\nx10^2/3 = x2\nx2 > 0\nx2 < 9\nx2 - 1\nx10 != 1/7\n"
            "point a near (1/3, 0.1)\n",
        )

    def test_writes_unions_roots_and_quotients(self) -> None:
        problem = Problem(
            (sympy.Abs(x) > 1) | ~((y > 0) & (y < 1)),
            sympy.Max(x, y) >= sympy.sqrt(x) / y + y ** sympy.Rational(1, 3),
            x < sympy.GoldenRatio,
        )
        self.assertEqual(
            problem.text.splitlines()[1:],
            [
                "(Abs(x) > 1) or (not ((y > 0) and (y < 1)))",
                "Max(x, y) >= sqrt(x)/y + y^(1/3)",
                "x < 1/2 + sqrt(5)/2",
            ],
        )

    def test_refuses_what_the_server_would_misread(self) -> None:
        for constraint in (
            x**2 == 1,
            x - sympy.E,
            sympy.Symbol("pi") - sympy.pi,
            x - sympy.cbrt(-8),
            sympy.exp(x) > 1,
            x + sympy.I,
            x < sympy.oo,
            sympy.Symbol("x+1") ** 2,
            x - sympy.Symbol("x", positive=True),
            sympy.Poly(x**2 + 1, modulus=2),
            math.nan,
        ):
            with self.subTest(constraint), self.assertRaises(roadmap.BadInput):
                Problem(constraint)


class Authenticating(unittest.TestCase):
    def test_sends_its_token_but_never_in_the_clear_beyond_loopback(self) -> None:
        folder, token = scratch_folder(self), "0123456789abcdef"
        (folder / "tokens").write_text(f"tester {token}\n")
        address = start_daemon(self, folder, "--tokens", "tokens").address
        with roadmap.Client(address, token=token) as client:
            self.assertEqual(client.components("x^2 = 1").count, 2)
        with roadmap.Client(address) as client, self.assertRaises(roadmap.Unavailable) as caught:
            client.components("x^2 = 1")
        self.assertEqual(caught.exception.reason, "TOKEN_MISSING")
        # The same server, in a spelling that the client does not know for loopback.
        with self.assertRaisesRegex(roadmap.BadInput, "TLS"):
            roadmap.Client(f"ipv4:{address}", token=token)


class Asking(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = scratch_folder(self)
        self.server = start_daemon(self, self.folder)
        self.stages: list[str] = []
        self.client = self.enterContext(
            roadmap.Client(self.server.address, progress=lambda now: self.stages.append(now.stage))
        )

    def test_counts_components_from_a_string_an_expression_or_a_file(self) -> None:
        self.assertEqual(self.client.components("x*y = 1").count, 2)
        self.assertEqual(self.client.components(x**2 + y**2 + 1).count, 0)
        labels = self.client.components(CHECKOUT / "examples/ring_and_ball.poly").labels
        self.assertTrue(labels["outer"] == labels["inner"] != labels["pole"], labels)
        self.assertIn("critical points", self.stages)

    def test_tells_an_unknown_fact_from_zero_and_from_false(self) -> None:
        facts = roadmap.ComponentFacts
        found = self.client.components("x = 0 or x > 1").facts
        self.assertCountEqual(found, [facts(0, True), facts(1, False)])
        found = self.client.components("x^2 + y^2 <= 0", Options(method="cells")).facts
        self.assertEqual(found, [facts(None, True)])

    def test_gives_a_path_that_keeps_its_constraints_exactly(self) -> None:
        ends = {"a": (-2, 0), "b": (2, 0), "c": (0, 0)}
        problem = Problem(sympy.Ne(x**2 + y**2, 1), points=ends)
        path = self.client.path(problem, "a", "b", Options(step=Fraction(1, 10)))
        self.assertEqual((path.points[0], path.points[-1]), (ends["a"], ends["b"]))
        for (a, b), (c, d) in zip(path.points, path.points[1:]):
            self.assertGreater(c * c + d * d, 1)
            self.assertLessEqual((a - c) ** 2 + (b - d) ** 2, Fraction(1, 100))
        apart = self.client.path(problem, "a", "c")
        self.assertEqual((apart.connected, apart.points, apart.proved), (False, [], True))

    def test_takes_and_gives_angles(self) -> None:
        q = sympy.Symbol("q")
        problem = Problem(sympy.cos(q) < 0, angles=[q], near={"a": [2], "b": [-2]})
        path = self.client.path(problem, "a", "b")
        self.assertAlmostEqual(float(path.points[-1][0]), 2 * math.pi - 2)

    def test_takes_formulas(self) -> None:
        outside = sympy.Or(sympy.Abs(x) > sympy.sqrt(2), sympy.Min(x, y) > 5)
        self.assertEqual(self.client.components(outside).count, 2)
        self.assertEqual(self.client.components(sympy.Implies(x > 0, x > 1)).count, 2)
        self.assertEqual(self.client.components(sympy.Eq(1 / x, y)).count, 2)
        solved = self.client.solve(Problem(sympy.Eq(sympy.sqrt(x), x - 2)))
        self.assertEqual((solved.complex_count, solved.real), (None, [(4,)]))
        q = sympy.Symbol("q")
        limits = (q >= -sympy.pi / 2) & (q <= 2 * sympy.pi)
        turns = self.client.solve(Problem(sympy.sin(q), limits, angles=[q])).real
        self.assertEqual([round(float(angle) / math.pi, 9) for (angle,) in turns], [0, 1, 2])

    def test_parametrizations_satisfy_the_equations_exactly(self) -> None:
        circle, sphere = x**2 + y**2 - 3, x**2 + y**2 + z**2 - 1
        solved = self.client.solve(Problem(circle, x * y - 1), Options(exact=True))
        self.assertEqual((solved.complex_count, len(solved.real)), (4, 4))
        assert solved.parametrization is not None
        curves = self.client.curves(sphere).curves
        self.assertTrue(curves)
        for equation, exact in [(circle, solved.parametrization), *((sphere, c) for c in curves)]:
            q, coordinates = exact.as_sympy()
            value = equation.subs(dict(zip((x, y, z), coordinates)))
            self.assertGreater(sympy.degree(q, T), 1)
            self.assertEqual(sympy.prem(sympy.numer(sympy.together(value)), q, T), 0)

    def test_samples_and_shows(self) -> None:
        signs = {point[0] > 0 for point in self.client.sample(x * y - 1).points}
        self.assertEqual(signs, {False, True})
        self.assertIn("x^2", self.client.show("x**2 == 2"))

    def test_joins_an_answer_that_comes_in_pieces(self) -> None:
        line = Problem("x = y", points={"a": (0, 0), "b": (1, 1)})
        path = self.client.path(line, "a", "b", Options(step="5e-5"))
        self.assertGreater(len(path.points), 28_000)
        self.assertEqual(path.points[-1], (1, 1))

    def test_raises_each_refusal_as_its_own_class(self) -> None:
        with self.assertRaisesRegex(roadmap.BadInput, "line 1, column 5") as caught:
            self.client.components("x + = 1")
        self.assertEqual(caught.exception.reason, "SYNTAX_ERROR")
        with self.assertRaises(roadmap.Unsupported):
            self.client.components(x * y, Options(method="descent"))
        with self.assertRaises(roadmap.Undecided):
            self.client.curves(ENDLESS, Options(timeout=0.05))
        self.server.stop()
        with roadmap.Client(self.server.address) as late, self.assertRaises(roadmap.Unavailable):
            late.components(x)

    def test_an_interruption_cancels_the_job(self) -> None:
        def interrupt(_: roadmap.Progress) -> None:
            raise KeyboardInterrupt

        with roadmap.Client(self.server.address, progress=interrupt) as client:
            self.assertRaises(KeyboardInterrupt, client.curves, ENDLESS)
        self.assertIn("CANCELLED", self.server.await_message("ended"))

    def test_outlives_a_restart_of_the_server(self) -> None:
        restarts: list[Server] = []

        def restart_once(_: roadmap.Progress) -> None:
            if not restarts:
                self.server.stop()
                restarts.append(start_daemon(self, self.folder, address=self.server.address))

        # The job is still running at the restart, so only the second server can end it.
        with roadmap.Client(self.server.address, progress=restart_once) as client:
            with self.assertRaises(roadmap.Undecided) as caught:
                client.curves(ENDLESS, Options(timeout=1))
        self.assertEqual(caught.exception.reason, "TIMEOUT")

"""Answers. Numbers are fractions, for a float could round a point across a wall."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any

from roadmap.v1 import roadmap_pb2 as v1

Point = tuple[Fraction, ...]
"""In the order of the answer's `variables`, with 17 significant digits or more."""


@dataclass(frozen=True)
class Parametrization:
    """The points x_i = v_i / (dq/dT) at which q = 0, where T = t.x and, on a curve, U = u.x."""

    coordinates: tuple[str, ...]
    """The names of the x_i: the variables, with cos(q) and sin(q) for an angle q."""
    q: str
    v: tuple[str, ...]
    t: tuple[Fraction, ...]
    u: tuple[Fraction, ...] = ()

    def as_sympy(self) -> tuple[Any, list[Any]]:
        """q and each coordinate, as SymPy expressions in Symbol("T") and Symbol("U")."""
        import sympy

        q = _polynomial(self.q)
        return q, [_polynomial(v) / q.diff(sympy.Symbol("T")) for v in self.v]


@dataclass(frozen=True)
class Answer:
    variables: tuple[str, ...]
    proved: bool
    """If not, the answer is Monte Carlo: it rests on random primes too."""


@dataclass(frozen=True)
class ComponentFacts:
    """Each is None where it is not known."""

    dimension: int | None
    """The real dimension of the component's largest part. An angle counts as one."""
    bounded: bool | None


@dataclass(frozen=True)
class Components(Answer):
    count: int
    samples: list[Point]
    """Sample i lies on component i."""
    labels: dict[str, int]
    """The component of each named point."""
    facts: list[ComponentFacts] = field(default_factory=list)
    """Entry i is of component i."""


@dataclass(frozen=True)
class Path(Answer):
    connected: bool
    points: list[Point]
    """From the start to the end; empty when they are not connected."""


@dataclass(frozen=True)
class Curves(Answer):
    components: int
    curves: list[Parametrization]
    vertices: list[Point]
    edges: list[tuple[int, int, int]]
    """The indices of two vertices, and of the curve that joins them."""


@dataclass(frozen=True)
class Solutions(Answer):
    complex_count: int | None
    """None where it has no meaning, as with a root or an absolute value in an equation."""
    real: list[Point]
    parametrization: Parametrization | None
    """Given with the option `exact`."""


@dataclass(frozen=True)
class Samples(Answer):
    points: list[Point]
    parametrizations: list[Parametrization]
    """Given with the option `exact`."""
    first: bool = False
    """It stopped at one point, so other components may have none."""


@dataclass(frozen=True)
class Plan(Path):
    """A robot's motion is the straight segments between the points."""

    length: Fraction | None
    clearance: Fraction | None
    """All along the motion, each checked pair is proved to be at least this far apart."""
    blockers: list[tuple[str, str]]
    """If there is no motion: pairs whose collisions alone leave none."""
    only_for_hulls: bool
    """There is none for the meshes' convex hulls, and the meshes themselves might pass."""


@dataclass(frozen=True)
class Collision:
    pair: tuple[str, str]
    segment: int
    """It lies between the point with this index and the next."""
    fraction: Fraction
    state: Point
    depth: Fraction


@dataclass(frozen=True)
class Check(Answer):
    free: bool
    collision: Collision | None
    """The first that can be proved."""
    clearance: Fraction | None
    only_for_hulls: bool


def _fraction(text: str) -> Fraction:
    """By way of Decimal, since int() refuses more than 4300 digits."""
    numerator, _, denominator = text.partition("/")
    return Fraction(Decimal(numerator)) / Fraction(Decimal(denominator or 1))


def _fractions(texts: Iterable[str]) -> tuple[Fraction, ...]:
    return tuple(map(_fraction, texts))


def _points(points: Iterable[v1.Point]) -> list[Point]:
    return [_fractions(point.coordinates) for point in points]


def _polynomial(text: str) -> Any:
    """Reads the server's expanded text, which is too long for SymPy's own parser."""
    import sympy

    terms = []
    for sign, term in re.findall(r"([+-]?)([^+-]+)", text.replace(" ", "")):
        product = sympy.Integer(-1 if sign == "-" else 1)
        for factor in term.split("*"):
            base, _, power = factor.partition("^")
            value = sympy.Symbol(base) if base.isalpha() else sympy.sympify(_fraction(base))
            product *= value ** int(power or 1)
        terms.append(product)
    return sympy.Add(*terms)


def _exact(message: v1.Parametrization | v1.Curve, variables: Iterable[str]) -> Parametrization:
    u = message.u if isinstance(message, v1.Curve) else ()
    names = tuple(message.coordinates or variables)
    return Parametrization(names, message.q, tuple(message.v), _fractions(message.t), _fractions(u))


def _common(result: Any) -> tuple[tuple[str, ...], bool]:
    return tuple(result.variables), result.certainty == v1.CERTAINTY_PROVED


def components_of(result: v1.ComponentsResult) -> Components:
    labels = {point.name: point.component for point in result.points}
    facts = [
        ComponentFacts(
            each.dimension if each.HasField("dimension") else None,
            each.bounded if each.HasField("bounded") else None,
        )
        for each in result.facts
    ]
    return Components(*_common(result), result.components, _points(result.samples), labels, facts)


def path_of(result: v1.PathResult) -> Path:
    return Path(*_common(result), result.connected, _points(result.path))


def plan_of(result: v1.PlanResult) -> Plan:
    return Plan(
        *_common(result),
        result.connected,
        _points(result.path),
        _fraction(result.length) if result.length else None,
        _fraction(result.clearance) if result.clearance else None,
        [(pair.first, pair.second) for pair in result.blockers],
        result.only_for_hulls,
    )


def check_of(result: v1.CheckResult) -> Check:
    collision = None
    if not result.free:
        at = result.collision
        pair, state = (at.pair.first, at.pair.second), _fractions(at.state.coordinates)
        collision = Collision(pair, at.segment, _fraction(at.fraction), state, _fraction(at.depth))
    clearance = _fraction(result.clearance) if result.clearance else None
    return Check(*_common(result), result.free, collision, clearance, result.only_for_hulls)


def curves_of(result: v1.CurvesResult) -> Curves:
    return Curves(
        *_common(result),
        result.components,
        [_exact(curve, result.variables) for curve in result.curves],
        _points(vertex.point for vertex in result.graph.vertices),
        [(getattr(edge, "from"), edge.to, edge.curve) for edge in result.graph.edges],
    )


def solutions_of(result: v1.SolveResult) -> Solutions:
    is_exact = result.HasField("parametrization")
    exact = _exact(result.parametrization, result.variables) if is_exact else None
    count = None if result.real_only else result.complex
    return Solutions(*_common(result), count, _points(result.real), exact)


def samples_of(result: v1.SampleResult) -> Samples:
    exact = [_exact(each, result.variables) for each in result.parametrizations]
    return Samples(*_common(result), _points(result.samples), exact, result.first)

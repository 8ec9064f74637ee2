"""Problems from strings, numbers and SymPy expressions. SymPy is imported only if they use it."""

import math
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any, Protocol, SupportsFloat, runtime_checkable

from roadmap.errors import BadInput


@runtime_checkable
class Symbolic(Protocol):
    """A SymPy expression, relation, or `And`, `Or` or `Not` of relations."""

    @property
    def free_symbols(self) -> Any:
        ...


Expression = str | Symbolic
Number = str | SupportsFloat
Coordinates = Iterable[Number]


class Problem:
    """Constraints and named points, written out as the `text` of a problem file.

    A bare expression means "= 0". Coordinates follow `variables`, and then any other `angles`.
    `variables` defaults to the SymPy symbols sorted by name, x2 before x10.
    `points` must satisfy the constraints exactly, while those in `near` move onto the set.
    """

    def __init__(
        self,
        *constraints: Expression | Iterable[Expression],
        variables: str | Iterable[Expression] = (),
        angles: str | Iterable[Expression] = (),
        points: Mapping[str, Coordinates] | None = None,
        near: Mapping[str, Coordinates] | None = None,
    ) -> None:
        stated = [each for given in constraints for each in _flattened(given)]
        _require_one_pi(stated)
        declared = {"variables": _names(variables), "angles": _names(angles)}
        if not declared["variables"]:
            others = [name for name in _symbols_in(stated) if name not in declared["angles"]]
            declared["variables"] = others
        lines = [f"{keyword} {', '.join(names)}" for keyword, names in declared.items() if names]
        lines += map(text_of, stated)
        for relation, named in (("=", points), ("near", near)):
            for name, coordinates in (named or {}).items():
                values = ", ".join(map(text_of, coordinates))
                lines.append(f"point {_checked_name(name)} {relation} ({values})")
        self.text = "".join(line + "\n" for line in lines)

    def __str__(self) -> str:
        return self.text


def text_of(value: Expression | Number) -> str:
    """A float stands for the shortest decimal that gives it back, so 0.1 is 1/10."""
    if isinstance(value, str):
        return value
    if isinstance(value, Symbolic):
        return _sympy_text(value)
    if isinstance(value, bool):
        raise _refusal(f"a constraint is just {value}; with SymPy write Eq and Ne, not == and !=")
    if isinstance(value, (Real, Decimal)) and value == value and abs(value) != math.inf:
        return str(value)
    raise _refusal(f"{value!r} is no string, finite real number or SymPy expression")


def _refusal(message: str) -> BadInput:
    return BadInput(message, "BAD_EXPRESSION")


def _checked_name(name: str) -> str:
    """Any other name, such as Symbol("x+1"), would be read as something else."""
    if re.fullmatch(r"[^\W\d]\w*(\[\d+(, ?\d+)*\])?", name):
        return name
    raise _refusal(f"{name!r} cannot be a name; use letters, digits and underscores")


def _names(given: str | Iterable[Expression]) -> list[str]:
    words = given.replace(",", " ").split() if isinstance(given, str) else given
    return [_checked_name(str(word)) for word in words]


def _flattened(given: Any) -> list[Expression]:
    if type(given).__name__ == "And":
        return [each for part in given.args for each in _flattened(part)]
    if isinstance(given, str) or not isinstance(given, Iterable):
        return [given]
    return [each for part in given for each in _flattened(part)]


def _unknowns(expression: Any) -> set[Any]:
    """Symbols, and indexed names such as q[1] without their bases."""
    import sympy

    indexed = expression.atoms(sympy.Indexed)
    return set(expression.free_symbols - {each.base.label for each in indexed})


def _symbols_in(constraints: Iterable[Expression]) -> list[str]:
    symbols = {s for c in constraints if isinstance(c, Symbolic) for s in _unknowns(c)}
    names = set(_names(symbols))
    if len(names) < len(symbols):
        raise _refusal("two different SymPy symbols have one name; make each symbol once")
    return sorted(names, key=lambda name: re.sub(r"\d+", lambda run: run[0].zfill(20), name))


def _require_one_pi(constraints: Iterable[Expression]) -> None:
    symbolic: list[Any] = [each for each in constraints if isinstance(each, Symbolic)]
    if "pi" not in {str(symbol) for each in symbolic for symbol in each.free_symbols}:
        return
    import sympy

    if any(each.has(sympy.pi) for each in symbolic):
        raise _refusal("a symbol named pi stands beside the number pi; rename the symbol")


def _sympy_text(value: Any) -> str:
    import sympy

    if isinstance(value, sympy.Rel):
        relation = "=" if value.rel_op == "==" else value.rel_op
        return f"{_sympy_text(value.lhs)} {relation} {_sympy_text(value.rhs)}"
    if isinstance(value, sympy.Not):
        return f"not ({_sympy_text(value.args[0])})"
    if isinstance(value, (sympy.And, sympy.Or)):
        word = " and " if isinstance(value, sympy.And) else " or "
        return word.join(f"({_sympy_text(part)})" for part in value.args)
    if isinstance(value, (sympy.Implies, sympy.Xor, sympy.Equivalent, sympy.ITE)):
        return _sympy_text(value.to_nnf(simplify=False))
    if isinstance(value, sympy.Poly) and value.domain.is_FiniteField:
        raise _refusal(f"{value} is over a finite field; give it over the rationals")
    if isinstance(value, sympy.Poly):
        value = value.as_expr()
    if not isinstance(value, sympy.Expr):
        raise _refusal(f"{value} is no expression, relation, or And, Or or Not of relations")
    value = value.xreplace({sympy.GoldenRatio: (1 + sympy.sqrt(5)) / 2})
    _require_readable(value)
    return str(value).replace("**", "^")


def _require_readable(value: Any) -> None:
    """Refuses what would print as something that the server reads in another sense."""
    import sympy

    for constant in value.atoms(sympy.NumberSymbol, sympy.Number, sympy.I, sympy.zoo):
        if not (constant.is_Rational or constant.is_Float or constant is sympy.pi):
            raise _refusal(f"{constant} is not a real algebraic number; give a rational near it")
    # To SymPy, (-8)**Rational(1, 3) is not real.
    for power in value.atoms(sympy.Pow):
        if power.is_number and power.is_real is False:
            raise _refusal(f"{power} is not real; for a real root write sympy.real_root")
    known = (sympy.Abs, sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.sec, sympy.csc)
    for call in value.atoms(sympy.Function):
        if not isinstance(call, (*known, sympy.Min, sympy.Max)):
            raise _refusal(f"{call} is not read; use Abs, Min, Max, roots, sin, cos and tan")

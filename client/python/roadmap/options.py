"""How to compute."""

from dataclasses import dataclass
from typing import Literal

from roadmap.errors import BadInput
from roadmap.problem import Number, text_of
from roadmap.v1 import roadmap_pb2 as v1


@dataclass(frozen=True, kw_only=True)
class Options:
    """Each field means what the command line's flag of that name does."""

    seed: int = 0
    threads: int | None = None
    timeout: float | None = None
    step: Number | None = None
    snap: Number | None = None
    exact: bool = False
    epsilon: float | None = None
    first: bool | None = None
    method: Literal["roadmap", "descent", "cells", "structure", "gluing"] | None = None
    strategy: Literal["canny", "baby-giant", "divide-conquer"] | None = None
    fibers: Literal["regular", "critical"] | None = None
    solver: Literal["groebner", "numeric", "row-homotopy", "column-homotopy"] | None = None
    points: Literal["all", "isolated", "simple"] | None = None

    def message(self) -> v1.Options:
        options = v1.Options(
            seed=self.seed,
            threads=self.threads,
            timeout_seconds=self.timeout,
            step=None if self.step is None else text_of(self.step),
            snap=None if self.snap is None else text_of(self.snap),
            exact=self.exact,
            epsilon=self.epsilon,
        )
        if self.first is not None:
            options.first = self.first
        for field in ("method", "strategy", "fibers", "solver", "points"):
            if (word := getattr(self, field)) is not None:
                setattr(options, field, _choice(field, word))
        return options


def _choice(field: str, word: str) -> int:
    """The schema's number for a word: baby-giant is STRATEGY_BABY_GIANT."""
    numbers = {
        value.name.partition("_")[2].lower().replace("_", "-"): int(value.number)
        for value in v1.Options.DESCRIPTOR.fields_by_name[field].enum_type.values[1:]
    }
    if word not in numbers:
        raise BadInput(f"{field} must be None or one of {', '.join(numbers)}", "BAD_OPTION")
    return numbers[word]

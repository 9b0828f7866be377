"""Checking many loads on one cross-section together."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from itertools import islice, repeat

import numpy as np

from colcheck.checking.demands import Points, design_points
from colcheck.checking.outcome import Outcome, decide
from colcheck.checking.settings import method_chain
from colcheck.checking.strength import Strength, resist
from colcheck.core import Array
from colcheck.model import Members
from colcheck.provisions import Calc, Code, Loads, Method
from colcheck.provisions.trace import Trace

POINTS_PER_TASK = 25_000


def check_detailing(code: Code, calc: Calc) -> Trace:
    code.check_bars(calc := calc.under("Detailing"))
    if not code.section.smeared:
        code.check_ties(calc, code.ties)
        calc.not_checked("Cover for exposure, laps, and which bars the ties hold.")
    return calc.trace


class Batch:
    """Loads on one cross-section, in runs that each share a member. Their design points are solved as one array."""

    def __init__(self, code: Code, runs: Sequence[tuple[Members, Loads]], detailing: bool = True) -> None:
        self.code = code
        self._shared = [code.section_calc.trace, *([check_detailing(code, code.new_calc())] if detailing else [])]
        self._runs: list[tuple[Array, Points, Trace]] = []
        for members, loads in runs:
            calc = code.new_calc()
            points = design_points(code, calc, members, loads)
            if detailing:
                code.check_under_load(calc, loads)
            self._runs.append((loads.N, points, calc.trace))
        self.forces = np.concatenate([points.forces for _, points, _ in self._runs], axis=1)

    def tasks(self) -> list[Array]:
        starts = range(0, max(self.forces.shape[1], 1), POINTS_PER_TASK)
        return [self.forces[:, start : start + POINTS_PER_TASK] for start in starts]

    def outcomes(self, strength: Strength, chain: Sequence[Method] | None = None) -> list[Outcome]:
        chain = method_chain(self.code) if chain is None else chain
        outcomes, start = [], 0
        for N, points, trace in self._runs:
            rows = slice(start, start := start + len(points.load))
            own = Strength(
                strength.utilisation[rows], strength.exact[rows], strength.judged[rows], strength.excuse[rows]
            )
            outcomes.append(decide(self.code, chain, N, points, own, [*self._shared, trace]))
        return outcomes

    def solve(self, chain: Sequence[Method] | None = None) -> list[Outcome]:
        return self.outcomes(resist(self.code, self.forces, chain), chain)


def solve_all(
    batches: Sequence[Batch], executor: Executor | None, progress: Callable[[float], None]
) -> list[list[Outcome]]:
    tasks = [batch.tasks() for batch in batches]
    codes = [code for batch, own in zip(batches, tasks, strict=True) for code in repeat(batch.code, len(own))]
    solved = (executor.map if executor else map)(resist, codes, [task for own in tasks for task in own])
    outcomes, done = [], 0
    for batch, own in zip(batches, tasks, strict=True):
        parts = []
        for part in islice(solved, len(own)):
            parts.append(part)
            progress((done := done + 1) / len(codes))
        outcomes.append(batch.outcomes(Strength.joined(parts)))
    return outcomes

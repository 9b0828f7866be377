"""Seeded members on awkward sections, for the tests and the soak run."""

import math

import numpy as np
from attrs import evolve
from brute_force import random_model

from colcheck.core import LoadedMember, Sargin, Span, StrainLimits, StressBlock

SUPPORTS = ["pinned", "pinned", "cantilever", "on a spring", "braced springs", "sway springs", "fixed"]


def member_model(seed):
    """A quarter have the law that falls after its peak."""
    model, _ = random_model(seed)
    if isinstance(model.concrete, StressBlock) or seed % 11 == 0:
        rng = np.random.default_rng(seed)
        law = Sargin(rng.uniform(10, 60), rng.uniform(0.0019, 0.0026), rng.uniform(1.9, 5), 0.0035)
        return evolve(model, concrete=law, limits=StrainLimits(0.0035))
    return model


def random_span(rng, N, depth, length, stiffness, support):
    """A third of the moments are special: none, equal, or equal and opposite."""
    moment = abs(N) * depth * math.exp(rng.uniform(math.log(0.001), math.log(5))) * rng.choice([-1, 1])
    ratio = rng.choice([1, -1, 0, *rng.uniform(-1, 1, 5)])
    moments = rng.permutation([moment, ratio * moment]) * (rng.random() > 0.2)
    top, bottom = stiffness / length * np.exp(rng.uniform(-2, 4, 2))
    springs = {"pinned": (0, 0), "cantilever": (0, math.inf), "on a spring": (0, bottom), "fixed": (math.inf, math.inf)}
    return Span(
        length,
        tuple(moments),
        moment * rng.uniform(-1.5, 1.5) if rng.random() < 0.15 else None,
        support in ("cantilever", "on a spring", "sway springs"),
        springs.get(support, (top, bottom)),
        length / rng.uniform(200, 2000) * (rng.random() < 0.5),
    )


def random_member(rng, section, tension=0.03):
    """From a tenth of its least side to sixty times it."""
    N = section.gross_area * math.exp(rng.uniform(-2, 3)) * (-1 if rng.random() < tension else 1)
    length = min(section.b, section.h) * (rng.uniform(3, 60) if rng.random() > 0.05 else rng.uniform(0.1, 3))
    supports = rng.choice(SUPPORTS, 2)[[0, int(rng.random() < 0.25)]]
    stiffness = 25_000 * np.diag(section.outline.inertia)[::-1]
    spans = map(random_span, [rng] * 2, [N] * 2, (section.h, section.b), [length] * 2, stiffness, supports)
    ends = (N, N * rng.uniform(1, 1.2) if rng.random() < 0.2 else N)
    return LoadedMember(ends, *spans, rng.uniform(0, 3) * (rng.random() < 0.5))


def soak_members(seed):
    """A model, and ten members of it."""
    model, rng = member_model(seed), np.random.default_rng(seed)
    return model, [random_member(rng, model.section) for _ in range(10)]

from math import sqrt

import numpy as np
import pytest

from colcheck.provisions import KIP_IN, LB_IN, MECHANICS, Calc, Force, Length, Moment, Ratio, Stress, rule
from colcheck.provisions.trace import Trace

OUTSIDE = 2


@rule("M", MECHANICS)
def floored(N: Force, e: Length, M: Moment) -> Moment:
    """Floored moment."""
    return max(N * e, M) if N > 0 else M


@rule("Ec", MECHANICS, units=LB_IN)
def modulus(fc: Stress) -> Stress:
    """Modulus."""
    return 57000 * sqrt(fc)


def test_one_definition_gives_arrays_and_each_loads_step():
    calc = Calc(Trace(entries=[])).about("x")
    assert floored(calc, np.array([10.0, 1.0, -5.0]), 20, 50).tolist() == [200, 50, 50]
    steps = [calc.trace.steps(row)[0] for row in range(3)]
    assert [step.governs for step in steps] == ["N * e", "M", "M"]
    assert (steps[0].symbol, steps[0].inputs, steps[0].unit) == ("M_x", {"N": 10, "e": 20, "M": 50}, "N*mm")


def test_an_empirical_formula_is_evaluated_and_printed_in_its_own_units():
    calc = Calc(Trace(entries=[]))
    assert modulus(calc, 27.579029) == pytest.approx(24855.6, rel=1e-5)
    step = calc.trace.steps()[0]
    assert (step.inputs["fc"], step.value, step.unit) == (pytest.approx(4000), pytest.approx(3604997), "psi")


def test_a_step_is_kept_only_for_the_loads_it_concerns():
    calc = Calc(Trace(KIP_IN, entries=[]))
    floored(calc.where(np.array([True, False])), np.array([4448.2216152605, 1.0]), 25.4, 0)
    assert [[step.value for step in calc.trace.steps(row)] for row in (0, 1)] == [[1], []]


def test_a_limit_met_exactly_holds_despite_unit_conversion():
    calc = Calc(Trace())
    assert calc.at_most(MECHANICS, "Spacing", 0.1 + 0.2, 0.3)
    assert not calc.at_most(MECHANICS, "Spacing", 0.30001, 0.3)
    assert [finding.message for finding in calc.trace.findings] == ["Spacing is above its limit: 0.30001 against 0.3"]


def two_statements(a: Ratio) -> Ratio:
    """Title."""
    b = a
    return b * 2


def uses_a_global(a: Ratio) -> Ratio:
    """Title."""
    return a * OUTSIDE


def calls_numpy(a: Ratio) -> Ratio:
    """Title."""
    return np.maximum(a, 1)


def unannotated(a) -> Ratio:
    """Title."""
    return a


def untitled(a: Ratio) -> Ratio:
    return a


@pytest.mark.parametrize(
    ("function", "complaint"),
    [
        (two_statements, "one `return`"),
        (uses_a_global, "OUTSIDE"),
        (calls_numpy, "Attribute"),
        (unannotated, "annotate"),
        (untitled, "docstring"),
    ],
)
def test_what_cannot_be_printed_is_refused_at_definition(function, complaint):
    with pytest.raises(TypeError, match=complaint):
        rule("x", MECHANICS)(function)

"""A member on the laws of its [analysis] table, with no code and no factors."""

from collections.abc import Iterable, Sequence

import numpy as np
from attrs import evolve

from colcheck.checking.arrangements import Arrangement, Setup, perfect_members
from colcheck.checking.jobs import Job, job_of
from colcheck.checking.moment_diagrams import as_given
from colcheck.checking.supports import Restraint, support_of
from colcheck.core import LoadedMember, PiecewiseLinear
from colcheck.core.response import initial_modulus
from colcheck.errors import InputError
from colcheck.model import Column
from colcheck.provisions import MECHANICS, Axis, Calc, Code, Combination, Demand, Materials, Member, Ratio, Stress, Ties
from colcheck.provisions.effective_length import alignment_chart
from colcheck.provisions.loads import ENDS
from colcheck.reading.analysis import GivenLaws, read_analysis
from colcheck.reading.node import Node
from colcheck.settings import settings_for

_UNCRACKED_BEAMS = (2.0, 6.0)
_OPTIONS = ("displaced_concrete", "section_only")


class NoCode(Code):
    """It lends the analysis the mechanics that every code inherits, and has no rules."""

    id = "none"
    title = "the laws of [analysis]"
    strength_clause = MECHANICS

    def __init__(self, column: Column) -> None:
        self.laws: GivenLaws = read_analysis(Node(column.spec).child("analysis"))
        options = {key: value for key, value in column.spec.get("options", {}).items() if key in _OPTIONS}
        super().__init__(column.cross_section, settings_for(NoCode, options))

    def material_laws(self, calc: Calc) -> Materials:
        fy, Es = calc.given("fy", "Yield stress", self.steel.fy, Stress), self.steel.Es or 200_000.0
        steel = PiecewiseLinear.elastic_plastic(fy, calc.given("Es", "Modulus of the steel", Es, Stress))
        strength = getattr(self.laws.concrete, "strength", 0.0)
        for symbol, (title, value, kind) in self.laws.stated.items():
            calc.given(symbol, title, value, kind)
        return Materials(self.laws.concrete, steel, self.laws.limits, strength, strength, fy, Es)

    def elastic_modulus(self, calc: Calc) -> float:
        return float(calc.solved("E_0", "Initial slope of the concrete's law", initial_modulus(self.model), Stress))

    def own_length_factor(self, calc: Calc, member: Member) -> float | None:
        if not member.flexibility:
            return None
        top, bottom = (own * _UNCRACKED_BEAMS[not member.braced] for own in member.flexibility)
        return alignment_chart(calc, member.braced, top, bottom)

    def combinations(self) -> Iterable[Combination]:
        return ()

    def design_moments(self, x: Axis, y: Axis) -> list[Demand]:
        return []

    def check_bars(self, calc: Calc) -> None:
        return

    def check_ties(self, calc: Calc, ties: Ties) -> None:
        return


def job_without_code(column: Column) -> Job:
    if column.actions:
        problem = "only a code can combine actions; give [[loads]] for [analysis], or name a code with --code"
        raise InputError(problem, "actions", column.source)
    loads, spec = column.loads.filled(column.load_defaults), column.spec
    given = {
        "[concrete]": "concrete" in spec,
        "`codes`": "codes" in spec,
        "`sustained`": any(
            key.startswith("sustained") and not np.isnan(own).all() for key, own in loads.fields.items()
        ),
        "[options]": set(spec.get("options", ())) - set(_OPTIONS),
    }
    unused = ", ".join(name for name, is_given in given.items() if is_given)
    warning = f"Not used, since [analysis] gives the laws and the creep: {unused}. To analyse under a code, name it."
    return job_of(NoCode(column), evolve(column, warnings=(*column.warnings, *[warning] * bool(unused))))


def given_setup(code: NoCode, axes: Sequence[Axis]) -> Setup:
    laws, calc, loads = code.laws, axes[0].calc.about(""), axes[0].loads
    calc.given("phi_ef", "Creep: every strain of the concrete is times 1 + phi_ef", laws.creep, Ratio)
    calc.assume("The laws, creep and bow are those of [analysis], with no factors. The steel is elastic, then flat.")
    restraint = Restraint(0.0, _UNCRACKED_BEAMS, initial_modulus(code.model), laws.creep)
    supports = [support_of(code, axis, restraint) for axis in axes]

    def bowed(label: str, member: LoadedMember) -> Arrangement:
        x, y = (evolve(span, bow=bow) for span, bow in zip((member.x, member.y), laws.bows, strict=True))
        return Arrangement(label, evolve(member, x=x, y=y))

    for axis, bow in zip(axes, laws.bows, strict=True):
        calc.where(bool(bow) and not axis.member.length).warn(f"With no length, the bow about {axis.name} is not used.")
        top, bottom, mid = *(loads.total(axis.name, end) for end in ENDS), loads[f"M{axis.name}_mid"]
        calc.where(bow * (top + bottom + 4 * np.nan_to_num(mid)) < 0).warn(
            f"The bow about {axis.name} is against the moment, so it may help. It adds to a moment of its own sign."
        )
        calc.unless(np.isnan(mid)).warn(
            f"M{axis.name}_mid is taken at mid-height, on a parabola. Any other diagram may be worse."
        )
    rows = (perfect_members(code.section, supports, loads, laws.creep, row, as_given) for row in range(len(loads)))
    return Setup(code.model, [tuple(bowed(*one) for one in own) for own in rows], also_before_creep=False)

"""The way from a load's end moments to the design actions that a code wants resisted."""

from collections.abc import Callable
from typing import Any

import numpy as np
from attrs import evolve, frozen

from colcheck.core import Array
from colcheck.provisions.calc import Calc
from colcheck.provisions.clauses import ASSUMPTION, MECHANICS
from colcheck.provisions.column import Member
from colcheck.provisions.geometry import Bending
from colcheck.provisions.loads import ENDS, Loads
from colcheck.provisions.rules import Rule, rule
from colcheck.provisions.units import Force, Moment, Ratio


@rule("M2", MECHANICS)
def larger_end_moment(M_top: Moment, M_bottom: Moment) -> Moment:
    """Larger end moment."""
    return max(abs(M_top), abs(M_bottom))


@rule("M1", MECHANICS)
def smaller_end_moment(M_top: Moment, M_bottom: Moment, M2: Moment) -> Moment:
    """Smaller end moment, negative in double curvature."""
    return M_top * M_bottom / M2 if M2 > 0 else 0


@rule("M2", ASSUMPTION)
def uniform_moment(M2: Moment, M_mid: Moment) -> Moment:
    """Load acts between the ends, so the largest moment is taken over the whole length: M1 = M2."""
    return max(M2, abs(M_mid))


@rule("M_mid", ASSUMPTION)
def amplified_mid(M_mid: Moment, delta_s: Ratio, M_s: Moment) -> Moment:
    """Moment between the ends, raised by as much as sway raises either end."""
    return abs(M_mid) + (delta_s - 1) * M_s


@frozen(eq=False)
class EndMoments:
    """M2 is the larger and never negative; M1 is negative in double curvature."""

    M1: Array
    M2: Array
    sign: Array
    """The direction in which M2 acts."""
    least: Array
    """The least moment along the member, positive in that direction."""


@frozen(eq=False)
class DesignMoment:
    """The size of a design moment. `floor` is the code's minimum, which may act in either direction."""

    size: Array
    ends: EndMoments
    floor: Any = 0.0


@frozen(eq=False)
class Demand:
    """A pair of moments to be resisted together with the load's axial force."""

    label: str
    x: DesignMoment
    y: DesignMoment
    when: Any = True
    idle: Any = False
    """The loads for which it adds nothing, unless the section is unsymmetric and its floor can act in reverse."""


@frozen(eq=False)
class Axis:
    """A column under its loads, for bending about one axis."""

    name: str
    calc: Calc
    shape: Bending
    member: Member
    le: float
    """Effective length; zero where no member is given."""
    braced_le: float
    """Effective length with sway prevented."""
    loads: Loads

    @property
    def N(self) -> Array:
        """Compression. Tension has no eccentricity or second-order moment, so it counts as zero here."""
        return np.maximum(self.loads.N, 0)

    @property
    def member_calc(self) -> Calc:
        """The sheet for steps that mean something only when a member is given."""
        return self.calc.where(self.member.length > 0)

    def field(self, name: str) -> Array:
        """One of the loads' per-axis fields, such as "stability_index"; NaN where a load does not give it."""
        return self.loads[f"{name}_{self.name}"]

    def sustained(self, calc: Calc) -> Array:
        share = self.field("sustained")
        calc.where(np.isnan(share)).assume("A load with no `sustained` share is taken as wholly sustained.")
        return np.asarray(
            calc.given("beta_d", "Sustained share of the load", np.nan_to_num(share, nan=1.0), Ratio, ASSUMPTION)
        )

    def storey(self, calc: Calc, own_buckling_load: "Callable[[Axis], Array]") -> tuple[Array, Array]:
        """The storey's vertical load and sway buckling load. Without both, this column stands for its storey."""
        load, buckling = self.loads["storey_load"], self.field("storey_buckling")
        alone = np.isnan(load) | np.isnan(buckling)
        if alone.any():
            sheet = calc.where(alone)
            sheet.assume(
                "With no `storey_load` and `storey_buckling`, this column stands for every column of its storey."
            )
            sheet.not_checked("Sway of the storey as a whole: its total load and buckling load are not given.")
            own = own_buckling_load(evolve(self, calc=sheet))
            load, buckling = np.where(alone, self.N, load), np.where(alone, own, buckling)
        return (
            calc.given("sum_P", "Vertical load on the storey", load, Force),
            calc.given("sum_Pc", "Sway buckling load of the storey", buckling, Force),
        )

    def given_magnifier(self, calc: Calc, otherwise: Array) -> Array:
        given = self.field("sway_magnifier")
        calc.unless(np.isnan(given)).given("delta_s", "Sway magnifier, as given", given, Ratio, ASSUMPTION)
        return np.where(np.isnan(given), otherwise, given)

    def ends(self) -> EndMoments:
        """The first-order end moments."""
        top, bottom = (self.loads.total(self.name, end) for end in ENDS)
        return _ordered(self.calc, top, bottom, self.loads[f"M{self.name}_mid"])

    def amplified_ends(self, calc: Calc, delta_s: Any, top_rule: Rule, bottom_rule: Rule) -> EndMoments:
        """The end moments with their sway parts magnified."""
        unsplit = np.isnan(self.loads[f"M{self.name}_sway_top"])
        calc.where(unsplit).assume("A load with no sway part given has its whole moment magnified as a sway moment.")
        moments, sways = [], []
        for end, amplify in zip(ENDS, (top_rule, bottom_rule), strict=True):
            given = self.loads[f"M{self.name}_{end}"]
            sways.append(np.where(unsplit, given, self.loads[f"M{self.name}_sway_{end}"]))
            moments.append(amplify(calc, np.where(unsplit, 0.0, given), delta_s, sways[-1]))
        mid = self.loads[f"M{self.name}_mid"]
        mid = np.copysign(amplified_mid(calc.unless(np.isnan(mid)), mid, delta_s, np.abs(sways).max(axis=0)), mid)
        ends = _ordered(calc, moments[0], moments[1], mid)
        first_order = [self.loads.total(self.name, end) * ends.sign for end in ENDS]
        return evolve(ends, least=np.minimum(ends.least, np.minimum(*first_order)))


def one_axis_at_a_time(
    x: tuple[DesignMoment, DesignMoment], y: tuple[DesignMoment, DesignMoment], what: str, when: Any = True
) -> list[Demand]:
    """From each axis's moment without and with `what`, the demands with it about x alone and about y alone."""
    (plain_x, raised_x), (plain_y, raised_y) = x, y
    # Written so that NaN counts as raised, and is caught.
    about_x, about_y = ~(raised_x.size <= plain_x.size), ~(raised_y.size <= plain_y.size)
    return [
        Demand("design moments", plain_x, plain_y, when & ~about_x & ~about_y),
        Demand(f"{what} about x", raised_x, plain_y, when, idle=~about_x),
        Demand(f"{what} about y", plain_x, raised_y, when, idle=~about_y),
    ]


def _ordered(calc: Calc, top: Array, bottom: Array, mid: Array) -> EndMoments:
    loaded = ~np.isnan(mid)
    M2 = larger_end_moment(calc, top, bottom)
    M1 = smaller_end_moment(calc.unless(loaded), top, bottom, M2)
    largest = np.where(np.abs(top) >= np.abs(bottom), top, bottom)
    if loaded.any():
        largest = np.where(np.abs(mid) > M2, mid, largest)
        M2 = np.where(loaded, uniform_moment(calc.where(loaded), M2, mid), M2)
        M1 = np.where(loaded, M2, M1)
    sign = np.where(largest < 0, -1.0, 1.0)
    return EndMoments(M1, M2, sign, np.fmin(np.minimum(top * sign, bottom * sign), mid * sign))

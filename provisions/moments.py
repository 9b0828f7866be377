"""The way from a load's end moments to the design actions that a code wants resisted."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from attrs import evolve, frozen

from colcheck.core import Array, Mask
from colcheck.provisions.calc import Calc
from colcheck.provisions.clauses import ASSUMPTION, MECHANICS
from colcheck.provisions.column import Member
from colcheck.provisions.geometry import Bending
from colcheck.provisions.loads import ENDS, Loads, storey_index
from colcheck.provisions.noise import moment_weight
from colcheck.provisions.rules import Rule, rule
from colcheck.provisions.trace import anywhere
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


@rule("M1", ASSUMPTION)
def faded_end_moment(M1: Moment, M2: Moment, w: Ratio) -> Moment:
    """Smaller end moment; noise earns nothing for its curvature."""
    return w * M1 + (1 - w) * M2


@rule("M_with", ASSUMPTION)
def companion_moment(M: Moment, M_min: Moment, M_other: Moment, M_min_other: Moment) -> Moment:
    """Moment that acts with the other axis's minimum, as far as that axis has a moment of its own."""
    return min(M, M_min) * min(2 * M_other / M_min_other, 1) if M_min_other > 0 else 0


@rule("M_mid", ASSUMPTION)
def amplified_mid(M_mid: Moment, delta_s: Ratio, M_s: Moment) -> Moment:
    """Moment between the ends, raised by as much as sway raises either end."""
    return abs(M_mid) + (delta_s - 1) * M_s


@rule("P_storey", ASSUMPTION)
def load_at_index(N: Force, Q: Ratio, Pc: Force) -> Force:
    """Load of the column that stands for its storey, which is no more stable than the given index says."""
    return max(N, Q * Pc)


@frozen(eq=False)
class EndMoments:
    """M2 is the larger and never negative; M1 is negative in double curvature.

    `sign` is the direction in which M2 acts, and `least` the least moment along the member in that direction.
    `weight` is 1 for real moments, 0 for none or for analysis noise, and between the two for small ones.
    """

    M1: Array
    M2: Array
    sign: Array
    least: Array
    weight: Any = 1.0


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
    """A column under its loads, for bending about one axis.

    `le` is the effective length, zero where no member is given, and `braced_le` the same with sway prevented.
    `shape` has the section's `depth`, `width`, `effective_depth`, `Ig`, the bars' `Is`, the `radius` of gyration,
    and `slender_depth`, the depth for rules in le/h. Under a code with `member_arrays`, the two effective lengths and
    `member.length` may be arrays over the loads.
    """

    name: str
    calc: Calc
    shape: Bending
    member: Member
    le: Any
    braced_le: Any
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
        """beta_d of each load, put on record; 1 where a load does not give it."""
        share = self.field("sustained")
        calc.where(np.isnan(share)).assume("A load with no `sustained` share is taken as wholly sustained.")
        return np.asarray(
            calc.given("beta_d", "Sustained share of the load", np.nan_to_num(share, nan=1.0), Ratio, ASSUMPTION)
        )

    def storey(self, calc: Calc, own_buckling_load: "Callable[[Axis], Array]") -> tuple[Array, Array]:
        """The storey's vertical load and sway buckling load. Without both, this column stands for its storey.

        The buckling load has no phi or stiffness factor in it: the code applies its own.
        """
        load, buckling = self.loads["storey_load"], self.field("storey_buckling")
        alone = np.isnan(load) | np.isnan(buckling)
        if alone.any():
            sheet = calc.where(alone)
            sheet.assume(
                "With no `storey_load` and `storey_buckling`, this column stands for every column of its storey."
            )
            sheet.not_checked("Sway of the storey as a whole: its total load and buckling load are not given.")
            sheet.unless(np.isnan(load) & np.isnan(buckling)).warn(
                "`storey_load` and `storey_buckling` are used only together, so the one that is given is ignored."
            )
            own = own_buckling_load(evolve(self, calc=sheet))
            Q = self.field("stability_index")
            sheet.unless(np.isnan(Q)).assume("`stability_index` counts only where it is above this column's own ratio.")
            own_load = load_at_index(sheet.unless(np.isnan(Q)), self.N, np.nan_to_num(Q), own)
            load, buckling = np.where(alone, own_load, load), np.where(alone, own, buckling)
        return (
            calc.given("sum_P", "Vertical load on the storey", load, Force),
            calc.given("sum_Pc", "Sway buckling load of the storey", buckling, Force),
        )

    def ignore_storey(self, calc: Calc) -> None:
        """Say that these loads' storey data is not used, as the code lets a short sway column do without it."""
        index = storey_index(self.loads, self.name)
        text = f"The storey's data about {self.name} is ignored, as this code takes the column as short."
        calc.where(index <= 0.05).assume(text)
        calc.where(index > 0.05).warn(f"{text} The storey is at over 5 % of its buckling load.")

    def given_magnifier(self, calc: Calc, otherwise: Array) -> Array:
        """The load's own `sway_magnifier` where it has one, else `otherwise`."""
        given = self.field("sway_magnifier")
        calc.unless(np.isnan(given)).given("delta_s", "Sway magnifier, as given", given, Ratio, ASSUMPTION)
        return np.where(np.isnan(given), otherwise, given)

    def ends(self) -> EndMoments:
        """The first-order end moments."""
        top, bottom = (self.loads.total(self.name, end) for end in ENDS)
        return self._ordered(self.calc, top, bottom, self.loads[f"M{self.name}_mid"])

    def amplified_ends(self, calc: Calc, delta_s: Any, top_rule: Rule, bottom_rule: Rule) -> EndMoments:
        """The end moments with their sway parts magnified."""
        unsplit = np.isnan(self.loads[f"M{self.name}_sway_top"])
        calc.where(unsplit).assume("A load with no sway part given has its whole moment magnified as a sway moment.")
        if self.member.has_free_end:
            calc.assume("Every moment on a cantilever makes it sway, so each is magnified as a sway moment.")
            unsplit = np.ones_like(unsplit)
        moments, sways = [], []
        for end, amplify in zip(ENDS, (top_rule, bottom_rule), strict=True):
            given = np.where(unsplit, self.loads.total(self.name, end), self.loads[f"M{self.name}_{end}"])
            sways.append(np.where(unsplit, given, self.loads[f"M{self.name}_sway_{end}"]))
            moments.append(amplify(calc, np.where(unsplit, 0.0, given), delta_s, sways[-1]))
        mid = self.loads[f"M{self.name}_mid"]
        mid = np.copysign(amplified_mid(calc.unless(np.isnan(mid)), mid, delta_s, np.abs(sways).max(axis=0)), mid)
        ends = self._ordered(calc, moments[0], moments[1], mid)
        first_order = [self.loads.total(self.name, end) * ends.sign for end in ENDS]
        return evolve(ends, least=np.minimum(ends.least, np.minimum(*first_order)))

    def _ordered(self, calc: Calc, top: Array, bottom: Array, mid: Array) -> EndMoments:
        loaded = ~np.isnan(mid)
        M2 = larger_end_moment(calc, top, bottom)
        M1 = smaller_end_moment(calc.unless(loaded), top, bottom, M2)
        largest = np.where(np.abs(top) >= np.abs(bottom), top, bottom)
        if loaded.any():
            largest = np.where(np.abs(mid) > M2, mid, largest)
            M2 = np.where(loaded, uniform_moment(calc.where(loaded), M2, mid), M2)
            M1 = np.where(loaded, M2, M1)
        weight = moment_weight(calc.where(self.member.length > 0), M2, self.N, self.shape)
        if (faded := (weight < 1) & (M1 < M2)).any():
            M1 = faded_end_moment(calc.where(faded & (self.member.length > 0)), M1, M2, weight)
        sign = np.where(largest < 0, -1.0, 1.0)
        return EndMoments(M1, M2, sign, np.fmin(np.minimum(top * sign, bottom * sign), mid * sign), weight)


def one_axis_at_a_time(
    x: tuple[DesignMoment, DesignMoment],
    y: tuple[DesignMoment, DesignMoment],
    what: str,
    when: Any = True,
    apart: Calc | None = None,
) -> list[Demand]:
    """From each axis's moment without and with `what`, the demands with it about x alone and about y alone.

    It acts together with the other axis's moment. For the loads of `apart`, which `Code.minimums_apart` gives, it does
    not make one real moment biaxial.
    """
    (plain_x, raised_x), (plain_y, raised_y) = x, y
    # Written so that NaN counts as raised, and is caught.
    about_x, about_y = ~(raised_x.size <= plain_x.size), ~(raised_y.size <= plain_y.size)
    with_x, with_y, needed = plain_y, plain_x, ~about_x & ~about_y
    if apart is not None and anywhere(apart.when):
        apart = apart.under("Minimum eccentricity").where(when)
        with_x = _companion(apart.about("y"), y, x, about_x)
        with_y = _companion(apart.about("x"), x, y, about_y)
        needed = ~(about_x & (with_x.size == plain_y.size)) & ~(about_y & (with_y.size == plain_x.size))
    return [
        Demand("design moments", plain_x, plain_y, when & needed),
        Demand(f"{what} about x", raised_x, with_x, when, idle=~about_x),
        Demand(f"{what} about y", with_y, raised_y, when, idle=~about_y),
    ]


def _companion(calc: Calc, own: Sequence[DesignMoment], other: Sequence[DesignMoment], governs: Mask) -> DesignMoment:
    plain, sheet = own[0], calc.where(governs & (own[0].size > 0))
    sheet.assume(
        "The minimum eccentricity does not make a short column with one moment biaxial; each minimum is checked, "
        'and `minimum_eccentricity = "together"` keeps the whole other moment with it.'
    )
    size = companion_moment(sheet, plain.size, own[1].floor, other[0].size, other[1].floor)
    size = np.where(calc.when, size, plain.size)
    share = np.divide(size, plain.size, out=np.ones_like(size), where=plain.size > 0)
    ends = plain.ends
    return DesignMoment(
        size, evolve(ends, M1=share * ends.M1, M2=share * ends.M2, least=share * ends.least), plain.floor
    )

"""ACI 318-05, and ACI 318M-05 in an SI file."""

from collections.abc import Callable, Iterable
from typing import Any, ClassVar

import numpy as np

from colcheck.plugins.aci import formulas as aci
from colcheck.plugins.aci.family import AREA_OPTION, EI_OPTION, RADIUS_OPTION, Aci318
from colcheck.plugins.aci318_05 import formulas as aci05
from colcheck.provisions import (
    ASSUMPTION,
    MECHANICS,
    METHODS,
    PARTLY,
    SECONDARY,
    UNVERIFIED,
    Array,
    Axis,
    Calc,
    Code,
    Combination,
    DesignMoment,
    Document,
    EndMoments,
    Loads,
    Option,
    Ratio,
    ResistanceFactor,
    Rule,
    Stress,
    formulas,
    hookimpl,
    moment_weight,
)

ACI = Document("ACI 318-05")
SHARED_OPTIONS = (
    EI_OPTION,
    RADIUS_OPTION,
    AREA_OPTION,
    Option("reduced_live", False, "0.5 L beside roof, wind and earthquake loads; not for garages or assembly areas"),
    Option("cm_at_minimum", "one", "Cm where the minimum moment governs: 1.0, or from M1/M2", ("one", "computed")),
    Option("sustained_shear", 0.0, "Sustained share of the storey shear, for the sway buckling load", within=(0, 1)),
)


class Aci31805(Aci318):
    id = "aci318-05"
    title = "ACI 318-05"
    strength_clause = ACI("10.2", SECONDARY, "Strength under axial load and bending")
    compression_clause = ACI("10.3.6", SECONDARY)
    options: ClassVar[tuple[Option, ...]] = (
        *SHARED_OPTIONS,
        Option("factors", "chapter-9", "Load factors and phi, always as a pair", ("chapter-9", "appendix-c")),
        Option("low_load_strain", True, "Hold a column under less than 0.10 f'c Ag to the strain limit of 10.3.5"),
    )
    permitted_methods = tuple(METHODS[name] for name in ("reciprocal", "parme", "parme-bilinear"))
    reads = frozenset(
        {"sustained", "sway moments", "storey_load", "storey_buckling", "stability_index", "sway_magnifier"}
        | {"density", "aggregate", "ties.fy"}
    )
    has_no_rule_for = (
        "A minimum moment in a short column: the axial cap does that job.",
        "A biaxial formula: it asks for strain compatibility.",
    )
    leaves_out: ClassVar[tuple[str, ...]] = (
        "Fluid, earth, rain and temperature loads, and the service-level wind and earthquake exceptions of 9.2.1.",
    )
    joint_stiffness = (0.7, 0.35, ACI("10.11.1", PARTLY, "Member stiffness in the frame"))
    sustained_share = formulas.sustained_axial_share.cite(ACI("10.12.3", PARTLY))

    combination_clause = ACI("9.2.1", UNVERIFIED, "Load combinations")
    wind_factors = (0.8, 1.6)
    appendix_phi: ClassVar[Rule | None] = aci05.appendix_phi.cite(ACI("App. C", SECONDARY))

    default_steel_modulus = aci.steel_modulus.or_metric(formulas.metric_steel_modulus).cite(ACI("8.5.2", PARTLY))
    concrete_modulus = aci.concrete_modulus.or_metric(aci.concrete_modulus_metric).cite(ACI("8.5.1", SECONDARY))
    weighted_modulus = aci.weighted_modulus.or_metric(aci.weighted_modulus_metric).cite(ACI("8.5.1", SECONDARY))
    ultimate_strain = aci.ultimate_strain.cite(ACI("10.2.3", SECONDARY))
    block_stress = aci.block_stress.cite(ACI("10.2.7", SECONDARY))
    block_depth = aci.block_depth.or_metric(aci.block_depth_metric).cite(ACI("10.2.7.3", SECONDARY))
    greatest_yield = aci.grade_80.or_metric(aci.grade_550).cite(ACI("9.4", SECONDARY))
    least_concrete = aci05.least_concrete.or_metric(aci05.least_concrete_metric).cite(ACI("5.1.1", UNVERIFIED))

    yield_strain = aci05.yield_strain.cite(ACI("10.3.3", SECONDARY))
    tension_controlled_strain = aci05.tension_controlled_strain.cite(ACI("10.3.4", SECONDARY))
    compression_phi = aci05.compression_phi.cite(ACI("9.3.2.2", SECONDARY))
    phi = aci05.phi.cite(ACI("9.3.2.2", SECONDARY))
    nominal_squash = aci.squash_load.cite(ACI("10.3.6", SECONDARY))
    greatest_axial = aci05.axial_cap.cite(ACI("10.3.6", SECONDARY))
    low_axial_load: ClassVar[Rule | None] = aci.low_axial_load.cite(ACI("10.3.5", SECONDARY))
    least_tension_strain: ClassVar[Rule | None] = aci05.least_tension_strain.cite(ACI("10.3.5", SECONDARY))

    chart_clause = ACI("10.12.1", PARTLY, "Effective length")
    sway_length_clause = ACI("10.13.1", UNVERIFIED, "Effective length in a sway frame")
    non_sway_clause = ACI("10.11.4.2", UNVERIFIED, "Stability index of a non-sway storey")
    rectangle_radius = aci.rectangle_radius.cite(ACI("10.11.2", PARTLY))
    section_radius = aci.section_radius.cite(ACI("10.11.2", PARTLY))
    slenderness = formulas.radius_slenderness.cite(MECHANICS)
    greatest_slenderness: ClassVar[Rule | None] = aci.greatest_slenderness.cite(ACI("10.11.5", SECONDARY))
    moment_ratio = formulas.end_moment_ratio.cite(ACI("10.12.2", SECONDARY))
    braced_limit = aci05.braced_limit.cite(ACI("10.12.2", SECONDARY))
    braced_slender = formulas.above_limit.cite(ACI("10.12.2", SECONDARY))
    sway_limit = aci.sway_limit.cite(ACI("10.13.2", SECONDARY))
    sway_slender = formulas.reaches_limit.cite(ACI("10.13.2", SECONDARY))
    stiffness_with_steel = aci.stiffness_with_steel.cite(ACI("10.12.3", PARTLY))
    stiffness_gross = aci.stiffness_gross.cite(ACI("10.12.3", PARTLY))
    critical_load = formulas.euler_load.cite(ACI("10.12.3", PARTLY))
    buckling_ratio = aci05.buckling_ratio.cite(MECHANICS)
    moment_gradient = aci.moment_gradient.cite(ACI("10.12.3.1", PARTLY))
    magnifier = aci05.magnifier.cite(ACI("10.12.3", PARTLY))
    magnified_moment = aci.magnified_moment.cite(ACI("10.12.3", PARTLY))
    minimum_moment = aci05.minimum_moment.or_metric(aci05.minimum_moment_metric).cite(ACI("10.12.3.2", PARTLY))
    amplified_top = formulas.amplified_top.cite(ACI("10.13.3", PARTLY))
    amplified_bottom = formulas.amplified_bottom.cite(ACI("10.13.3", PARTLY))
    magnifier_from_index = aci05.magnifier_from_index.cite(ACI("10.13.4.2", PARTLY))
    magnifier_from_sums = aci05.magnifier_from_sums.cite(ACI("10.13.4.3", PARTLY))
    peaks_between_ends: ClassVar[Rule | None] = aci05.peaks_between_ends.cite(ACI("10.13.5", UNVERIFIED))
    gravity_index: ClassVar[Rule | None] = aci05.gravity_index.cite(ACI("10.13.6", UNVERIFIED))

    least_steel = aci.least_steel.cite(ACI("10.9.1", SECONDARY))
    effective_share = aci.effective_share.cite(ACI("10.8.4", SECONDARY))
    most_steel = aci.most_steel.cite(ACI("10.9.1", SECONDARY))
    bar_count = aci.bar_count.cite(ACI("10.9.2", SECONDARY))
    bar_gap = aci.bar_gap.or_metric(aci.bar_gap_metric).cite(ACI("7.6.3", UNVERIFIED))
    tie_size = aci.tie_size.or_metric(aci.tie_size_metric).cite(ACI("7.10.5.1", SECONDARY))
    tie_spacing = aci.tie_spacing.cite(ACI("7.10.5.2", SECONDARY))
    spiral_size = aci.spiral_size.or_metric(aci.spiral_size_metric).cite(ACI("7.10.4", SECONDARY))
    least_pitch = aci.least_pitch.or_metric(aci.least_pitch_metric).cite(ACI("7.10.4", SECONDARY))
    most_pitch = aci.most_pitch.or_metric(aci.most_pitch_metric).cite(ACI("7.10.4", SECONDARY))
    spiral_ratio = aci.spiral_ratio.cite(MECHANICS)
    least_spiral_ratio = aci.least_spiral_ratio.cite(ACI("10.9.3", SECONDARY))
    greatest_spiral_yield = aci.grade_100.or_metric(aci05.grade_700).cite(ACI("10.9.3", SECONDARY))

    @property
    def appendix(self) -> Rule | None:
        return self.appendix_phi if self.settings.get("factors") == "appendix-c" else None

    def combinations(self) -> Iterable[Combination]:
        if self.appendix:
            yield from self.appendix_combinations(self.appendix)
            return
        clause, (light_wind, wind) = self.combination_clause, self.wind_factors
        live = (0.5 if self.settings["reduced_live"] else 1.0, 0)
        yield Combination(clause, dead=1.4)
        for roof in ("roof", "snow"):
            leading, accompanying = {roof: 1.6}, {roof: (0.5, 0)}
            yield Combination(clause, "live", dead=1.2, live=(1.6, 0), **accompanying)
            yield Combination(clause, roof, dead=1.2, live=live, **leading)
            yield Combination(clause, roof, dead=1.2, **leading, wind=light_wind)
            yield Combination(clause, dead=1.2, live=live, **accompanying, wind=wind)
        yield Combination(clause, dead=1.2, live=live, snow=(0.2, 0), earthquake=1.0)
        yield Combination(clause, dead=0.9, wind=wind)
        yield Combination(clause, dead=0.9, earthquake=1.0)

    def appendix_combinations(self, appendix: Rule) -> Iterable[Combination]:
        yield Combination(appendix.clause, dead=1.4, live=(1.7, 0), roof=(1.7, 0), snow=(1.7, 0))
        live = (0.75 * 1.7, 0)
        for lateral in ({"wind": 1.6}, {"earthquake": 1.0}):
            yield Combination(appendix.clause, dead=0.75 * 1.4, live=live, roof=live, snow=live, **lateral)
            yield Combination(appendix.clause, dead=0.9, **lateral)

    def check_scope(self, calc: Calc) -> None:
        super().check_scope(calc)
        least = self.least_concrete
        calc.at_least(least.clause, "Concrete strength", self.materials.strength, least(calc), Stress, "scope")

    def resistance_factor(self, calc: Calc) -> ResistanceFactor:
        self.phi_c = (self.appendix or self.compression_phi)(calc, self.ties.spiral)
        yielding = self.yield_strain(calc, self.steel.fy, self.materials.Es)
        ductile = self.tension_controlled_strain(calc, yielding)
        if ductile <= yielding:
            calc.find("scope", self.tension_controlled_strain.clause, "the steel does not yield before this strain")
            ductile = 2 * yielding
        return ResistanceFactor(
            lambda sheet, Pn, strain: self.phi(sheet, self.phi_c, strain, yielding, ductile), (yielding, ductile)
        )

    def axial_cap(self, calc: Calc) -> float:
        areas = (self.section.gross_area, self.section.steel_area)
        Po = self.nominal_squash(
            calc, self.concrete_share * self.materials.strength, *areas, self.yield_in_compression(calc)
        )
        return float(self.greatest_axial(calc, self.ties.spiral, self.phi_c, Po))

    def yield_in_compression(self, calc: Calc) -> float:
        return self.steel.fy

    def about(self, axis: Axis) -> tuple[DesignMoment, DesignMoment]:
        ends = first_order = axis.ends()
        slender = along_length = self.is_slender(axis, ends)
        calc = axis.calc
        if axis.member.braced:
            Q = axis.field("stability_index")
            calc.unless(np.isnan(Q)).at_most(
                self.non_sway_clause, "Stability index of a braced storey", Q, 0.05, Ratio, "scope"
            )
        elif np.any(slender := slender | ~np.isnan(axis.field("sway_magnifier"))):
            delta_s, stable = self.sway_magnifier(axis, calc.where(slender))
            calc = calc.where(stable | ~slender)
            amplifiers = (self.amplified_top, self.amplified_bottom)
            ends = axis.amplified_ends(calc.where(slender), np.where(slender, delta_s, 1.0), *amplifiers)
            along_length = slender & self.needs_check_along_length(axis, calc.where(slender))
        if not axis.member.braced:
            axis.ignore_storey(axis.calc.unless(slender))
        if not np.any(slender):
            return DesignMoment(ends.M2, ends), DesignMoment(ends.M2, ends)
        calc = calc.where(slender)
        floor = np.where(slender, self.minimum_moment(calc, axis.N, axis.shape.depth), 0.0)
        plain, raised = ends.M2, np.maximum(ends.M2, floor)
        if np.any(along_length):
            magnified, magnified_floor, stable = self.magnify(
                axis, calc.where(along_length), ends, floor, floor > np.minimum(first_order.M2, ends.M2)
            )
            plain, raised = np.where(along_length, magnified, plain), np.where(along_length, magnified_floor, raised)
            calc = calc.where(stable | np.logical_not(along_length))
        by_minimum = raised > plain
        self.limit_second_order(calc.unless(by_minimum), plain, first_order.M2, floor)
        if self.settings.get("limit_at_minimum", True):
            doubt = (
                "Here the minimum moment governs, and it is doubtful that the limit is meant for it; "
                "`limit_at_minimum = false` spares it"
            )
            self.limit_second_order(calc.where(by_minimum).advising(doubt), raised, first_order.M2, floor)
        else:
            self.limit_second_order(calc.where(by_minimum), plain, first_order.M2, floor)
        return DesignMoment(plain, ends), DesignMoment(raised, ends, floor)

    def magnify(
        self, axis: Axis, calc: Calc, ends: EndMoments, floor: Array, floor_governs: Any
    ) -> tuple[Array, Array, Any]:
        """The magnified moment without the minimum and with it, and whether the column is stable."""
        Pc = self.buckling_load(axis, calc, axis.braced_le, axis.sustained(calc))
        stable = calc.stable(self.magnifier.clause, "Load", self.buckling_ratio(calc, axis.N, Pc), 1.0)
        calc = calc.where(stable)
        Cm = self.moment_gradient(calc, self.moment_ratio(calc.unless(axis.member.braced), ends.M1, ends.M2))
        plain = self.magnified_moment(calc, self.magnifier(calc, Cm, axis.N, Pc), ends.M2)
        calc = calc.where(floor_governs).about(f"{axis.name}_min")
        if self.settings["cm_at_minimum"] == "one":
            Cm = calc.given("Cm", "Cm where the minimum moment governs", 1.0, Ratio, self.minimum_moment.clause)
        raised = self.magnified_moment(calc, self.magnifier(calc, Cm, axis.N, Pc), floor)
        return plain, np.where(floor_governs, np.maximum(raised, plain), plain), stable

    def sway_magnifier(self, axis: Axis, calc: Calc) -> tuple[Array, Any]:
        """delta_s as given, else from Q while that gives at most 1.5, else from the storey's sums."""
        Q, computed = axis.field("stability_index"), np.isnan(axis.field("sway_magnifier"))
        has_sums = ~np.isnan(axis.loads["storey_load"] + axis.field("storey_buckling"))
        by_index = computed & ~np.isnan(Q) & ((Q <= 1 / 3) | ~has_sums)
        sheet, clause = calc.where(by_index), self.magnifier_from_index.clause
        index_stable = sheet.stable(clause, "Stability index", Q, 1.0)
        sheet = sheet.where(index_stable)
        from_index = self.magnifier_from_index(sheet, Q)
        sheet.at_most(clause, "Sway magnifier from the stability index", from_index, 1.5, Ratio, "scope")

        sheet = calc.where(computed & ~by_index)
        load, buckling = axis.storey(sheet, self.sway_buckling_load)
        ratio = self.buckling_ratio(sheet.about(f"{axis.name}_sway"), load, buckling)
        sums_stable = sheet.stable(self.magnifier_from_sums.clause, "Storey load", ratio, 1.0)
        from_sums = self.magnifier_from_sums(sheet.where(sums_stable), load, buckling)

        stable = ~computed | np.where(by_index, index_stable, sums_stable)
        if self.gravity_index:
            clause, sheet = self.gravity_index.clause, calc.where(computed & stable)
            index = self.gravity_index(sheet, np.where(by_index, Q, ratio), axis.sustained(sheet))
            sheet.at_most(clause, "Stability index under gravity load", index, 0.6, Ratio, "limit")
            calc.unless(computed).not_checked(
                f"Stability under gravity load ({clause.number}): the magnifier is given."
            )
        delta_s = axis.given_magnifier(calc, np.where(by_index, from_index, from_sums))
        if not self.gravity_index:
            calc.where(stable & (delta_s > 1.4)).warn(
                f"The sway magnifier about {axis.name} is above 1.4 under some loads, so the storey is too flexible "
                "for any sway moment that it may get, even where those loads have none."
            )
        return delta_s, stable

    def sway_buckling_load(self, axis: Axis) -> Array:
        calc = axis.calc.about(f"{axis.name}_sway")
        share = calc.given(
            "beta_d", "Sustained share of the storey shear", self.settings["sustained_shear"], Ratio, ASSUMPTION
        )
        return self.buckling_load(axis, calc, axis.le, share)

    def magnifier_terms(self, axis: Axis) -> tuple[Array, Callable[[Array, float], Array]]:
        calc = axis.calc
        Pc, per_load = (
            self.buckling_load(axis, calc, axis.braced_le, axis.sustained(calc)),
            self.buckling_ratio(calc, 1.0, 1.0),
        )
        return Pc / per_load, lambda share, ends: self.magnifier(
            calc, self.uniform_moment_factor(calc, ends), share, per_load
        )

    def needs_check_along_length(self, axis: Axis, calc: Calc) -> Any:
        if not self.peaks_between_ends:
            return True
        r = self.radius(axis, calc.where(False))
        return self.peaks_between_ends(
            calc, axis.member.length, r, axis.N, self.materials.strength, self.section.gross_area
        )

    def limit_second_order(self, calc: Calc, Mc: Array, M2: Array, floor: Array) -> None:
        """This edition sets no limit on the ratio of second- to first-order moment."""

    def check_under_load(self, calc: Calc, loads: Loads) -> None:
        if not (self.low_axial_load and self.least_tension_strain):
            return
        if not self.settings["low_load_strain"]:
            calc.not_checked("Tension strain at low axial load (10.3.5): `low_load_strain` is false.")
            return
        calc = calc.advising(
            "It is doubtful that this rule for beams is meant for a column that is lightly loaded only at times; "
            "`low_load_strain = false` leaves it out"
        )
        # The strain falls as compression rises, so a load's more compressed end decides.
        P_low = self.low_axial_load(calc, self.materials.strength, self.section.gross_area)
        lightly_loaded = np.minimum(loads["N_top"], loads["N_bottom"]) < P_low
        N, least = np.minimum(loads.N, P_low), self.least_tension_strain
        for axis in "xy":
            moments = np.array([loads.total(axis, "top"), loads.total(axis, "bottom"), loads[f"M{axis}_mid"]])
            strain = np.full(len(loads), np.inf)
            real = moment_weight(calc.where(False), np.nan_to_num(np.abs(moments)), loads.N, self.shapes[axis]) > 0
            for sign in (1, -1):
                bent = lightly_loaded & (real & (sign * moments > 0)).any(axis=0) & (self.resistance.design_tips[0] < N)
                if bent.any():
                    found = self.resistance.moment_at(N[bent], sign * (axis == "x"), sign * (axis == "y"))
                    strain[bent] = np.minimum(strain[bent], np.where(found.moment > 0, found.tension_strain, np.inf))
            sheet = calc.about(axis).where(np.isfinite(strain))
            sheet.solved("eps_t", "Tension strain at the strength in uniaxial bending", strain)
            sheet.at_least(least.clause, "Tension strain at low axial load", strain, least(sheet))


@hookimpl
def colcheck_codes() -> list[type[Code]]:
    return [Aci31805]

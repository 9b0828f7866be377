"""Detailing checks that codes share. Each code supplies its limits and clauses."""

from colcheck.core import Section
from colcheck.provisions.calc import Calc
from colcheck.provisions.clauses import MECHANICS, Clause
from colcheck.provisions.column import Concrete, Ties
from colcheck.provisions.rules import Rule, rule
from colcheck.provisions.units import Area, Length, Ratio


@rule("rho", MECHANICS)
def steel_ratio(As: Area, Ag: Area) -> Ratio:
    """Steel ratio."""
    return As / Ag


def check_steel_ratio(calc: Calc, section: Section, least: Rule | None, most: Rule) -> None:
    """`least` and `most` take no arguments."""
    rho = steel_ratio(calc, section.steel_area, section.gross_area)
    if least:
        calc.at_least(least.clause, "Steel ratio", rho, least(calc))
    calc.at_most(most.clause, "Steel ratio", rho, most(calc))


def check_not_a_wall(calc: Calc, section: Section, side_ratio: Rule, most: float) -> None:
    """A section whose sides differ by more than `most` times is not covered."""
    ratio = side_ratio(calc, section.b, section.h)
    calc.at_most(side_ratio.clause, "Ratio of the sides (column or wall)", ratio, most, cause="scope")


def has_real_bars(calc: Calc, section: Section) -> bool:
    """False for smeared steel, whose bars are then listed as not checked."""
    if section.smeared:
        calc.not_checked("Bar count, size and spacing, and the ties: the steel is smeared.")
    return not section.smeared


def check_bar_count(calc: Calc, section: Section, least: Rule, *arguments: float) -> None:
    """`least` takes the `arguments`."""
    calc.at_least(least.clause, "Number of bars", len(section.areas), least(calc, *arguments))


def check_bar_size(calc: Calc, section: Section, least: Rule) -> None:
    """`least` takes no arguments."""
    # A bar given by its tabulated area, such as 113 mm2, is a shade under its nominal size.
    calc.at_least(least.clause, "Smallest bar", round(float(section.diameters.min()), 1), least(calc), Length)


def check_bar_gap(calc: Calc, section: Section, concrete: Concrete, least: Rule) -> None:
    """`least` takes the largest bar's diameter and the aggregate size."""
    if concrete.aggregate is None:
        calc.not_checked("Bar spacing against the aggregate size: no `aggregate` is given.")
    if len(section.areas) > 1:
        limit = least(calc, section.diameters.max(), concrete.aggregate or 0.0)
        calc.at_least(least.clause, "Clear distance between bars", float(section.gaps.min()), limit, Length)


def check_tie_size(calc: Calc, ties: Ties, least: Rule, *arguments: float) -> None:
    """`least` takes the `arguments`. Ties with no size are listed as not checked."""
    if ties.diameter is None:
        calc.not_checked("Size of the ties or spiral: no `ties.size` is given.")
    else:
        calc.at_least(least.clause, "Tie or spiral diameter", ties.diameter, least(calc, *arguments), Length)


def check_tie_spacing(calc: Calc, ties: Ties, most: Rule, *arguments: float) -> None:
    """`most` takes the `arguments`. Ties with no spacing are listed as not checked."""
    if ties.spacing is None:
        calc.not_checked("Spacing of the ties or spiral: no `ties.spacing` is given.")
    else:
        calc.at_most(most.clause, "Tie or spiral spacing", ties.spacing, most(calc, *arguments), Length)


def spiral_core(calc: Calc, section: Section, clause: Clause, diameter: float) -> float:
    """The outside diameter of a spiral round the bars, which must fit in the concrete."""
    radii = (section.points**2).sum(axis=1) ** 0.5 + section.diameters / 2
    core = calc.solved("Dc", "Core diameter, to the outside of the spiral", 2 * float(radii.max() + diameter), Length)
    calc.at_most(clause, "Outside diameter of the spiral", core, min(section.b, section.h), Length)
    return float(core)

"""Material strengths as the file gives them, turned into those that a code asks for."""

from colcheck.core import Section
from colcheck.provisions.calc import Calc
from colcheck.provisions.clauses import ASSUMPTION, Clause
from colcheck.provisions.column import Concrete, Steel
from colcheck.provisions.rules import Rule, rule
from colcheck.provisions.units import Area, Ratio, Stress


@rule("fc", ASSUMPTION)
def cylinder_from_cube(fcu: Stress) -> Stress:
    """Cylinder strength from the cube strength."""
    return 0.8 * fcu


@rule("fcu", ASSUMPTION)
def cube_from_cylinder(fc: Stress) -> Stress:
    """Cube strength from the cylinder strength."""
    return fc / 0.8


def cylinder_strength(calc: Calc, concrete: Concrete, convert: Rule = cylinder_from_cube) -> float:
    """fc as given, else from the cube strength by `convert`."""
    return _strength(calc, ("fc", "cylinder", concrete.fc), ("fcu", concrete.fcu), convert)


def cube_strength(calc: Calc, concrete: Concrete, convert: Rule = cube_from_cylinder) -> float:
    """fcu as given, else from the cylinder strength by `convert`."""
    return _strength(calc, ("fcu", "cube", concrete.fcu), ("fc", concrete.fc), convert)


def steel_modulus(calc: Calc, steel: Steel, default: Rule) -> float:
    """Es as given, else by the `default` rule."""
    return float(default(calc) if steel.Es is None else calc.given("Es", "Steel modulus", steel.Es, Stress, ASSUMPTION))


def partial_factor(calc: Calc, symbol: str, material: str, value: float, clause: Clause) -> float:
    """Put a material's partial factor on record, and return it."""
    return float(calc.given(symbol, f"Partial factor for {material}", value, Ratio, clause))


def record_areas(calc: Calc, section: Section) -> None:
    calc.solved("Ag", "Gross area", section.gross_area, Area)
    calc.solved("As", "Area of longitudinal steel", section.steel_area, Area)


def _strength(
    calc: Calc, wanted: tuple[str, str, float | None], other: tuple[str, float | None], convert: Rule
) -> float:
    (key, specimen, value), (other_key, other_value) = wanted, other
    if value is None:
        how = f"by {convert.clause.number}" if convert.clause.evidence else "with fc = 0.8 fcu"
        calc.assume(f"The {specimen} strength {key} is not given; it is taken from {other_key}, {how}.")
        return float(convert(calc, other_value))
    if other_value is not None:
        calc.assume(f"The {specimen} strength {key} is used, and {other_key} is not.")
    return value

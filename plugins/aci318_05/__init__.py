"""ACI 318-05, and ACI 318M-05 in an SI file."""

from typing import ClassVar

from colcheck.plugins.aci.materials import AREA_OPTION
from colcheck.plugins.aci.slenderness import EI_OPTION, RADIUS_OPTION
from colcheck.plugins.aci318_05.clauses import ACI
from colcheck.plugins.aci318_05.combinations import CombinationRules
from colcheck.plugins.aci318_05.detailing import DetailingRules
from colcheck.plugins.aci318_05.materials import phi
from colcheck.plugins.aci318_05.shear import ShearRules
from colcheck.plugins.aci318_05.slenderness import SlendernessRules
from colcheck.provisions import METHODS, SECONDARY, TWO_SHEARS, Code, Option, hookimpl

SHARED_OPTIONS = (
    EI_OPTION,
    RADIUS_OPTION,
    AREA_OPTION,
    Option("reduced_live", False, "0.5 L beside roof, wind and earthquake loads; not for garages or assembly areas"),
    Option("cm_at_minimum", "one", "Cm where the minimum moment governs: 1.0, or from M1/M2", ("one", "computed")),
    Option("sustained_shear", 0.0, "Sustained share of the storey shear, for the sway buckling load", within=(0, 1)),
)


class Aci31805(CombinationRules, SlendernessRules, DetailingRules, ShearRules):
    id = "aci318-05"
    title = "ACI 318-05"
    member_arrays = True
    strength_clause = ACI("10.2", SECONDARY, "Strength under axial load and bending")
    compression_clause = ACI("10.3.6", SECONDARY)
    options: ClassVar[tuple[Option, ...]] = (
        *SHARED_OPTIONS,
        TWO_SHEARS,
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
        "The detailed concrete share in shear (11.3.2.2), and the higher factor of sand-lightweight concrete.",
    )


@hookimpl
def colcheck_codes() -> list[type[Code]]:
    return [Aci31805]

"""ACI 318-19 and 318M-19: each topic has what differs from ACI 318-05, and the new numbers of the rest."""

from colcheck.plugins.aci318_05 import SHARED_OPTIONS
from colcheck.plugins.aci318_19.clauses import ACI, moved
from colcheck.plugins.aci318_19.combinations import CombinationRules
from colcheck.plugins.aci318_19.detailing import DetailingRules, least_tie_spacing
from colcheck.plugins.aci318_19.materials import (
    block_depth_metric,
    compression_phi,
    grade_690,
    greatest_yield_in_cap,
    tension_controlled_strain,
)
from colcheck.plugins.aci318_19.shear import ShearRules
from colcheck.plugins.aci318_19.slenderness import (
    ALONG_LENGTH,
    SlendernessRules,
    braced_limit,
    greatest_second_order_moment,
    moment_gradient,
    moment_ratio,
)
from colcheck.provisions import SECONDARY, Code, Option, hookimpl


class Aci31819(CombinationRules, SlendernessRules, DetailingRules, ShearRules):
    id = "aci318-19"
    title = "ACI 318-19"
    options = (
        *SHARED_OPTIONS,
        Option("limit_at_minimum", True, "Apply the limit of 1.4 (6.2.5.3) to the magnified minimum moment too"),
    )
    leaves_out = (
        "Fluid, earth, rain and temperature loads.",
        "The third EI formula (6.6.4.4.4c).",
        "The lower limits on yield strength in frames that resist earthquake.",
    )
    member_arrays = True
    strength_clause = ACI("22.4", SECONDARY, "Strength under axial load and bending")
    compression_clause = ACI("22.4.2.1", SECONDARY)


@hookimpl
def colcheck_codes() -> list[type[Code]]:
    return [Aci31819]

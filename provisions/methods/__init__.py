"""Approximate methods. Any of them can be used under any code, through the option `method`."""

from colcheck.provisions.methods.base import Actions, Method, both_resistances
from colcheck.provisions.methods.contours import (
    CONTOUR,
    CP110_CONTOUR,
    EN1992_CONTOUR,
    LINEAR,
    PARME,
    PARME_BILINEAR,
    contour_method,
    section_beta,
)
from colcheck.provisions.methods.equivalent_moment import (
    BS8110_INCREASED_MOMENT,
    EBCS2_ECCENTRICITY,
    EBCS2_MODIFIED,
    EQUIVALENT_ECCENTRICITY,
    RESULTANT,
    SEPARATE,
)
from colcheck.provisions.methods.reciprocal import RECIPROCAL
from colcheck.provisions.methods.superposition import SUPERPOSITION, UNIAXIAL_DESIGNS, superposed_area
from colcheck.provisions.methods.uniaxial import STRAIGHT_LINE, TENSION_LINE, WHITNEY

METHODS = {
    method.id: method
    for method in (
        *(RECIPROCAL, LINEAR, CONTOUR, PARME, PARME_BILINEAR, CP110_CONTOUR, EN1992_CONTOUR),
        *(BS8110_INCREASED_MOMENT, EBCS2_ECCENTRICITY, EBCS2_MODIFIED, SEPARATE, EQUIVALENT_ECCENTRICITY),
        *(SUPERPOSITION, RESULTANT, WHITNEY, STRAIGHT_LINE, TENSION_LINE),
    )
}

__all__ = [
    "METHODS",
    "SUPERPOSITION",
    "UNIAXIAL_DESIGNS",
    "Actions",
    "Method",
    "both_resistances",
    "contour_method",
    "section_beta",
    "superposed_area",
]

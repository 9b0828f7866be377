"""The kinds of chart. This module is light, since the command line's help needs it."""

from attrs import frozen


@frozen
class Kind:
    help: str
    needs_column: bool
    options: tuple[str, ...] = ()
    default_code: str = ""


CHARTS = {
    "interaction": Kind("N-M diagrams with control points and loads", True, ("axis",)),
    "contour": Kind("Mx-My contours at a load, exact beside approximate", True, ("load",)),
    "surface": Kind("the design surface in three dimensions", True),
    "section": Kind("the section with its neutral axis at a load; with no loads, its dimensions", True, ("load",)),
    "cullison": Kind("Cullison's four-quadrant chart, with a load's path", True, ("axis", "load")),
    "member": Kind("the pictures of the second-order analysis", True, ("load",)),
    "moment-curvature": Kind("moment against curvature, at a load's axial force", True, ("axis", "load")),
    "slenderness": Kind("resistance against slenderness, each code's rule beside the analysis", True, ("load",)),
    "kn-rn": Kind("the ACI handbook's family of curves", False, ("pattern", "gamma", "fc", "fy"), "aci318-05"),
    "nu-mu": Kind("the EBCS-2 family of curves", False, ("pattern", "cover_ratio", "fy"), "ebcs2"),
    "beta-n": Kind("Parme's beta against the relative axial force", False, ("pattern", "cover_ratio", "fy"), "ebcs2"),
    "study": Kind("steel by approximate methods against exact", False),
}

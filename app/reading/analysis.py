"""The [analysis] table: laws for the member analysis, with no code."""

from attrs import frozen

from colcheck.core import ParabolaRectangle, PiecewiseLinear, Sargin, StrainLimits
from colcheck.provisions import Ratio, Stress
from colcheck.provisions.loads import AXES
from colcheck.reading.node import Node
from colcheck.reading.quantities import quantity

_KEYS = {"sargin": ("fc", "Ec", "eps_c1"), "parabola": ("fc", "n", "eps_c2"), "linear": ("Ec",)}
_STRENGTHS, _MODULI = (5, 150), (5000, 70_000)


@frozen
class GivenLaws:
    """`bows` are for bending about x and about y. `stated` is each figure of the laws, with its title and kind."""

    concrete: Sargin | ParabolaRectangle | PiecewiseLinear
    limits: StrainLimits
    creep: float
    bows: tuple[float, float]
    stated: dict[str, tuple[str, float, object]]


def read_analysis(node: Node) -> GivenLaws:
    concrete, bows = node.child("concrete"), []
    for axis in AXES:
        with node.child("bow").blaming(axis):
            bows.append(quantity(node.child("bow").get(axis, "0 mm"), "length"))
    limits = StrainLimits(concrete["eps_cu"], steel=node.get("eps_su"))
    law = _law(concrete)
    stated = {**_stated(law), "eps_cu": ("Strain limit of the concrete", limits.concrete, Ratio)}
    stated |= {"eps_su": ("Strain limit of the bars", limits.steel, Ratio)} if limits.steel else {}
    return GivenLaws(law, limits, float(node.get("creep", 0)), (bows[0], bows[1]), stated)


def _stated(law: Sargin | ParabolaRectangle | PiecewiseLinear) -> dict[str, tuple[str, float, object]]:
    if isinstance(law, PiecewiseLinear):
        return {"Ec": ("Modulus of the concrete, in tension too", law.stresses[-1] / law.strains[-1], Stress)}
    peak = ("Strain at that peak", law.peak_strain, Ratio)
    own: dict[str, tuple[str, float, object]] = (
        {"eps_c1": peak, "k_c": ("The k of the law, 1.05 Ec eps_c1 / fc", law.k, Ratio)}
        if isinstance(law, Sargin)
        else {"eps_c2": peak, "n": ("Exponent of the parabola", law.exponent, Ratio)}
    )
    return {"fc": ("Peak stress of the concrete", law.strength, Stress), **own}


def _law(node: Node) -> Sargin | ParabolaRectangle | PiecewiseLinear:
    name, last = node["law"], node["eps_cu"]
    node.refuse(" ".join(key for keys in _KEYS.values() for key in keys if key not in _KEYS[name]), f'by "{name}"')
    if name == "linear":
        modulus = node.measure("Ec", "stress", _MODULI)
        return PiecewiseLinear((-2, 2), (-2 * modulus, 2 * modulus))
    strength, key = node.measure("fc", "stress", _STRENGTHS), _KEYS[name][-1]
    if (peak := node[key]) > last:
        raise node.error("eps_cu", f"expected at least `{key}`, the strain at the peak")
    if name == "parabola":
        return ParabolaRectangle(strength, peak, node.get("n", 2))
    k = 1.05 * node.measure("Ec", "stress", _MODULI) * peak / strength
    if not 1 < k <= 30:
        raise node.error("Ec", f"k = 1.05 Ec eps_c1 / fc is {k:.3g}, and must be above 1 and at most 30")
    if last > k * peak:
        raise node.error("eps_cu", f"the law falls to zero stress before this, at a strain of {k * peak:.3g}")
    return Sargin(strength, peak, k, last)

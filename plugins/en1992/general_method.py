"""EN 1992-1-1: the laws, creep and imperfection of the general method."""

from colcheck.plugins.en1992.clauses import EN, EUROCODE_2
from colcheck.plugins.en1992.materials import concrete_modulus
from colcheck.plugins.en1992.slenderness import LEAST_FLEXIBILITY, SlendernessRules, effective_creep
from colcheck.provisions import (
    ASSUMPTION,
    N_MM,
    PARTLY,
    AnalysisBasis,
    Axis,
    Ratio,
    Sargin,
    StrainLimits,
    Stress,
    rule,
)

GENERAL_METHOD = EN("5.8.6", "General method")


@rule("gamma_cE", EN("5.8.6(3)"))
def modulus_factor() -> Ratio:
    """Partial factor for the concrete modulus."""
    return 1.2


@rule("Ecd", EN("5.8.6(3)"))
def design_modulus(Ecm: Stress, gamma_cE: Ratio) -> Stress:
    """Design concrete modulus."""
    return Ecm / gamma_cE


@rule("eps_c1", EN("Table 3.1"), units=N_MM)
def strain_at_peak(fck: Stress) -> Ratio:
    """Strain at the peak stress."""
    return min(0.7 * (fck + 8) ** 0.31, 2.8) / 1000


@rule("eps_cu1", EUROCODE_2("Table 3.1", PARTLY), units=N_MM)
def last_strain(fck: Stress) -> Ratio:
    """Ultimate strain of the law for analysis."""
    return 0.0035 if fck < 50 else (2.8 + 27 * ((90 - fck) / 100) ** 4) / 1000


@rule("k_c", EN("3.1.5(1)"))
def law_shape(Ecd: Stress, eps_c1: Ratio, fcd: Stress) -> Ratio:
    """The k of expression (3.14), with design values."""
    return 1.05 * Ecd * eps_c1 / fcd


@rule("phi_ef", ASSUMPTION)
def greater_creep(phi_ef_x: Ratio, phi_ef_y: Ratio) -> Ratio:
    """Effective creep ratio of the member, the greater about either axis."""
    return max(phi_ef_x, phi_ef_y)


class GeneralMethodRules(SlendernessRules):
    analysis_option = ("second_order", "general")

    def analysis_basis(self, x: Axis, y: Axis) -> AnalysisBasis:
        calc, laws = x.calc.about(""), self.materials
        # Above C90 the column is not covered; the law of C90 then gives its figures.
        fck, fcd = min(laws.strength, 90), laws.fcd * min(90 / laws.strength, 1)
        Ecd = design_modulus(calc, concrete_modulus(calc, fck), modulus_factor(calc))
        peak, last = strain_at_peak(calc, fck), last_strain(calc, fck)
        law = Sargin(fcd, peak, law_shape(calc, Ecd, peak, fcd), last)
        phi_0 = self.creep_coefficient(calc)
        creep = greater_creep(calc, *(effective_creep(axis.calc, phi_0, axis.sustained(axis.calc)) for axis in (x, y)))
        e_x, e_y = (self.imperfection(axis, axis.calc) if axis.member.length else 0.0 for axis in (x, y))
        calc.assume(
            "In the general method the concrete follows (3.14) with fcd and Ecd, every strain times 1 + phi_ef "
            "(5.8.6(3), (4)). The steel is flat after fyd, and there is no tension stiffening."
        )
        return AnalysisBasis(
            GENERAL_METHOD, law, StrainLimits(last), creep, (e_x, e_y), least_flexibility=LEAST_FLEXIBILITY
        )

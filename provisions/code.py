"""The contract that every design code fulfils."""

import math
import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

from attrs import frozen

from colcheck.core import Array, ConcreteLaw, Model, PiecewiseLinear, Resistance, StrainLimits
from colcheck.provisions import effective_length, strengths
from colcheck.provisions.calc import Calc
from colcheck.provisions.clauses import ASSUMPTION, Clause
from colcheck.provisions.column import CrossSection, Member, Ties
from colcheck.provisions.combinations import Combination
from colcheck.provisions.formulas import sustained_axial_share
from colcheck.provisions.geometry import bending
from colcheck.provisions.loads import AXES, Loads
from colcheck.provisions.moments import Axis, Demand
from colcheck.provisions.options import Option, Setting
from colcheck.provisions.rules import Rule
from colcheck.provisions.trace import Trace
from colcheck.provisions.units import N_MM, Force, UnitSystem
from colcheck.provisions.version import CONTRACT, VERSION

if TYPE_CHECKING:
    from colcheck.provisions.methods import Method


@frozen
class Materials:
    """The laws for the kernel. `strength` is the concrete's characteristic strength, as the code defines it."""

    concrete: ConcreteLaw
    steel: PiecewiseLinear
    limits: StrainLimits
    strength: float
    fcd: float
    fyd: float
    Es: float


@frozen
class ResistanceFactor:
    """`phi(calc, nominal axial force, tension strain)`, and the strains at which its slope changes."""

    phi: Callable[[Calc, Array, Array], Any]
    kinks: tuple[float, ...] = ()


class Code(ABC):
    """A design code. The class is the plugin; an instance is that code applied to one cross-section."""

    id: ClassVar[str]
    title: ClassVar[str]
    version: ClassVar[str] = VERSION
    contract: ClassVar[int] = CONTRACT
    strength_clause: ClassVar[Clause]
    """Resistance to axial force with bending. It is cited when a section fails."""
    compression_clause: ClassVar[Clause | None] = None
    """The limit on axial compression, where that is a clause of its own."""
    options: ClassVar[tuple[Option, ...]] = ()
    biaxial_methods: ClassVar[tuple["Method", ...]] = ()
    """The default method and its fallbacks, in order. Strain compatibility takes whatever they leave."""
    permitted_methods: ClassVar[tuple["Method", ...]] = ()
    """The code's other methods. Any method in neither list is reported as foreign to it."""
    reads: ClassVar[frozenset[str]] = frozenset()
    """The optional inputs that it uses, from OPTIONAL_INPUTS. The rest are reported as unused."""
    has_no_rule_for: ClassVar[tuple[str, ...]] = ()
    leaves_out: ClassVar[tuple[str, ...]] = ()
    """Parts of the standard that this plugin does not implement."""
    rule_modules: ClassVar[tuple[str, ...]] = ()
    """Modules with its rules, besides those that define the class and its bases."""
    joint_stiffness: ClassVar[tuple[float, float, Clause] | None] = None
    """Factors on the gross inertia of columns and of beams at a joint."""
    sustained_share: ClassVar[Rule] = sustained_axial_share.cite(ASSUMPTION)

    defaults: ClassVar[Mapping[str, Setting]] = {}
    """For an overlay: other defaults for options."""
    replaces: ClassVar[Mapping[Rule, Rule]] = {}
    """For an overlay: rules to use in place of the base code's. They take the same arguments."""

    def __init__(self, cross_section: CrossSection, settings: Mapping[str, Any]) -> None:
        self.cross_section = cross_section
        self.section, self.ties = cross_section.section, cross_section.ties
        self.concrete, self.steel = cross_section.concrete, cross_section.steel
        self.settings = settings
        self.shapes = {axis: bending(self.section, axis) for axis in AXES}
        self.section_calc = calc = self.new_calc(tracing=True).under("Materials and section")
        strengths.record_areas(calc, self.section)
        self.materials = laws = self.material_laws(calc)
        deduct = settings["displaced_concrete"] == "deduct"
        self.model = Model(self.section, laws.concrete, laws.steel, laws.limits, deduct)
        self.factor = self.resistance_factor(calc)
        self.cap = self.axial_cap(calc)
        self.check_scope(calc.under("Scope"))

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process builds its own instance, since rules hold compiled functions."""
        return type(self), (self.cross_section, dict(self.settings))

    @abstractmethod
    def material_laws(self, calc: Calc) -> Materials:
        """Design strengths, stress-strain laws and strain limits."""

    @abstractmethod
    def combinations(self) -> Iterable[Combination]:
        """The ultimate combinations. A kind of action that appears in none is not covered."""

    @abstractmethod
    def design_moments(self, x: Axis, y: Axis) -> list[Demand]:
        """Minimum eccentricity, slenderness limits and second-order moments."""

    @abstractmethod
    def check_bars(self, calc: Calc) -> None:
        """Limits on the longitudinal steel."""

    @abstractmethod
    def check_ties(self, calc: Calc, ties: Ties) -> None:
        """Limits on ties or a spiral. `ties` may be a trial, so use it and not `self.ties`."""

    def resistance_factor(self, calc: Calc) -> ResistanceFactor | None:
        """None for a code whose partial factors are in its design strengths."""
        return None

    def axial_cap(self, calc: Calc) -> float:
        """The greatest design compression, where the code sets one below the squash load."""
        return math.inf

    def check_scope(self, calc: Calc) -> None:  # noqa: B027
        """Limits on materials and shape, outside which the column is not covered."""

    def check_under_load(self, calc: Calc, loads: Loads) -> None:  # noqa: B027
        """Detailing limits that depend on the load."""

    def length_factor(self, calc: Calc, braced: bool, psi_top: float, psi_bottom: float) -> float:
        """k from the stiffness ratios at the ends."""
        calc.assume("This code has no formula for the effective length, so the alignment-chart equation is solved.")
        return effective_length.alignment_chart(calc, braced, psi_top, psi_bottom)

    def own_length_factor(self, calc: Calc, member: Member) -> float | None:
        """k from the code's own description of the ends (`end_conditions`, `flexibility`), if it has one."""
        return None

    def base_restraint(self, calc: Calc, braced: bool, fixed: bool) -> float:
        """psi at a base that is nominally fixed or hinged."""
        return effective_length.textbook_base(calc, braced, fixed)

    def elastic_modulus(self, calc: Calc) -> float | None:
        """Ec, for the restraint of a footing."""
        return None

    def sway_buckling_load(self, axis: Axis) -> Array | None:
        """This column's part of its storey's buckling load; None for a code with no storey magnifier."""
        return None

    def magnifier_terms(self, axis: Axis) -> tuple[Array, Callable[[Array, float], Array]] | None:
        """For charts of a code with a moment magnifier: the braced column's reduced buckling load, and the
        magnifier as a function of (load over that, M1/M2)."""
        return None

    def lasting_factor(self, kind: str, factor: float, share: float | None) -> float:
        """The factor on an action in the sustained part of a combination."""
        return factor * (float(kind == "dead") if share is None else share)

    def squash_load(self, calc: Calc) -> float:
        """The axial resistance to which contour exponents refer."""
        return float(
            calc.solved("Nuz", "Design resistance to uniform compression", self.resistance.design_tips[1], Force)
        )

    @property
    def step_units(self) -> UnitSystem:
        return N_MM

    @cached_property
    def resistance(self) -> Resistance:
        if self.factor is None:
            return Resistance(self.model, cap=self.cap)
        phi, silent = self.factor.phi, self.new_calc()
        return Resistance(self.model, lambda N, strain: phi(silent, N, strain), self.cap, self.factor.kinks)

    def replacements(self) -> Mapping[Rule, Rule]:
        """The rules replaced in this instance. Override it where an option, such as a national annex, chooses them."""
        return self.replaces

    def new_calc(self, tracing: bool = False) -> Calc:
        return Calc(Trace(self.step_units, self.replacements(), [] if tracing else None))

    @classmethod
    def provisions(cls) -> list[Rule | Clause]:
        """Every rule and titled clause that the code defines, with an overlay's replacements."""
        modules = [base.__module__ for base in cls.__mro__ if issubclass(base, Code) and base is not Code]
        found = [getattr(cls, name, None) for name in dir(cls)]
        for module in (*modules, *cls.rule_modules):
            found += vars(sys.modules[module]).values() if module in sys.modules else []
        found += [*cls.replaces.values(), *(cls.joint_stiffness or ())]
        kept = [item for item in found if isinstance(item, Rule) or (isinstance(item, Clause) and item.title)]
        return [item for item in dict.fromkeys(kept) if item not in cls.replaces]


OPTIONAL_INPUTS = (
    "sustained",
    "sway moments",
    "storey_load",
    "storey_buckling",
    "stability_index",
    "sway_magnifier",
    "density",
    "aggregate",
    "end_conditions",
    "flexibility",
    "ties.fy",
)

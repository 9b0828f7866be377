"""Factored loads from unfactored actions."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import product
from typing import TYPE_CHECKING

from attrs import frozen

from colcheck.provisions.calc import Calc
from colcheck.provisions.clauses import MECHANICS, Clause
from colcheck.provisions.loads import ACTION_SYMBOLS, AXES, ENDS, LATERAL_KINDS, Action
from colcheck.provisions.rules import Formula
from colcheck.provisions.units import Force, Moment, dimension_of

if TYPE_CHECKING:
    from colcheck.provisions.code import Code


class Combination:
    """Factors by kind of action: `Combination(CLAUSE, dead=(1.4, 1.0), live=(1.6, 0))`.

    Several factors are alternatives, and each live, roof or snow action takes them independently. Wind and
    earthquake actions act one at a time, in both directions. The combination is skipped unless the column has an
    action of the kind it `needs`, which is by default the lateral kind that it names.
    """

    def __init__(self, clause: Clause, needs: str | None = None, /, **factors: float | Sequence[float]) -> None:
        unknown = set(factors) - set(ACTION_SYMBOLS)
        if unknown:
            raise ValueError(f"unknown kind of action: {', '.join(sorted(unknown))}")
        self.clause = clause
        self.factors = {kind: tuple(f) if isinstance(f, Sequence) else (f,) for kind, f in factors.items()}
        self.needs = [kind for kind in (needs, *LATERAL_KINDS) if kind in factors]


@frozen(eq=False)
class Recipe:
    """One combination of a column's actions: (factor, symbol, action) for each term."""

    clause: Clause
    terms: tuple[tuple[float, str, Action], ...]

    @property
    def name(self) -> str:
        return " + ".join(f"{factor:g}{symbol}" for factor, symbol, _ in self.terms).replace("+ -", "- ")

    def forces(self, code: "Code", calc: Calc) -> dict[str, float]:
        """The factored load, as fields of `Loads`. Wind and earthquake moments are its sway parts."""
        gravity = [term for term in self.terms if term[2].kind not in LATERAL_KINDS]
        lateral = [term for term in self.terms if term[2].kind in LATERAL_KINDS]
        fields = {f"N_{end}": _sum(calc, self.clause, f"N_{end}", self.terms) for end in ENDS}
        for field in (f"M{axis}_{end}" for axis in AXES for end in ENDS):
            _sum(calc, self.clause, field, self.terms)
            fields[field] = _sum(calc.where(False), self.clause, field, gravity)
            fields[field.replace("_", "_sway_")] = _sum(calc.where(False), self.clause, field, lateral)
        if all("storey_load" in action.forces for _, _, action in gravity):
            fields["storey_load"] = max(_sum(calc, self.clause, "storey_load", self.terms), 0.0)
        if "sustained" in code.reads:
            fields |= self._sustained(code, calc, fields)
        return fields

    def _sustained(self, code: "Code", calc: Calc, fields: Mapping[str, float]) -> dict[str, float]:
        lasting = [(code.lasting_factor(a.kind, factor, a.sustained), symbol, a) for factor, symbol, a in self.terms]
        end = max(ENDS, key=lambda end: fields[f"N_{end}"])
        N_sus, shares = _sum(calc, MECHANICS, f"N_{end}", lasting, "N_sus"), {}
        for axis in AXES:
            moments = [f"M{axis}_{at}" for at in ENDS]
            larger = max(moments, key=lambda field: abs(_sum(calc.where(False), MECHANICS, field, lasting)))
            M_sus = abs(_sum(calc.about(axis), MECHANICS, larger, lasting, "M_sus"))
            M = max(abs(fields[f"M{axis}_{at}"] + fields[f"M{axis}_sway_{at}"]) for at in ENDS)
            shares[f"sustained_{axis}"] = code.sustained_share(calc.about(axis), N_sus, fields[f"N_{end}"], M_sus, M)
        return shares


def recipes(code: "Code", calc: Calc, actions: Sequence[Action]) -> list[Recipe]:
    """Every distinct combination that the code makes of these actions."""
    if not actions:
        return []
    combinations, kinds = list(code.combinations()), {action.kind for action in actions}
    for kind in sorted(kinds - {kind for combination in combinations for kind in combination.factors}):
        calc.find("scope", combinations[0].clause, f"this code has no combination with {kind} actions")
    if kinds & set(LATERAL_KINDS):
        calc.assume(
            "Wind and earthquake actions act one at a time, and in both directions unless `reversible = false`."
        )
    if "sustained" in code.reads and any(action.sustained is None and action.kind != "dead" for action in actions):
        calc.assume(
            "An action with no `sustained` share lasts as the code has it for its kind; dead load always lasts."
        )
    named = list(zip(action_symbols(actions), actions, strict=True))
    found: dict[str, Recipe] = {}
    for combination in combinations:
        if kinds.issuperset(combination.needs):
            for choice in product(*_choices(combination, named)):
                recipe = Recipe(combination.clause, tuple(term for terms in choice for term in terms if term[0]))
                if recipe.terms:
                    found.setdefault(recipe.name, recipe)
    return list(found.values())


def action_symbols(actions: Sequence[Action]) -> list[str]:
    """D, L, W and so on; numbered where a kind has several actions."""
    totals, seen, symbols = Counter(action.kind for action in actions), Counter[str](), []
    for action in actions:
        seen[action.kind] += 1
        symbols.append(ACTION_SYMBOLS[action.kind] + (str(seen[action.kind]) if totals[action.kind] > 1 else ""))
    return symbols


_Terms = Sequence[tuple[float, str, Action]]


def _choices(combination: Combination, named: list[tuple[str, Action]]) -> Iterator[Sequence[_Terms]]:
    for kind, factors in combination.factors.items():
        actions = [(symbol, action) for symbol, action in named if action.kind == kind]
        factors = tuple(round(factor, 10) for factor in factors)
        if kind == "dead":
            yield [[(factor, *pair) for pair in actions] for factor in factors]
        elif kind in LATERAL_KINDS:
            signed = [(sign, pair) for pair in actions for sign in ((1, -1) if pair[1].reversible else (1,))]
            yield [[(sign * factor, *pair)] for factor in factors for sign, pair in signed]
        else:
            yield from ([[(factor, *pair)] for factor in factors] for pair in actions)


def _sum(calc: Calc, clause: Clause, field: str, terms: _Terms, symbol: str = "") -> float:
    terms = [term for term in terms if term[0] and term[2].forces.get(field)]
    if not terms:
        return 0.0
    summed = _sum_formula(field, symbol, tuple((factor, name) for factor, name, _ in terms))
    return float(summed.cite(clause)(calc, *(action.forces[field] for _, _, action in terms)))


@lru_cache(maxsize=2048)
def _sum_formula(field: str, symbol: str, terms: tuple[tuple[float, str], ...]) -> Formula:
    dimension = dimension_of(Moment if field.startswith("M") else Force)
    expression = " + ".join(f"{factor:.10g} * {name}" for factor, name in terms).replace("+ -", "- ")
    title = f"{'Sustained' if symbol else 'Factored'} {field.replace('_', ' ')}"
    return Formula(symbol or field, title, expression, {name: dimension for _, name in terms}, dimension)

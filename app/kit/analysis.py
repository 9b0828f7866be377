"""A code's recipe for the member analysis, if it has one."""

import numpy as np

from colcheck.analysing.analyses import analyse
from colcheck.checking.demands import axes_to_analyse
from colcheck.errors import PluginError
from colcheck.kit.trials import FC, RECTANGLE, Faults, run
from colcheck.provisions import ASSUMPTION, MECHANICS, AnalysisBasis, Code, Loads
from colcheck.reading.files import column
from colcheck.settings import options_of

_SLENDER = {"length": "8 m", "braced": True}
_LOADS = Loads.of([1e6, 1e6], Mx=100e6, My=30e6, sustained=[0, 1])


def recipe(code: type[Code]) -> Faults:
    result = run(code, RECTANGLE, _LOADS, member=_SLENDER)
    axes = axes_to_analyse(result.applied, result.applied.new_calc(), result.subject.members, _LOADS)
    if (basis := result.applied.analysis_basis(*axes)) is None:
        if code.analysis_option:
            yield "it has an `analysis_option`, and gives no `analysis_basis`"
        return
    yield from _basis(basis)
    stub = {"length": "200 mm", "braced": True}
    if (found := analyse(column(**RECTANGLE, member=stub, loads=_LOADS), code)).errors:
        raise PluginError(found.errors[0])
    section = run(code, RECTANGLE, _LOADS, options={"section_only": True}).exact_utilisations.max()
    if not 0.8 < (share := (found[0].load_factor or 0) * section) < 1.1:
        yield f"a stub carries {share:.2f} times the section's design resistance; the laws need every safety factor"
    if code.analysis_option:
        yield from _route(code, *code.analysis_option)


def _basis(basis: AnalysisBasis) -> Faults:
    if basis.clause in (MECHANICS, ASSUMPTION) or not basis.clause.evidence:
        yield "a recipe needs the clause that prescribes it"
    short_term, lasting = np.broadcast_to(basis.creep, 2)
    if not 0 <= short_term <= lasting or not 0 < lasting <= 10:
        yield f"creep is {short_term:.3g} with no sustained load, and {lasting:.3g} with all of it sustained"
    if not all(np.all((np.asarray(size) > 0) & (np.asarray(size) < 200)) for size in basis.imperfections):
        yield "each imperfection of a member 8 m long must be an eccentricity between 0 and 200 mm"
    if getattr(basis.concrete, "strength", 0) > FC:
        yield "the concrete's law rises above its characteristic strength"


def _route(code: type[Code], name: str, choice: str) -> Faults:
    if name not in options_of(code) or choice not in options_of(code)[name].choices:
        yield f"`analysis_option` names {name} = {choice!r}, which is not one of its options"
        return
    needle = run(code, RECTANGLE, Loads.of(2e6), member=_SLENDER | {"length": "30 m"}, options={name: choice})
    if needle.status == "pass":
        yield "by the analysis, a column 30 m long passes above its Euler load"

"""The steps on which a verdict depends."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile

from attrs import asdict, has

from colcheck.checking.arrangements import HEADING as ANALYSIS_HEADING
from colcheck.checking.explain import ACTIONS_HEADING, EXACT_HEADING, LOAD_HEADING
from colcheck.output.sources import side_of, sources_of, stem_of
from colcheck.provisions import MECHANICS, Code
from colcheck.provisions.loads import FORCES, SHEARS
from colcheck.provisions.trace import Step
from colcheck.reporting.working import Working

_ANSWERS = ("M_min", "u", "u_ray", "u_exact", "u_V")
_ON_PAGE_ONE = ("Ig", "Ise")
_DESIGN_ACTIONS = {"N_d": "", "Mx_d": "x", "My_d": "y"}


def deciding(workings: Sequence[Working], code: Code) -> list[int]:
    """Where the search for the steps that matter starts: every test, every answer, and what the solver is given."""
    laws = list(_numbers_in(code.materials))
    materials = {step.symbol for step in code.section_calc.trace.steps()}
    return [
        place
        for place, own in enumerate(workings)
        if own.is_test
        or stem_of(own.step) in _ANSWERS
        or own.step.symbol in _DESIGN_ACTIONS
        or own.step.heading == ANALYSIS_HEADING
        or (own.step.heading == EXACT_HEADING and own.step.expression is None)
        or (own.step.symbol in materials and any(math.isclose(abs(own.step.base_value), abs(n)) for n in laws))
    ]


def needed(workings: Sequence[Working], roots: Iterable[int]) -> list[Working]:
    """The roots and all that they come from, less the steps that only repeat a number."""
    steps, kept, waiting = [own.step for own in workings], set[int](), list(roots)
    while waiting:
        if (place := waiting.pop()) in kept:
            continue
        kept.add(place)
        is_given = steps[place].expression in steps[place].inputs
        names = steps[place].inputs if is_given else workings[place].uses
        sources = [source for name in names for source in sources_of(steps, place, name)]
        waiting += [*sources, *_unseen_sources(workings, place)]
        if not side_of(steps[place]):
            waiting += [twin for source in sources for twin in _twins(steps, source)]
    # A value that both the braced and the sway column need is shown once.
    first = {_content(steps[place]): place for place in sorted(kept, reverse=True)}
    return [workings[place] for place in sorted(first.values()) if not _repeats(workings, place)]


def _content(step: Step) -> object:
    return stem_of(step), side_of(step), step.heading, step.title, step.expression, step.value, *step.inputs.values()


def _twins(steps: Sequence[Step], place: int) -> list[int]:
    """The same value about the other axis."""
    own = steps[place]
    return [
        n for n, step in enumerate(steps) if side_of(step) and (stem_of(step), step.value) == (stem_of(own), own.value)
    ]


def _unseen_sources(workings: Sequence[Working], place: int) -> list[int]:
    steps = [own.step for own in workings]
    step = steps[place]
    if (side := _DESIGN_ACTIONS.get(step.symbol)) and step.value and not sources_of(steps, place, step.symbol):
        # The moment was reversed, or worked outside a rule, so any step about its axis may have gone into it.
        return [
            number
            for number, own in enumerate(steps[:place])
            if side_of(own) == side and own.heading != ACTIONS_HEADING
        ]
    if step.expression in step.inputs and step.clause.evidence and place:
        # A value from a table is looked up by the step just before it.
        return [place - 1] * _are_together(steps[place - 1], step)
    # A solver takes the values that were put on record just before it.
    given = takewhile(
        lambda number: _are_together(steps[number], step) and steps[number].expression in steps[number].inputs,
        range(place - 1, -1, -1),
    )
    return list(given) if step.expression is None else []


def _are_together(first: Step, second: Step) -> bool:
    return (first.heading, first.axis) == (second.heading, second.axis)


def _repeats(workings: Sequence[Working], place: int) -> bool:
    own, step = workings[place], workings[place].step
    if step.heading == LOAD_HEADING and step.symbol in (*FORCES, *SHEARS, "N"):
        return True
    if step.clause == MECHANICS and step.expression is None and stem_of(step) in _ON_PAGE_ONE:
        return True
    earlier = (other.step for other in workings[:place])
    is_given = step.expression in step.inputs and step.heading != ACTIONS_HEADING
    restated = is_given and any((other.symbol, other.value) == (step.symbol, step.value) for other in earlier)
    return restated or own.changes_nothing


def _numbers_in(item: object) -> Iterator[float]:
    if isinstance(item, float | int):
        yield float(item)
    elif isinstance(item, tuple | list):
        yield from (number for part in item for number in _numbers_in(part))
    elif has(type(item)):
        yield from _numbers_in(list(asdict(item, recurse=False).values()))  # type: ignore[arg-type]

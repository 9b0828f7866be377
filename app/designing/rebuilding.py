"""A column with another section, other bars or other ties."""

from copy import deepcopy
from functools import lru_cache
from typing import Any

from attrs import evolve, field, frozen

from colcheck.checking.jobs import Job
from colcheck.model import Column, Spec
from colcheck.provisions import Code
from colcheck.provisions.column import CrossSection
from colcheck.reading.bars import counted_layout, is_sized
from colcheck.reading.callouts import bars_in_full, ties_in_full
from colcheck.reading.cross_section import read_cross_section
from colcheck.reading.node import Node
from colcheck.reading.patterns import face_counts

_OF_THE_OLD_CAGE = ("ties.legs", "counts places")


def rebuilt(column: Column, **tables: Spec) -> Column:
    """With these [section], [bars] or [ties] tables in place of its own."""
    spec = {**column.spec, **tables}
    cross_section, node, sized = _read(_Drawn.of(spec, column.units))
    assumed_before = _read(_Drawn.of(column.spec, column.units))[1].assumptions
    kept = [text for text in column.assumptions if text not in assumed_before]
    return evolve(
        column,
        # Reading may settle what a bar's name means.
        spec=spec | {key: dict(node.data[key]) for key in tables},
        cross_section=cross_section,
        sized=sized,
        assumptions=tuple(dict.fromkeys([*kept, *node.assumptions])),
        warnings=tuple(text for text in column.warnings if not any(mark in text for mark in _OF_THE_OLD_CAGE)),
    )


def with_column(job: Job, column: Column) -> Job:
    return evolve(job, column=column, code=code_on(job.code, column.cross_section))


def code_on(code: Code, cross_section: CrossSection) -> Code:
    """The same code and options on another section. Trials of one section share an instance, and so a batch."""
    kind: Any = type(code)
    return _applied(kind, cross_section, tuple(code.settings.items()))


@lru_cache(maxsize=256)
def _applied(code: type[Code], cross_section: CrossSection, settings: tuple[tuple[str, Any], ...]) -> Code:
    return code(cross_section, dict(settings))


def plain_bars(column: Column) -> dict[str, Any]:
    """The [bars] table with no number of bars in its sizes. Bars round a rectangle are given by `nx` and `ny`."""
    node, section = bars_in_full(Node(column.spec["bars"])), column.cross_section.section
    bars = {key: value for key, value in node.data.items() if key not in ("called", "corners", "layout")}
    if any(key in node for key in ("nx", "at", "smeared")):
        return bars
    count = int(bars.pop("count", 0) or node["called"])
    layout = counted_layout(node, Node(column.spec["section"]), section.outline)
    if layout == "perimeter" and section.outline.is_rectangle:
        nx, ny = face_counts(section.outline, float(section.clearances.min()), count)
        return bars | {"nx": nx, "ny": ny}
    return bars | {"count": count} | ({"layout": layout} if "layout" in node or "called" in node else {})


def plain_ties(column: Column) -> dict[str, Any]:
    """The [ties] table with one bar in its size, and with any strength that the bar's name implied."""
    ties, table = column.cross_section.ties, dict(ties_in_full(Node(column.spec.get("ties", {})), column.units).data)
    implied = {"fy": f"{ties.fy:g} MPa"} if ties.fy and "fy" not in table and "grade" not in table else {}
    table.pop("spacings", None)
    return table | implied | {"kind": "spiral" if ties.spiral else "tied"}


@frozen
class _Drawn:
    """The tables that fix a cross-section, known by their text."""

    text: str
    units: str
    tables: Spec = field(eq=False)

    @classmethod
    def of(cls, spec: Spec, units: str) -> "_Drawn":
        tables = {key: spec[key] for key in ("section", "bars", "ties", "concrete", "steel") if key in spec}
        return cls(repr(tables), units, tables)


@lru_cache(maxsize=1024)
def _read(drawn: _Drawn) -> tuple[CrossSection, Node, bool]:
    node = Node(deepcopy(drawn.tables))
    parts = (node.child("section"), node.child("bars"), node.child("ties"))
    return read_cross_section(*parts, node, drawn.units), node, is_sized(parts[1])

"""Each concrete column's keys: its section, lengths and restraints, and its part in its storey's sway."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from colcheck.importing.draft import BLANK
from colcheck.importing.etabs.model import Line, Model
from colcheck.importing.etabs.restraint import Restraints, Run, axis_2, lean
from colcheck.importing.etabs.sections import Sections
from colcheck.model import Spec
from colcheck.provisions.loads import AXES

_SQUARE = math.cos(math.radians(10))


class Members:
    """`remarks` has the names of the columns that each sentence is about."""

    def __init__(self, model: Model, columns: Sequence[Line], sections: Sections, braced: bool) -> None:
        self._units, self._columns, self._sections = model.units, columns, sections
        self._braced = braced
        self._names = {column: sections.add(column.section, column.material) for column in columns}
        restraints = Restraints(model, sections.sizes, with_stiffness=not braced)
        self._runs = {column: restraints.runs(column) for column in columns}
        self.remarks: defaultdict[str, list[str]] = defaultdict(list)
        self._turned = set() if braced else set(self._across_the_rest())
        self._framed = {
            (column.storey, axis)
            for column, runs in self._runs.items()
            for axis, run in zip(AXES[:: -1 if column in self._turned else 1], runs, strict=True)
            if not run.is_pinned and not self._is_alone(column)
        }

    def _across_the_rest(self) -> Iterator[Line]:
        """A storey's sums take every column's x to run one way, so those that stand the other way are turned."""
        directions = [axis_2(column) for column in self._columns]
        grid = cmath.rect(1, cmath.phase(sum(own**4 for own in directions)) / 4)
        grid *= 1j if sum(((own / grid) ** 2).real for own in directions) < 0 else 1
        for column, own in zip(self._columns, directions, strict=True):
            along, across = abs((own / grid).real), abs((own / grid).imag)
            if max(along, across) < _SQUARE:
                self.remarks["skew"].append(column.name)
            if across > along + 1e-9:
                yield column

    def _is_alone(self, column: Line) -> bool:
        cannot_turn = column in self._turned and not self._sections.turned(self._names[column])
        return cannot_turn or any(run.has_free_end for run in self._runs[column])

    def keys(self, column: Line, span: float) -> Spec:
        """`span` is that of its stations, which no length is taken below."""
        keys: dict[str, Any] = {"section": self._names[column]}
        runs, axes = self._runs[column], AXES
        notable = {
            "several storeys": column.storeys > 1,
            "leaning": bool(lean(column)),
            "continued": any(run.pieces > 1 for run in runs),
            "free": any(run.has_free_end and not run.is_pinned for run in runs),
        }
        if column in self._turned:
            turned, axes = self._sections.turned(keys["section"]), AXES[::-1]
            notable["turned" if turned else "not turned"] = True
            if turned:
                keys, runs, axes = {"section": turned, "orientation": {"x": "+2", "y": "+3"}}, runs[::-1], AXES
        for remark in (remark for remark, applies in notable.items() if applies):
            self.remarks[remark].append(column.name)
        x, y = (self._member(column, run, axis, span) for run, axis in zip(runs, axes, strict=True))
        shared = {key: value for key, value in x.items() if y.get(key) == value}
        # The two ends are one route to k, and are read together.
        shared = shared if x == y else {key: value for key, value in shared.items() if key == "length"}
        own = ({key: value for key, value in part.items() if key not in shared} for part in (x, y))
        keys["member"] = shared | {axis: part for axis, part in zip(AXES, own, strict=True) if part}
        return keys | ({"sways_alone": True} if self._is_alone(column) else {})

    def _member(self, column: Line, run: Run, axis: str, span: float) -> Spec:
        length = {"length": self._units.length(max(run.length, span))}
        if run.has_free_end and not run.is_pinned:
            return length | ({"braced": False} if self._braced else {}) | {"top": run.top, "bottom": run.bottom}
        if run.has_free_end:
            self.remarks["loose"].append(column.name)
            return length | {"braced": False, "k": BLANK}
        if self._braced:
            return length
        if not run.is_pinned:
            return length | {"top": run.top, "bottom": run.bottom}
        if (column.storey, axis) not in self._framed:
            self.remarks["no frame"].append(column.name)
            return length | {"k": BLANK}
        self.remarks["pinned"].append(column.name)
        return length | {"braced": True}

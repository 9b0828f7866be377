"""The table of every case. It is made a field at a time, for all the columns that were decided together."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from colcheck.checking.checks import STATUSES, judgements
from colcheck.checking.outcome import OVERRULED, Outcome
from colcheck.checking.results import UNSAFE_PASS, Result, Results, reason_of
from colcheck.core import Array, Index
from colcheck.output.data import CHECK_HEADER, gap_records, inert
from colcheck.settings import EXACT

CASE_HEADER = (
    *("column", "code", "load", "status", "utilisation", "exact_utilisation", "method", "clause"),
    *("N [N]", "Mx [N*mm]", "My [N*mm]", "reason", "warning", "member"),
    *CHECK_HEADER,
)
_ROWS_AT_A_TIME = 30_000
_NEEDS_QUOTES = re.compile(r'[,"\r\n]')
_NEEDS_CARE = re.compile(r'[,"\r\n]|\0[\s=+@-]')


class _Texts(NamedTuple):
    """A field with few distinct values."""

    choices: Sequence[str]
    chosen: Index


_Field = _Texts | Array


def case_rows(results: Results) -> Iterator[list[Any]]:
    """One row for each column, code and load, and one for everything that could not be checked."""
    table = _Table(lambda fields: list(zip(*map(_values, fields), strict=True)), str)
    for result in results:
        if result._share is None:
            yield unchecked_row(result.column, result.code, result.reasons[0], result.member or "")
        for part in table.parts(result):
            for name, verdict, warning, checks in zip(*part, strict=True):
                yield [result.column, result.code, name, *verdict, warning, result.member or "", *checks]
    yield from (unchecked_row(member, "", reason, member) for member, reason in gap_records(results))


def case_lines(results: Sequence[Result]) -> Iterator[str]:
    """For each result, its rows of `case_rows` as CSV."""
    table = _Table(lambda fields: list(map(",".join, zip(*map(_written, fields), strict=True))), _quoted)
    for result in results:
        if result._share is None:
            yield csv_line(unchecked_row(result.column, result.code, result.reasons[0], result.member or ""))
            continue
        head, member, texts = f"{_quoted(result.column)},{_quoted(result.code)}", _quoted(result.member or ""), []
        for names, *others in table.parts(result):
            safe = map(_quoted, names) if _NEEDS_CARE.search("\0" + "\0".join(names)) else names
            texts.append(
                "".join([f"{head},{a},{b},{c},{member},{d}\n" for a, b, c, d in zip(safe, *others, strict=True)])
            )
        yield "".join(texts)


def unchecked_row(column: str, code: str, reason: str, member: str) -> list[Any]:
    given = {"column": column, "code": code, "status": "not-covered", "reason": reason, "member": member}
    return [given.get(heading) for heading in CASE_HEADER]


def csv_line(cells: Sequence[str | None]) -> str:
    return ",".join(_quoted(cell or "") for cell in cells) + "\n"


class _Table:
    """`cells` turns fields into one item for each row, and `text` does so for a warning."""

    def __init__(self, cells: Callable[[Sequence[_Field]], list[Any]], text: Callable[[str], str]) -> None:
        self._cells, self._text = cells, text
        self._made: dict[Outcome, tuple[list[Any], list[Any], Index, int]] = {}

    def parts(self, result: Result) -> Iterator[list[Sequence[Any]]]:
        """The names of its loads, their verdicts, their warnings and their checks."""
        if result._share is None:
            return
        (whole, rows), names = result._share, result.loads.names
        if len(names) > _ROWS_AT_A_TIME:
            for start in range(rows.start, rows.stop, _ROWS_AT_A_TIME):
                own = slice(start, min(start + _ROWS_AT_A_TIME, rows.stop))
                verdicts, checks, kinds, _ = self._make(whole.part(own))
                yield [
                    names[start - rows.start : own.stop - rows.start],
                    verdicts,
                    self._warnings(result, kinds),
                    checks,
                ]
            return
        verdicts, checks, kinds, left = self._made.pop(whole) if whole in self._made else self._make(whole)
        if left > len(names):
            self._made[whole] = (verdicts, checks, kinds, left - len(names))
        yield [names, verdicts[rows], self._warnings(result, kinds[rows]), checks[rows]]

    def _make(self, outcome: Outcome) -> tuple[list[Any], list[Any], Index, int]:
        """With the kind of each row's warning, and the number of rows yet to be asked for."""
        unsafe = (outcome.utilisation <= 1) & (outcome.exact > 1) & (not outcome.exact_decides)
        kinds = unsafe + 2 * outcome.shear.lacks_ties
        return self._cells(_verdicts(outcome)), self._cells(_checks(outcome)), kinds, len(kinds)

    def _warnings(self, result: Result, kinds: Index) -> list[str]:
        def said(unsafe: int, lacks_ties: int) -> str:
            ties = result._ties_needed if lacks_ties else []
            return self._text(" ".join([*[f"{UNSAFE_PASS}."] * unsafe, *ties, *result.subject.warnings]))

        each = kinds.tolist()
        return list(map({kind: said(kind % 2, kind // 2) for kind in set(each)}.__getitem__, each))


def _verdicts(outcome: Outcome) -> list[_Field]:
    verdicts, used, exact = outcome.verdicts, outcome.utilisation, outcome.exact
    reasons, which = [verdict.reason for verdict in verdicts], outcome.verdict.copy()
    for row in np.flatnonzero(np.array([reason == OVERRULED for reason in reasons])[which]).tolist():
        reasons.append(reason_of(verdicts[which[row]], used[row], exact[row]))
        which[row] = len(reasons) - 1
    return [
        _Texts([verdict.status for verdict in verdicts], outcome.verdict),
        used,
        exact,
        _Texts([EXACT, *(method.id for method in outcome.methods)], np.maximum(outcome.judged + 1, 0)),
        _Texts([verdict.clause.number for verdict in verdicts], outcome.verdict),
        *np.where(np.isnan(outcome.design), np.inf, outcome.design + 0.0),
        _Texts(reasons, which),
    ]


def _checks(outcome: Outcome) -> list[_Field]:
    fields: list[_Field] = []
    for name, judged in judgements(outcome).items():
        fields.append(_Texts(STATUSES, judged.status))
        fields += [judged.ratios.utilisation] * (f"{name}_utilisation" in CHECK_HEADER)
    return fields


def _values(field: _Field) -> list[Any]:
    if isinstance(field, _Texts):
        return list(map(field.choices.__getitem__, field.chosen.tolist()))
    return [value if value == value else None for value in field.tolist()]


def _written(field: _Field) -> list[str]:
    if isinstance(field, _Texts):
        return _values(_Texts(list(map(_quoted, field.choices)), field.chosen))
    # It writes the digits that `repr` would, many times as fast.
    from orjson import OPT_SERIALIZE_NUMPY, dumps

    numbers = dumps(np.ascontiguousarray(field), option=OPT_SERIALIZE_NUMPY).decode()
    texts = numbers[1:-1].replace("null", "").split(",")
    for row in np.flatnonzero(np.isinf(field)).tolist():
        texts[row] = str(field[row])
    return texts


def _quoted(text: str) -> str:
    text = inert(text)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text

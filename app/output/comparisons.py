"""Comparisons of methods, as tables, text and data."""

from collections.abc import Iterator, Sequence
from typing import Any

from attrs import asdict

from colcheck.analysing.rules import SlendernessRow
from colcheck.designing.comparison import Comparison, MethodRow
from colcheck.display import DISPLAYS, ratio_text
from colcheck.output.data import finite, to_json
from colcheck.output.summaries import Rows
from colcheck.output.text import bullets, printable, table
from colcheck.provisions import Area

METHOD_HEADER = (
    *("column", "code", "method", "own", "ratio", "required_area", "difference", "unsafe", "reason"),
    "member",
)
SLENDERNESS_MEANS = (
    "Each ratio is the load over the most that is allowed, all its forces growing together, with the section solved "
    "exactly. The percentage is how much more load than the analysis a rule allows."
)


def comparison_rows(comparison: Comparison) -> Rows:
    display = DISPLAYS[comparison.units]
    rows = [["Method", "Ratio", display.heading("Required steel", Area), "From exact", "Remarks"]]
    for row in comparison.rows:
        area = "-" if row.required_area is None else display.number(row.required_area, Area)
        rows.append([row.id, ratio_text(row.ratio), area, *_judgement(row, "this code's own")])
    return rows


def slenderness_rows(comparison: Comparison) -> Rows:
    return [["Slenderness", "Ratio", "Load", "From analysis", "Remarks"]] + [
        [row.id, ratio_text(row.ratio), row.load or "-", *_judgement(row, "used by `check`")]
        for row in comparison.slenderness
    ]


def _judgement(row: MethodRow | SlendernessRow, if_own: str) -> list[str]:
    difference = "-" if row.difference is None else f"{round(row.difference, 1) + 0.0:+.1f} %"
    return [difference, "; ".join(["UNSAFE side"] * row.unsafe + [if_own] * row.own + [row.reason] * bool(row.reason))]


def comparison_text(comparison: Comparison) -> str:
    member = f" ({comparison.member})" * (comparison.member not in (None, comparison.column))
    blocks = [f"{printable(comparison.column + member)} under {comparison.code}", table(comparison_rows(comparison))]
    remarks = {"Whatever the method": comparison.problems, "Warnings": comparison.warnings}
    if comparison.slenderness:
        blocks.append(table(slenderness_rows(comparison)))
        remarks[comparison.slenderness[0].title] = (SLENDERNESS_MEANS, *comparison.assumptions)
    return "\n\n".join([*blocks, *(bullets(title, lines) for title, lines in remarks.items() if lines)])


def comparisons_json(comparisons: Sequence[Comparison]) -> str:
    def described(own: Comparison) -> dict[str, Any]:
        methods = [asdict(row) | {"ratio": finite(row.ratio)} for row in own.rows]
        return {
            "column": own.column,
            "member": own.member,
            "code": own.code,
            "methods": methods,
            "slenderness": list(map(asdict, own.slenderness)),
            "assumptions": own.assumptions,
            "problems": own.problems,
            "warnings": own.warnings,
        }

    return to_json({"notes": comparisons[0].notes, "comparisons": list(map(described, comparisons))})


def comparison_records(comparisons: Sequence[Comparison]) -> Iterator[list[Any]]:
    """A row for each method and each slenderness rule, then one with no method for each problem."""
    for own in comparisons:
        for row in own.rows:
            figures = (row.ratio, row.required_area, row.difference, row.unsafe)
            yield [own.column, own.code, row.id, row.own, *figures, row.reason, own.member]
        for rule in own.slenderness:
            figures = (rule.ratio, None, rule.difference, rule.unsafe)
            yield [own.column, own.code, f"slenderness: {rule.id}", rule.own, *figures, rule.reason, own.member]
        yield from ([own.column, own.code, *[None] * 6, problem, own.member] for problem in own.problems)

"""Real bars and ties that meet strength and the code's detailing limits."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from attrs import evolve, frozen

from colcheck.checking.jobs import Job
from colcheck.checking.results import Result
from colcheck.checking.runner import check_jobs
from colcheck.errors import InputError
from colcheck.model import Column, Spec
from colcheck.provisions import Code, Ties
from colcheck.provisions.units import INCH
from colcheck.reading.bar_sizes import BarSize, bar_size
from colcheck.reading.bars import is_sized
from colcheck.reading.cross_section import read_cross_section
from colcheck.reading.node import Node

BAR_SETS = {
    "SI": tuple(f"{size} mm" for size in (12, 14, 16, 20, 25, 28, 32, 40)),
    "US": tuple(f"#{size}" for size in (5, 6, 7, 8, 9, 10, 11, 14, 18)),
}
_TIE_SETS = {"SI": ("6 mm", "8 mm", "10 mm", "12 mm", "16 mm"), "US": ("#3", "#4", "#5")}
# Unit, its size, then (step, most steps, least steps) for ties and for spirals.
_SPACINGS = {"SI": ("mm", 1.0, (25, 24, 2), (5, 30, 6)), "US": ("in", INCH, (1, 24, 2), (0.25, 24, 5))}
COST_OF_A_BAR = 0.04
"""In ranking, each bar counts as this share more steel, so that many thin bars do not win by a hair."""
_CLOSEST_CENTRES = 45.0


@frozen(eq=False)
class Arrangement:
    """`column` is the designed column, and `result` its check."""

    bars: str
    ties: str
    area: float
    column: Column
    result: Result


def rebuilt(column: Column, **tables: Spec) -> Column:
    """The column with other [section], [bars] or [ties] tables."""
    node = Node({**column.spec, **tables})
    parts = (node.child("section"), node.child("bars"), node.child("ties"))
    cross_section = read_cross_section(*parts, node, column.cross_section.units)
    about_ties = [text for text in column.assumptions if "ties." not in text]
    assumptions = tuple(dict.fromkeys([*about_ties, *node.assumptions]))
    return evolve(
        column, spec=node.data, cross_section=cross_section, sized=is_sized(parts[1]), assumptions=assumptions
    )


def with_column(job: Job, column: Column) -> Job:
    return evolve(job, column=column, code=type(job.code)(column.cross_section, job.code.settings))


def choose_bars(
    job: Job, required: float, sizes: Sequence[BarSize], wanted: int
) -> tuple[list[Arrangement], str | None]:
    """The best `wanted` arrangements that pass; if there are none, the limits that stopped them."""
    patterns = list(_patterns(job.column))
    candidates = [
        (count, pattern, size) for count, pattern in patterns for size in sizes if count * size.area >= required
    ]
    candidates.sort(key=lambda item: item[0] * item[2].area * (1 + COST_OF_A_BAR * item[0]))
    found: list[Arrangement] = []
    obstacles: dict[str, str] = {}
    ties_for: dict[BarSize, Spec | str] = {}
    for count, pattern, size in candidates:
        outcome = _try(job, {"size": size.name, **pattern}, size, ties_for)
        if isinstance(outcome, str):
            obstacles.setdefault(
                outcome.split(":")[0] + outcome.split(":")[1][:12], f"{outcome} ({count} bars of {size.name})"
            )
            continue
        layout = f" (nx {pattern['nx']}, ny {pattern['ny']})" if "nx" in pattern else ""
        ties = outcome.subject.spec["ties"]
        text = f"{ties['size']} {'spiral' if ties['kind'] == 'spiral' else 'ties'} at {ties['spacing']}"
        found.append(
            Arrangement(f"{count} bars of {size.name}{layout}", text, count * size.area, outcome.subject, outcome)
        )
        if len(found) == wanted:
            break
    if found:
        return found, None
    largest = f"{max(count for count, _ in patterns)} bars of {max(sizes, key=lambda size: size.area).name}"
    return [], "; ".join(
        obstacles.values()
    ) or f"bar spacing: the most that fits from the bar set, {largest}, is too little"


def _try(job: Job, bars: Spec, size: BarSize, ties_for: dict[BarSize, Spec | str]) -> Result | str:
    try:
        if size not in ties_for:
            ties_for[size] = _choose_ties(job, bars)
        if isinstance(ties := ties_for[size], str):
            return ties
        trial = with_column(job, rebuilt(job.column, bars=bars, ties=ties))
    except InputError as error:
        return f"geometry: {error.problem}"
    trial.code.check_bars(calc := trial.code.new_calc())
    if calc.trace.findings:
        return str(calc.trace.findings[0])
    result = check_jobs([trial])[0]
    if result.status != "pass":
        return result.reasons[0]
    # A design is the program's own choice, so it does not lean on a method that is on the unsafe side.
    return result if (result.exact_utilisation or 0) <= 1 else "mechanics: strain compatibility fails"


def _choose_ties(job: Job, bars: Spec) -> Spec | str:
    """The smallest ties, not below the file's, at the widest practical spacing that the code allows."""
    given, units = job.column.cross_section.ties, job.column.units
    unit, scale, tied, spiral = _SPACINGS[units]
    step, most, least = spiral if given.spiral else tied
    sizes = [size for size in map(bar_size, _TIE_SETS[units]) if size.diameter > (given.diameter or 0)]
    table: dict[str, Any] = {**job.column.spec.get("ties", {}), "kind": "spiral" if given.spiral else "tied"}
    obstacle = ""
    for size in [*([bar_size(table["size"])] if given.diameter else []), *sizes]:
        table |= {"size": size.name, "spacing": f"{most * step:g} {unit}"}
        code = with_column(job, rebuilt(job.column, bars=bars, ties=table)).code
        for steps in range(most, least - 1, -1):
            if not (obstacle := _tie_obstacle(code, evolve(code.ties, spacing=steps * step * scale))):
                return table | {"spacing": f"{steps * step:g} {unit}"}
    return obstacle


def _tie_obstacle(code: Code, ties: Ties) -> str:
    code.check_ties(calc := code.new_calc(), ties)
    return str(calc.trace.findings[0]) if calc.trace.findings else ""


def _patterns(column: Column) -> Iterator[tuple[int, Spec]]:
    """The file's pattern, then the same with more bars."""
    bars, section = column.spec["bars"], column.cross_section.section
    placing = {key: bars[key] for key in ("edge", "cover", "unit") if key in bars}
    if "at" in bars:
        yield len(bars["at"]), {**placing, "at": [bar[:2] for bar in bars["at"]]}
        return
    width, height = (float(side) for side in section.points.max(axis=0) - section.points.min(axis=0))
    if "count" in bars or bars.get("smeared") == "ring":
        first = int(bars.get("count", 6))
        for count in range(first, max(first, min(int(math.pi * max(width, height) / _CLOSEST_CENTRES), 100)) + 1):
            if count == first or count % 2 == 0:
                yield count, {"count": count, **placing}
        return
    start = (int(bars.get("nx", 2)), int(bars.get("ny", 2)))
    most_x, most_y = (
        max(own, min(int(side / _CLOSEST_CENTRES) + 1, 30)) for own, side in zip(start, (width, height), strict=True)
    )
    layouts = {(start[0] + extra, start[1] + extra) for extra in range(30)}
    if start[1] == 2 and (start[0] > 2 or bars.get("smeared") == "strips"):
        layouts |= {(nx, 2) for nx in range(start[0], 31)}
    if start[0] == 2 < start[1]:
        layouts |= {(2, ny) for ny in range(start[1], 31)}
    nx, ny = start
    for _ in range(60):
        nx, ny = (nx + 1, ny) if width / (nx - 1) >= height / (ny - 1) else (nx, ny + 1)
        layouts.add((nx, ny))
    for nx, ny in sorted(layouts):
        if nx <= most_x and ny <= most_y:
            yield 2 * (nx + ny) - 4, {"nx": nx, "ny": ny, **placing}

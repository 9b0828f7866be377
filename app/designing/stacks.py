"""Which column stands above which: the column lines, and the storeys from the top down."""

import re
from collections.abc import Hashable, Sequence

import numpy as np
from attrs import frozen

from colcheck.core import Array, Mask
from colcheck.model import Column, Spec, full_name

_CLEARLY_MORE = 1.02
"""A lower column carries at least this many times the load of the one above, or the two say nothing of their order."""
_WEIGHT_OF_NUMBERS = 2.5
"""In column lines."""
_BELOW_GROUND = re.compile(r"(?i)^(b|p|s|u|ss|ug|lg|sub)\W*\d|base|sub|s[oó]t|sous|bodrum|kell|(^|\s)-\d|\d\W*ug")
"""Names whose numbers may run downward."""
_APART = r"[\s/_.@:-]+"


@frozen(eq=False)
class Stacks:
    """`storeys` run from the top down; a last one with no name holds the columns that are in none.

    `lines` has, for each line and each of its storeys from the top, the places of its columns among those given.
    """

    storeys: tuple[str, ...]
    lines: dict[str, dict[str, list[int]]]
    order: str
    """A sentence on the order that was taken, and why."""


def stacks_of(columns: Sequence[Column], kinds: Sequence[Hashable], spec: Spec) -> Stacks:
    """Pieces of a line within one storey stand together only if they are of one kind."""
    lines: dict[str, dict[str, list[int]]] = {}
    for place in sorted(range(len(columns)), key=lambda own: columns[own]._link.first_row):
        line, storey = _line_and_storey(columns[place])
        while (pieces := lines.get(line, {}).get(storey)) and kinds[pieces[0]] != kinds[place]:
            line = columns[place].name if line != columns[place].name else f"{line} ({place + 1})"
        lines.setdefault(line, {}).setdefault(storey, []).append(place)
    named, order = _from_the_top(_as_listed(columns, spec), list(lines.values()), columns)
    storeys = (*named, *[""] * any("" in own for own in lines.values()))
    level = {storey: place for place, storey in enumerate(storeys)}
    ordered = {
        line: {storey: lines[line][storey] for storey in sorted(lines[line], key=level.__getitem__)}
        for line in sorted(lines, key=natural)
    }
    return Stacks(storeys, ordered, order)


def natural(name: str) -> list[tuple[str, int]]:
    """A sort key that puts C2 before C10."""
    return [(text, int(number or -1)) for text, number in re.findall(r"(\D*)(\d{0,9})", name.casefold())]


def _line_and_storey(column: Column) -> tuple[str, str]:
    link = column._link
    if link.storey:
        return (link.label if link.label != link.storey else "column"), link.storey
    if not column.storey:
        return full_name(column), ""
    storey = re.escape(column.storey)
    return re.sub(rf"(?i)^{storey}{_APART}(?=.)|(?<=.){_APART}{storey}$", "", column.name, count=1), column.storey


def _as_listed(columns: Sequence[Column], spec: Spec) -> dict[str, float]:
    """Each with its `level`, or NaN: in the order of [[storeys]] if that has them all, and else in the table's."""
    given = spec.get("storeys", ())
    listed = {own["name"].casefold(): place for place, own in enumerate(given)}
    places: dict[str, int] = {}
    for column in sorted(columns, key=lambda own: own._link.first_row):
        if storey := column._link.storey or column.storey:
            places.setdefault(storey, listed.get(storey.casefold(), listed.get((column.storey or "").casefold(), -1)))
    names = list(places) if -1 in places.values() else sorted(places, key=places.__getitem__)
    return {name: given[places[name]].get("level", np.nan) if places[name] >= 0 else np.nan for name in names}


def _from_the_top(
    levels: dict[str, float], lines: Sequence[dict[str, list[int]]], columns: Sequence[Column]
) -> tuple[list[str], str]:
    listed, stated = list(levels), np.array(list(levels.values()), dtype=float)
    if len(listed) < 2:
        return listed, "" if listed else "No storeys are given, so no column is known to stand above another."
    by_level, by_force, by_number = stated[:, None] > stated, _votes(listed, lines, columns), _numbered_above(listed)
    # An upper column may carry more, where walls or a transfer take its load, so a few lines do not outvote the names.
    votes = np.where(by_level | by_level.T, by_level * len(columns), by_force + _WEIGHT_OF_NUMBERS * by_number)
    above = (votes > 2 * votes.T) | ((by_number | by_number.T) & (votes > votes.T))
    waiting = list(range(len(listed)))[:: -1 if np.tril(votes).sum() > np.triu(votes).sum() else 1]
    found = []
    while waiting:
        found.append(min(waiting, key=lambda own: above[waiting, own].sum()))
        waiting.remove(found[-1])
    storeys = [listed[place] for place in found]
    said = f"The storeys from the top down are {', '.join(storeys)}"
    upper, lower = found[:-1], found[1:]
    if by_level[upper, lower].all():
        return storeys, f"{said}, by their `level`."
    grounds = {"their axial forces": by_force > by_force.T, "their numbers": by_number, "`level`": by_level}
    why = " and ".join(name for name, own in grounds.items() if own[upper, lower].any()) or "their order in the file"
    return storeys, f"{said}, going by {why}. If that is wrong, give each of [[storeys]] its `level`."


def _numbered_above(names: Sequence[str]) -> Mask:
    """For each two storeys, whether their names differ only in a number, and the first has the greater."""
    stems, numbers = [], []
    for name in names:
        parts = None if _BELOW_GROUND.search(name) else re.fullmatch(r"(\D*)(\d{1,4})(?:st|nd|rd|th)?(\D*)", name)
        stems.append(f"{parts[1]}|{parts[3]}".casefold() if parts else "")
        numbers.append(int(parts[2]) if parts else np.nan)
    return np.asarray((np.array(stems)[:, None] == stems) & (np.array(numbers)[:, None] > numbers))


def _votes(listed: list[str], lines: Sequence[dict[str, list[int]]], columns: Sequence[Column]) -> Array:
    """For each two storeys, the number of lines on which the first carries clearly less than the second."""
    place, votes = {storey: own for own, storey in enumerate(listed)}, np.zeros((len(listed), len(listed)))
    for line in (own for own in lines if len(own) > 1):
        loads = np.full(len(listed), np.nan)
        for storey in line.keys() & place.keys():
            loads[place[storey]] = _weight_on(columns[line[storey][0]])
        # A hanger's tension grows upward, and the signed force still grows downward.
        votes += loads[:, None] + (_CLEARLY_MORE - 1) * np.abs(loads[:, None]) < loads
    return votes


def _weight_on(column: Column) -> float:
    """Wind and earthquake act both ways, so they mostly cancel in the mean."""
    if len(column.loads):
        return float(column.loads.N.mean())
    dead = [action.forces.get("N_bottom", 0.0) for action in column.actions if action.kind == "dead"]
    return sum(dead) if dead else np.nan

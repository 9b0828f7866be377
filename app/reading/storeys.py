"""A project's [[storeys]]: which columns sway together, and how often each counts."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from attrs import evolve, frozen

from colcheck.account import some
from colcheck.model import Column, Storey
from colcheck.reading.linking import with_gap
from colcheck.reading.names import Names
from colcheck.reading.node import Node
from colcheck.reading.tables import TableMember


@frozen(eq=False)
class Match:
    """A column, the number of the [[columns]] entry that it came from, and its member in the table."""

    column: Column
    entry: int
    member: TableMember | None = None


def in_storeys(root: Node, matches: Sequence[Match], unmatched: Sequence[TableMember], aside: set[int]) -> list[Column]:
    """`unmatched` are the members that no column describes, and `aside` the [[columns]] that are not checked."""
    names = _storey_names(root, matches, unmatched, aside)
    storeys = {name: Storey(name) for name in names.values()}
    by_level = {name.casefold(): storey for name, storey in storeys.items()}
    for member in unmatched:
        if storey := by_level.get((member.storey or "").casefold()):
            storey.leaning.append(member.loads)
    outside: dict[Storey, list[str]] = {storey: [] for storey in storeys.values()}
    for place, match in enumerate(matches):
        if place not in names and match.member and (storey := by_level.get((match.member.storey or "").casefold())):
            outside[storey].append(match.member.name)

    in_all = Counter(match.entry for match in matches)
    in_storey = Counter((matches[place].entry, name) for place, name in names.items())
    of_storey = defaultdict(list)
    for place, name in names.items():
        of_storey[name].append(matches[place])
    stacked = {name: _stacked(own) for name, own in of_storey.items()}
    columns = [match.column for match in matches]
    for place, name in names.items():
        storey, entry = storeys[name], matches[place].entry
        column = _counted(columns[place], in_storey[entry, name], in_all[entry])
        if left := some(outside[storey], 5):
            warning = f'The load table has {left} in storey "{name}" too, but its `columns` and so its sums do not.'
            column = evolve(column, warnings=(*column.warnings, warning))
        if stacked[name]:
            gap = f'storey "{name}" has {some(stacked[name], 3)}, which stand one above another; list only its own'
            column = with_gap(column, gap)
        if root["columns"][entry].get("sways_alone"):
            if column.actions:
                raise root.children("columns")[entry].error("sways_alone", "this key is not used with `actions`")
            storey.leaning += [column.loads] * column.count
            note = f'As `sways_alone` states, storey "{name}" does not steady this column, so its sums are its own.'
            storey, column = Storey(name), evolve(column, assumptions=(*column.assumptions, note))
        columns[place] = evolve(column, storey=name, whole_storey=storey)
        storey.columns.append(columns[place])
    return columns


def _counted(column: Column, in_storey: int, in_all: int) -> Column:
    """`count` is for columns that the table does not list, so matched members are not counted over again."""
    if column.count == 1 or in_all == 1:
        return column
    if column.count == in_storey:
        note = f"`count = {in_storey}` is the number of members matched in the storey, so each counts once."
        return evolve(column, count=1, assumptions=(*column.assumptions, note))
    return evolve(column, link=evolve(column._link, may_count_once=in_storey > 1 or column.count == in_all))


def _on_this_level(name: str, places: Sequence[int], matches: Sequence[Match]) -> list[int]:
    """A label repeats on every storey of a table, and a storey that lists it means only its own."""
    members = {place: member for place in places if (member := matches[place].member) and member.storey}
    here = {member.names[-1] for member in members.values() if str(member.storey).casefold() == name.casefold()}
    elsewhere = {p for p, m in members.items() if m.names[-1] in here and str(m.storey).casefold() != name.casefold()}
    return [place for place in places if place not in elsewhere]


def _stacked(matches: Iterable[Match]) -> list[str]:
    """The members of one label on several of the table's storeys."""
    levels: defaultdict[str, dict[str, str]] = defaultdict(dict)
    for member in (match.member for match in matches if match.member and match.member.storey):
        levels[member.names[-1]][str(member.storey)] = member.name
    return next((list(own.values()) for own in levels.values() if len(own) > 1), [])


def _storey_names(
    root: Node, matches: Sequence[Match], unmatched: Sequence[TableMember], aside: set[int]
) -> dict[int, str]:
    """For each column in a storey, that storey."""
    by_name = Names((m.column.name, m.column.spec["name"], *(m.member.names[:1] if m.member else ())) for m in matches)
    by_storey = Names([m.member.storey] if m.member and m.member.storey else [] for m in matches)
    entries = root["columns"]
    unchecked = Names([*(member.names for member in unmatched), *([entries[entry]["name"]] for entry in aside)])
    patterns = [*root.get("leave_out", ()), *(own for entry in entries for own in entry.get("match", [entry["name"]]))]
    known = {own.rpartition("/")[0].casefold() for own in patterns} | {str(m.storey).casefold() for m in unmatched}
    storeys: dict[int, str] = {}
    for node in root.children("storeys"):
        missing = [
            pattern for pattern in node.get("columns", ()) if not by_name.find(pattern) + unchecked.find(pattern)
        ]
        if missing:
            raise node.error("columns", f'there is no column "{missing[0]}"')
        places = by_name.find(*node["columns"]) if "columns" in node else by_storey.find(node["name"])
        places = _on_this_level(node["name"], places, matches)
        if not places and "columns" not in node and node["name"].casefold() not in known:
            raise node.error("name", f'the load table has no storey "{node["name"]}"; list its `columns`')
        for place in places:
            if storeys.setdefault(place, node["name"]) != node["name"]:
                name = matches[place].column.name
                raise node.error("columns", f'column "{name}" is already in storey "{storeys[place]}"')
    return dict(sorted(storeys.items()))

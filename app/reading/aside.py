"""The parts of a project that are not checked: left out on purpose, or not filled in yet."""

from collections import defaultdict
from collections.abc import Sequence

from attrs import frozen

from colcheck.account import some
from colcheck.model import Spec
from colcheck.reading.blanks import BLANK, blanks_in, unfinished_sections
from colcheck.reading.names import Names, has_wildcard
from colcheck.reading.node import Node
from colcheck.reading.tables import TableMember


@frozen
class Aside:
    """`members`, `entries` and `patterns` are the table's members, [[columns]] and `match` names that are left out."""

    members: set[int]
    entries: set[int]
    patterns: set[str]
    unfinished: dict[int, list[str]]
    """The other [[columns]] that depend on blanks, with the keys."""
    sections: set[str]
    """Those with blanks."""

    def gaps(self, spec: Spec) -> list[str]:
        waiting = defaultdict(list)
        for entry, keys in self.unfinished.items():
            waiting[some(keys)].append(f'"{spec["columns"][entry]["name"]}"')
        return [f'to check {some(names)}, fill in each "{BLANK}": {keys}' for keys, names in waiting.items()]

    def notes(self, spec: Spec) -> tuple[str, ...]:
        names = some(spec.get("leave_out", ()), 50)
        return (f"Not checked, as `leave_out` asks: {names}.",) * bool(names)


def set_aside(root: Node, members: Sequence[TableMember]) -> Aside:
    asked, entries = root.get("leave_out", ()), root.children("columns")
    places, whole, patterns = set[int](), set[int](), set[str]()
    if asked:
        index = Names(member.names for member in members)
        matched = [node.get("match", [node["name"]]) for node in entries]
        places = set(index.find(*asked))
        # A member that the table lacks is known only by its name in `match`.
        plain = [pattern for own in matched for pattern in own if not has_wildcard(pattern)]
        patterns = {plain[place] for place in Names((own, own.rpartition("/")[2]) for own in plain).find(*asked)}
        # A wildcard is meant for members, and might catch the name of a group by chance.
        named = {name.strip().casefold() for name in asked}
        for entry, node in enumerate(entries):
            if node["name"].casefold() in named:
                places.update(index.find(*matched[entry]))
        for entry, node in enumerate(entries):
            patterns.update(own for own in matched[entry] if (found := index.find(own)) and places.issuperset(found))
            if node["name"].casefold() in named or patterns.issuperset(matched[entry]):
                node.refuse("loads actions", "in a column that `leave_out` names; take one or the other away")
                whole.add(entry)
    sections = unfinished_sections(root.data)
    unfinished = {
        entry: keys
        for entry, node in enumerate(entries)
        if entry not in whole and (keys := [*sections.get(node["section"], ()), *blanks_in(node.data, node.path)])
    }
    for entry in unfinished:
        entries[entry].refuse("loads actions", f'before each "{BLANK}" is filled in: {some(unfinished[entry])}')
    return Aside(places, whole, patterns, unfinished, set(sections))

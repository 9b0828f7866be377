"""Projects: shared materials and sections, columns matched to the members of a load table, and storeys."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from attrs import evolve

from colcheck.errors import InputError, nearest
from colcheck.model import Column, Project, Spec
from colcheck.provisions.column import CrossSection
from colcheck.provisions.loads import Loads
from colcheck.reading.bars import is_sized
from colcheck.reading.columns import with_suspicions
from colcheck.reading.cross_section import read_cross_section
from colcheck.reading.loads import read_actions, read_fields, read_loads
from colcheck.reading.members import merged, read_members
from colcheck.reading.node import Node
from colcheck.reading.tables import Table, TableMember


class Names:
    """Finds things by any of their names, in any case, with * and ? as wildcards."""

    def __init__(self, names: Sequence[Sequence[str]]) -> None:
        self._places: defaultdict[str, list[int]] = defaultdict(list)
        for place, aliases in enumerate(names):
            for alias in aliases:
                self._places[alias.casefold()].append(place)

    def find(self, *patterns: str) -> list[int]:
        found: set[int] = set()
        for pattern in (pattern.strip().casefold() for pattern in patterns):
            found.update(self._places.get(pattern, ()))
            if "*" in pattern or "?" in pattern:
                matches = re.compile(re.escape(pattern).replace(r"\*", ".*").replace(r"\?", ".")).fullmatch
                found.update(place for name, places in self._places.items() if matches(name) for place in places)
        return sorted(found)


def for_each_member(column: Column, table: Table, picked: Sequence[str]) -> Project:
    members = [table.members[place] for place in _picked([member.names for member in table.members], picked)]
    columns = (
        evolve(
            column,
            name=member.name or column.name,
            loads=member.loads,
            actions=(),
            warnings=column.warnings + table.warnings,
        )
        for member in members
    )
    replaced = ("The table's loads are checked in place of those in the column file.",)
    notes = table.notes + replaced * bool(len(column.loads) or column.actions)
    return Project(column.name, tuple(columns), column.spec, column.source, notes)


def build_project(spec: Spec, source: str, table: Table | None, picked: Sequence[str]) -> Project:
    root = Node(spec)
    sections = {name: _section(root, name) for name in spec["sections"]}
    members = table.members if table else ()
    index = Names([member.names for member in members])
    owners: dict[int, str] = {}
    pairs: list[tuple[Column, TableMember | None]] = []
    for node in root.children("columns"):
        column = _column(root, node, sections, source)
        places = index.find(*node.get("match", [node["name"]]))
        for place in places:
            if owners.setdefault(place, column.name) != column.name:
                raise node.error("match", f'member "{members[place].name}" already belongs to column "{owners[place]}"')
            pairs.append((_with_member(column, members[place], table, alone=len(places) == 1), members[place]))
        if not places:
            pairs.append((column, None))
    _refuse_repeated_names([column.name for column, _ in pairs])
    unmatched = [member for place, member in enumerate(members) if place not in owners]
    columns, storeys = (
        list(_in_storeys(root, pairs)),
        {name["name"].casefold(): name["name"] for name in spec.get("storeys", ())},
    )
    strays = tuple((m.name or "(unnamed)", storeys.get((m.storey or "").casefold()), m.loads) for m in unmatched)
    project = Project(spec["name"], tuple(columns), spec, source, table.notes if table else (), strays)
    if not picked:
        return project
    aliases = [(column.name, *(member.names if member else ())) for column, member in pairs]
    return evolve(project, picked=frozenset(columns[place].name for place in _picked(aliases, picked)))


def _picked(names: Sequence[Sequence[str]], picked: Sequence[str]) -> Sequence[int]:
    if not picked:
        return range(len(names))
    index = Names(names)
    for pattern in picked:
        if not index.find(pattern):
            raise InputError(f'there is no member "{pattern}"{nearest(pattern, (own[0] for own in names if own))}')
    return index.find(*picked)


def _section(root: Node, name: str) -> tuple[CrossSection, Node]:
    own = Node(root.data)
    node = own.child("sections").child(name)
    if node["material"] not in root["materials"]:
        raise node.error(
            "material", f'unknown material "{node["material"]}"{nearest(node["material"], root["materials"])}'
        )
    materials = own.child("materials").child(node["material"])
    try:
        return read_cross_section(
            node, node.child("bars"), node.child("ties"), materials, root.get("units", "SI")
        ), node
    except InputError as error:
        raise with_suspicions(error, node) from None


def _column(root: Node, shared: Node, sections: dict[str, tuple[CrossSection, Node]], source: str) -> Column:
    if shared["section"] not in sections:
        raise shared.error("section", f'unknown section "{shared["section"]}"{nearest(shared["section"], sections)}')
    cross_section, section = sections[shared["section"]]
    node = Node(shared.data, shared.path, list(section.warnings), list(section.assumptions))
    project = Node(root.data, "", node.warnings, node.assumptions)
    layers = [project.child("member"), node.child("member")]
    return Column(
        name=node["name"],
        cross_section=cross_section,
        members=read_members(layers),
        loads=read_loads(node),
        spec=_as_column_file(root, node, section, layers),
        actions=read_actions(node),
        load_defaults=read_fields(project.child("load_defaults")) | read_fields(node.child("load_defaults")),
        source=source,
        warnings=tuple(dict.fromkeys(node.warnings)),
        assumptions=tuple(dict.fromkeys(node.assumptions)),
        sized=is_sized(section.child("bars")),
        count=int(node.get("count", 1)),
    )


def _as_column_file(root: Node, node: Node, section: Node, layers: list[Node]) -> Spec:
    spec: dict[str, Any] = {key: root[key] for key in ("units", "codes", "report") if key in root}
    spec |= {key: node[key] for key in ("name", "loads", "actions") if key in node}
    spec |= root["materials"][section["material"]] | {key: section[key] for key in ("bars", "ties") if key in section}
    spec["section"] = {key: value for key, value in section.data.items() if key not in ("material", "bars", "ties")}
    for axis in "xy":
        owners = merged([part for layer in layers for part in (layer, layer.child(axis))])
        if owners:
            spec.setdefault("member", {})[axis] = {key: owner[key] for key, owner in owners.items()}
    spec["options"] = dict(root.get("options", {}))
    for key, value in node.get("options", {}).items():
        shared = spec["options"].get(key)
        spec["options"][key] = shared | value if isinstance(shared, dict) and isinstance(value, dict) else value
    return spec


def _with_member(column: Column, member: TableMember, table: Table | None, alone: bool) -> Column:
    repeated = set(column.loads.names).intersection(member.loads.names)
    if repeated:
        raise InputError(f'duplicate load name "{min(repeated)}": column "{column.name}" has it here and in the table')
    loads = Loads.joined([column.loads, member.loads]) if len(column.loads) else member.loads
    warnings = column.warnings + (table.warnings if table else ())
    return evolve(column, name=column.name if alone else member.name, loads=loads, warnings=warnings)


def _refuse_repeated_names(names: list[str]) -> None:
    seen: set[str] = set()
    for name in names:
        if name in seen:
            raise InputError(f'duplicate column name "{name}"', "columns")
        seen.add(name)


def _in_storeys(root: Node, pairs: list[tuple[Column, TableMember | None]]) -> Iterator[Column]:
    by_name = Names([(column.name, column.spec["name"]) for column, _ in pairs])
    by_storey = Names([[member.storey] if member and member.storey else [] for _, member in pairs])
    storeys: dict[int, str] = {}
    for node in root.children("storeys"):
        missing = [pattern for pattern in node.get("columns", ()) if not by_name.find(pattern)]
        if missing:
            raise node.error("columns", f'there is no column "{missing[0]}"')
        places = by_name.find(*node["columns"]) if "columns" in node else by_storey.find(node["name"])
        if not places:
            raise node.error("name", f'the load table has no storey "{node["name"]}"; list its `columns`')
        for place in places:
            if storeys.setdefault(place, node["name"]) != node["name"]:
                raise node.error("columns", f'column "{pairs[place][0].name}" is already in storey "{storeys[place]}"')
    for place, (column, _) in enumerate(pairs):
        yield evolve(column, storey=storeys[place]) if place in storeys else column

"""A column from a spec that fits the schema."""

from colcheck.errors import InputError
from colcheck.model import Column, Spec
from colcheck.reading.analysis import read_analysis
from colcheck.reading.bars import is_sized
from colcheck.reading.cross_section import read_cross_section
from colcheck.reading.loads import read_actions, read_fields, read_loads
from colcheck.reading.members import read_members
from colcheck.reading.node import Node


def build_column(spec: Spec, source: str) -> Column:
    node = Node(spec)
    try:
        if "analysis" in node:
            read_analysis(node.child("analysis"))
        parts = (node.child("section"), node.child("bars"), node.child("ties"))
        return Column(
            name=spec.get("name", "column"),
            cross_section=read_cross_section(*parts, node, spec.get("units", "SI")),
            members=read_members([node.child("member")]),
            loads=read_loads(node),
            spec=spec,
            actions=read_actions(node),
            load_defaults=read_fields(node.child("load_defaults")),
            source=source,
            warnings=tuple(dict.fromkeys([*node.get("remarks", ()), *node.warnings])),
            assumptions=tuple(dict.fromkeys(node.assumptions)),
            sized=is_sized(node.child("bars")),
        )
    except InputError as error:
        raise with_suspicions(error, node) from None


def with_suspicions(error: InputError, node: Node) -> InputError:
    """A wrong unit in one key often shows first as an error in another."""
    return InputError(". ".join([error.problem, *dict.fromkeys(node.warnings)]), error.key, error.source)

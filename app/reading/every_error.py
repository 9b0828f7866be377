"""All that is wrong with a file, so that one run is enough to put it right.

A good file is read once. Only a bad one is read again, here, part by part.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from colcheck.errors import InputError, together
from colcheck.model import Spec
from colcheck.reading.analysis import read_analysis
from colcheck.reading.callouts import bars_in_full
from colcheck.reading.cross_section import read_concrete, read_geometry, read_steel, read_ties
from colcheck.reading.loads import read_action, read_actions, read_fields, read_loads
from colcheck.reading.members import read_members
from colcheck.reading.node import Node
from colcheck.reading.projects import require_defined
from colcheck.reading.schema import plain_copy, schema_errors
from colcheck.reading.shapes import read_outline
from colcheck.registry import installed
from colcheck.settings import option_errors

_Part = tuple[list[str], Callable[[], object]]
"""The keys that must be sound, and what reads them."""


def every_error(first: InputError, spec: Spec, kind: str) -> InputError:
    """`first` is the error at which reading stopped."""
    try:
        root = Node(plain_copy(spec))
    except InputError:
        return first
    errors = schema_errors(root.data, kind)
    for needs, read in _column_parts(root) if kind == "column" else _project_parts(root):
        if len(errors) < 1000 and not any(_overlap(need, error.key) for need in needs for error in errors):
            try:
                read()
            except InputError as error:
                errors.append(error)
    repeats = [own for own in errors if _overlap(own.key, first.key) and first.problem.startswith(own.problem)]
    return together([first, *(error for error in errors if error not in repeats)])


def _overlap(need: str, key: str) -> bool:
    """Whether one is the other, or lies inside it."""
    shorter, longer = sorted((need, key), key=len)
    return longer.startswith(shorter) and longer[len(shorter) :][:1] in ("", ".", "[")


def _column_parts(root: Node) -> Iterator[_Part]:
    yield from _material_parts(root)
    yield from _section_parts(root, root.child("section"), root)
    yield from _loading_parts(root, [root.child("member")])
    yield from _code_parts(root)


def _project_parts(root: Node) -> Iterator[_Part]:
    for material in _tables(root, "materials"):
        yield from _material_parts(material)
    for section in _tables(root, "sections"):
        yield [section.key("material"), "materials[]"], partial(require_defined, root, section, "material")
        yield from _section_parts(root, section, section)
    for column in _listed(root, "columns"):
        yield [column.key("section"), "sections[]"], partial(require_defined, root, column, "section")
        yield from _loading_parts(column, [root.child("member"), column.child("member")])
        yield [column.key("options")], partial(_check_options, column)
    yield ["load_defaults"], partial(read_fields, root.child("load_defaults"))
    yield from _code_parts(root)


def _material_parts(node: Node) -> Iterator[_Part]:
    if "concrete" in node:
        yield [node.key("concrete")], partial(read_concrete, node.child("concrete"))
    yield [node.key("steel")], partial(read_steel, node.child("steel"))


def _section_parts(root: Node, shape: Node, owner: Node) -> Iterator[_Part]:
    bars, ties, units = owner.child("bars"), owner.child("ties"), root.get("units", "SI")
    dimensions = [shape.key(key) for key in {"shape", *_keys(shape.data)} - {"bars", "ties", "material"}]
    yield dimensions, partial(read_outline, shape)
    yield [bars.key("size"), bars.key("corner")], partial(bars_in_full, bars)
    yield [ties.path], partial(read_ties, ties, units)
    yield [*dimensions, bars.path, ties.path], partial(read_geometry, shape, bars, ties, units)


def _loading_parts(node: Node, member: list[Node]) -> Iterator[_Part]:
    yield [layer.path for layer in member], partial(read_members, member)
    yield from (([load.path], partial(read_fields, load)) for load in _listed(node, "loads"))
    yield from (([action.path], partial(read_action, action)) for action in _listed(node, "actions"))
    for key, read in (("loads", read_loads), ("actions", read_actions)):
        yield [node.key(key)], partial(read, node)
    yield [node.key("load_defaults")], partial(read_fields, node.child("load_defaults"))


def _code_parts(root: Node) -> Iterator[_Part]:
    def check_code(typed: str) -> None:
        if not installed().problems_with(typed):
            installed().require(typed, "codes")

    codes = root.get("codes")
    yield from (
        (([], partial(check_code, own)) for own in codes if isinstance(own, str)) if isinstance(codes, list) else ()
    )
    yield ["options"], partial(_check_options, root)
    if "analysis" in root:
        yield ["analysis"], partial(read_analysis, root.child("analysis"))


def _check_options(node: Node) -> None:
    if errors := option_errors(node.get("options", {}), ()):
        raise together(errors)


def _keys(value: Any) -> list[str]:
    return list(value) if isinstance(value, dict) else []


def _tables(root: Node, key: str) -> list[Node]:
    return [root.child(key).child(name) for name in _keys(root.get(key)) if isinstance(root[key][name], dict)]


def _listed(node: Node, key: str) -> list[Node]:
    return [own for own in node.children(key) if isinstance(own.data, dict)] if isinstance(node.get(key), list) else []

"""The [member] table and its overrides for each axis."""

from collections.abc import Sequence
from typing import Any

from colcheck.model import Members
from colcheck.provisions.column import End, Footing, FramingMember, Joint, Member
from colcheck.provisions.restraint import PINNED
from colcheck.reading.node import Node

_ROUTES = ("k", "psi", "top", "bottom", "end_conditions", "flexibility")
_LENGTHS = (300, 60_000)
STATIONS = "stations"
FROM_STATIONS = -1.0
"""Stands for a length until the load table gives it."""


def read_members(layers: Sequence[Node]) -> Members:
    """Later layers override earlier ones, as a project's column overrides the project."""
    x, y = (_member([node for layer in layers for node in (layer, layer.child(axis))], axis) for axis in "xy")
    return x, y


def merged(layers: Sequence[Node]) -> dict[str, Node]:
    """For each key, the layer that gives it. A new route to k replaces the old, but one end may change alone."""
    owners: dict[str, Node] = {}
    for node in (node for node in layers if node.data):
        routes = [key for key in _ROUTES if key in node.data]
        kept = ("top", "bottom") if set(routes) <= {"top", "bottom"} else ()
        owners = {key: owner for key, owner in owners.items() if not routes or key not in _ROUTES or key in kept}
        owners |= {key: node for key in node.data if key not in ("x", "y")}
    return owners


def _member(layers: Sequence[Node], axis: str) -> Member:
    owners = merged(layers)
    if not owners:
        return Member()
    last = list(owners.values())[-1]
    node = Node({key: owner[key] for key, owner in owners.items()}, last.path)
    if "length" not in node:
        raise node.error("length", f"this key is missing; the unsupported length is needed for bending about {axis}")
    if "braced" not in node:
        last.assumptions.append(f"The column is unbraced about {axis}, as `braced` is not given.")
    braced = node.get("braced", False)
    route = node.one_of(
        "k", "psi", "top" if "top" in node else "bottom", "end_conditions", "flexibility", required=False
    )
    if route is None and not braced:
        raise node.error(
            "k", "an unbraced column needs `k` or its end restraints; for a braced one set `braced = true`"
        )
    ends: tuple[End, End] | None = _pair(node.get("psi"))
    if route in ("top", "bottom"):
        ends = (_end(owners.get("top", last), "top", axis), _end(owners.get("bottom", last), "bottom", axis))
    if ends is None:
        node.refuse("k_method", "without `psi`, or `top` and `bottom`")
    conditions = node.get("end_conditions")
    member = Member(
        FROM_STATIONS if node["length"] == STATIONS else owners["length"].measure("length", "length", _LENGTHS),
        braced,
        node.get("k"),
        ends,
        (int(conditions[0]), int(conditions[1])) if conditions else None,
        _pair(node.get("flexibility")),
        node.get("k_method", "code"),
    )
    _refuse_mechanisms(node, member, route or "")
    if braced and member.k is not None and not 0.5 <= member.k <= 1:
        last.warnings.append(
            f"{owners['k'].key('k')} = {member.k:g} is suspicious: a braced column has k from 0.5 to 1."
        )
    return member


def _pair(values: Any) -> tuple[float, float] | None:
    return (min(values[0], PINNED), min(values[1], PINNED)) if values else None


def _refuse_mechanisms(node: Node, member: Member, route: str) -> None:
    if member.braced and member.has_free_end:
        raise node.error(route, "a column with a free end is not braced; set `braced = false`")
    ends = member.ends or member.flexibility or ()
    if not member.braced and ends and all(end in ("pinned", "free", PINNED) for end in ends):
        raise node.error(route, "an unbraced column with no restraint at either end is a mechanism")


def _end(owner: Node, key: str, axis: str) -> End:
    if not isinstance(owner[key], dict):
        return owner[key] if isinstance(owner[key], str) else float(min(owner[key], PINNED))
    node = owner.child(key)
    if node.one_of("beams", "footing") == "beams":
        beams, columns = (tuple(map(_framing, node.children(kind))) for kind in ("beams", "columns"))
        return Joint(beams, columns)
    node.refuse("columns", "with a footing")
    footing = node.child("footing")
    footing.one_of("subgrade_modulus", "bearing_capacity")
    b, h = footing.measure("b", "length", _LENGTHS), footing.measure("h", "length", _LENGTHS)
    capacity = footing.optional("bearing_capacity", "stress", (0.06, 5))
    if capacity is not None and capacity < 0.06 - 1e-9:
        raise footing.error(
            "bearing_capacity", "the table of subgrade moduli starts at 60 kPa; give `subgrade_modulus`"
        )
    modulus = footing.optional("subgrade_modulus", "unit weight", (0.002, 0.5))
    return Footing(h, b, modulus, capacity) if axis == "x" else Footing(b, h, modulus, capacity)


def _framing(node: Node) -> FramingMember:
    if node.one_of("inertia", "b") == "inertia":
        node.refuse("h", "with `inertia`")
        inertia = node.measure("inertia", "moment of inertia", (1e5, 1e13))
    else:
        inertia = node.measure("b", "length", (50, 20_000)) * node.measure("h", "length", (50, 6000)) ** 3 / 12
    return FramingMember(inertia, node.measure("length", "length", _LENGTHS), node.get("far_end", "fixed"))

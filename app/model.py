"""A column, and a project of many."""

from collections.abc import Mapping
from typing import Any

from attrs import Factory, frozen

from colcheck.provisions.column import CrossSection, Member
from colcheck.provisions.loads import Action, Loads

Spec = Mapping[str, Any]
"""The contents of a file, or of one of its tables, as TOML gives them."""

Members = tuple[Member, Member]
Digests = tuple[tuple[str, str], ...]
"""What each input is, and its SHA-256."""


@frozen(eq=False)
class Column:
    """Made by `colcheck.load` or `colcheck.column`. `spec` is what it was made from."""

    name: str
    cross_section: CrossSection
    members: Members
    loads: Loads
    spec: Spec
    actions: tuple[Action, ...] = ()
    load_defaults: Mapping[str, float] = Factory(dict)
    source: str = ""
    warnings: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    sized: bool = True
    """False when the file gives a bar pattern but no size, which is enough to design from."""
    storey: str | None = None
    count: int = 1
    digests: Digests = ()

    @property
    def units(self) -> str:
        return self.cross_section.units


@frozen(eq=False)
class Project:
    """`unmatched` are the members of the load table that no column describes, with their storeys and loads."""

    name: str
    columns: tuple[Column, ...]
    spec: Spec
    source: str = ""
    notes: tuple[str, ...] = ()
    unmatched: tuple[tuple[str, str | None, Loads], ...] = ()
    digests: Digests = ()
    picked: frozenset[str] | None = None
    """The columns to give results for, if not all. The rest still count in their storeys' sums."""

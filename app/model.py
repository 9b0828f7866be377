"""A column, and a project of many."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from attrs import Factory, define, field, frozen

from colcheck.account import Account
from colcheck.provisions.column import CrossSection, Member
from colcheck.provisions.loads import Action, Loads

Spec = Mapping[str, Any]
"""The contents of a file, or of one of its tables, as TOML gives them."""

Members = tuple[Member, Member]
Digests = tuple[tuple[str, str], ...]
"""What each input is, and its SHA-256."""


@frozen(eq=False)
class Link:
    """What a load table says of a column, besides the loads to check."""

    member: str = ""
    span: float = 0.0
    """The member's length as the table has it; zero if it has none."""
    unfactored: Loads = Factory(lambda: Loads.from_rows([], []))
    """Cases that are left out as parts of the combinations."""
    gaps: tuple[str, ...] = ()
    """What was given and could not be used. Each stops the column from passing."""
    may_count_once: bool = False
    """The file's `count` may have been meant for all the matched members together."""
    storey: str = ""
    label: str = ""
    """What the member shares with those above and below it."""
    first_row: int = 0


@frozen(eq=False)
class Origin:
    """What a project was read from, so that a design can be written as the same file with other cages."""

    text: str = ""
    table: Path | None = None
    options: Mapping[str, Any] = Factory(dict)
    """How the caller, and not the file, said to read the table."""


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
    _link: Link = field(default=Link(), repr=False)
    _storey: "Storey | None" = field(default=None, repr=False, alias="whole_storey")
    _files: tuple[Path, ...] = field(default=(), repr=False)

    @property
    def units(self) -> str:
        """One of "SI" or "US"."""
        return self.cross_section.units


@define(eq=False)
class Storey:
    """Each column holds its whole storey, so that the sums stay whole when it is checked apart from its project."""

    name: str
    columns: list[Column] = Factory(list)
    leaning: list[Loads] = Factory(list)
    """The loads of members that no column describes."""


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
    """The columns and members to give results for, if not all. The rest still count in their storeys' sums."""
    _account: Account = field(default=Account(), repr=False)
    _origin: Origin = field(default=Origin(), repr=False, kw_only=True)
    _files: tuple[Path, ...] = field(default=(), repr=False)


def shown_in(column: Column) -> str:
    """The units of its results: "SI", "US", or "MKS", for which codes still use their SI editions."""
    return str(column.spec.get("units", column.units))


def full_name(column: Column) -> str:
    """With its member's name in the load table, where that is another."""
    member = column._link.member
    return f"{column.name} ({member})" if member and member != column.name else column.name


def account_of(subject: Column | Project) -> Account:
    return subject._account if isinstance(subject, Project) else Account()


def notes_in(subject: Column | Project | None) -> tuple[str, ...]:
    return subject.notes if isinstance(subject, Project) else ()


def unmatched_in(subject: Column | Project) -> list[str]:
    if isinstance(subject, Column):
        return []
    return [name for name, _, _ in subject.unmatched if subject.picked is None or name in subject.picked]


def gaps_in(subject: Column | Project) -> list[str]:
    names = unmatched_in(subject)
    return [f"no column describes: {', '.join(names)}"] * bool(names) + list(account_of(subject).gaps)

"""How a load table is to be read, and what it holds once it is."""

from collections.abc import Sequence

from attrs import frozen

from colcheck.account import UncheckedForce
from colcheck.core import Index
from colcheck.provisions.loads import Loads
from colcheck.reading.loads import NO_LOADS


@frozen
class Reading:
    """`skip` names load cases and columns to leave out. `units` are a force and a length, for columns with none."""

    decimal: str | None = None
    all_cases: bool = False
    skip: Sequence[str] = ()
    units: tuple[str, str] | None = None


@frozen(eq=False)
class TableMember:
    """`names` are all that it goes by, the one to print first; there are none in a table without members."""

    names: tuple[str, ...]
    loads: Loads
    rows: Index
    """The sheet's rows that its loads came from."""
    storey: str | None = None
    span: float = 0.0
    unfactored: Loads = NO_LOADS
    forces: tuple[UncheckedForce, ...] = ()

    @property
    def name(self) -> str:
        return self.names[0] if self.names else ""


@frozen(eq=False)
class Table:
    """`notes` state the layout and the mapping of signs, axes and units. `warnings` and `gaps` go with every result."""

    members: tuple[TableMember, ...]
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    axes: tuple[str, str] | None = None
    """The analysis program's local axes that were read as x and y, such as ("+3", "+2")."""
    left_out: tuple[tuple[int, str], ...] = ()
    gaps: tuple[str, ...] = ()
    digest: str = ""
    faces_known: bool = True
    """False where it is not confirmed which face a positive moment compresses."""

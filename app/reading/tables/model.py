"""What a load table holds once it is read."""

from attrs import frozen

from colcheck.provisions.loads import Loads


@frozen(eq=False)
class TableMember:
    """`names` are all that it goes by, the one to print first; there are none in a table without members."""

    names: tuple[str, ...]
    loads: Loads
    storey: str | None = None

    @property
    def name(self) -> str:
        return self.names[0] if self.names else ""


@frozen(eq=False)
class Table:
    """`notes` state the layout and the mapping of signs, axes and units. `warnings` go with every result."""

    members: tuple[TableMember, ...]
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    digest: str = ""

"""The account of the input: what was checked, what was left out and why, and what stops the run from passing."""

from collections.abc import Iterable

from attrs import frozen


@frozen
class UncheckedForce:
    """The greatest value in a column of shear or torsion, in that column's unit."""

    name: str
    size: float
    unit: str
    where: str

    def __str__(self) -> str:
        return f"{self.name} up to {self.size:.6g} {self.unit}".rstrip() + f" ({self.where})"


@frozen
class Account:
    """Rows are those under a load table's header. `gaps` concern no one result, and stop the run from passing."""

    rows_checked: int = 0
    rows_not_checked: int = 0
    left_out: tuple[tuple[int, str], ...] = ()
    """A number of rows, and what they are."""
    forces: tuple[UncheckedForce, ...] = ()
    gaps: tuple[str, ...] = ()

    @property
    def rows_read(self) -> int:
        return self.rows_checked + self.rows_not_checked + sum(count for count, _ in self.left_out)

    def lines(self) -> tuple[str, ...]:
        fates = [f"{self.rows_checked:,} checked", *(f"{count:,} left out as {what}" for count, what in self.left_out)]
        fates += [f"{self.rows_not_checked:,} NOT CHECKED"] * bool(self.rows_not_checked)
        rows = f"{counted(self.rows_read, 'row')} read: {', '.join(fates)}."
        forces = f"Read and not checked: {'; '.join(map(str, self.forces))}."
        return (rows,) * bool(self.rows_read) + (forces,) * bool(self.forces)


def greatest(forces: Iterable[UncheckedForce]) -> tuple[UncheckedForce, ...]:
    found: dict[str, UncheckedForce] = {}
    for force in forces:
        found[force.name] = max(found.get(force.name, force), force, key=lambda own: own.size)
    return tuple(found.values())


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def some(names: Iterable[str], most: int = 12) -> str:
    distinct = list(dict.fromkeys(names))
    return ", ".join(distinct[:most]) + (f" and {len(distinct) - most} more" if distinct[most:] else "")

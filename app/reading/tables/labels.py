"""A column of names that repeat, held as a number for each row."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from itertools import count
from typing import Any, Generic, TypeVar

import numpy as np
from attrs import frozen

from colcheck.core import Index, Mask

Name = TypeVar("Name", bound=Hashable)
Other = TypeVar("Other", bound=Hashable)


@frozen(eq=False)
class Labels(Generic[Name]):
    """`names` are distinct, in the order in which they first come. Each row's code is the place of its name."""

    codes: Index
    names: list[Name]

    def __len__(self) -> int:
        return len(self.codes)

    def first_row(self, name: Name) -> int:
        return int(np.argmax(self.codes == self.names.index(name)))

    def first_rows(self) -> Index:
        """For each name."""
        return np.flatnonzero(np.diff(np.maximum.accumulate(self.codes), prepend=-1))

    def each(self) -> list[Name]:
        """A name for each row."""
        return list(np.fromiter(self.names, object, len(self.names))[self.codes])

    def where(self, test: Callable[[Name], object]) -> Mask:
        return np.array([bool(test(name)) for name in self.names], dtype=bool)[self.codes]

    def renamed(self, rename: Callable[[Name], Other]) -> "Labels[Other]":
        new = labelled(map(rename, self.names))
        return Labels(new.codes[self.codes], new.names)

    def take(self, rows: Index | Mask) -> "Labels[Name]":
        codes, first = numbered(kept := self.codes[rows])
        return Labels(codes, [self.names[code] for code in kept[first].tolist()])


def labelled(names: Iterable[Name]) -> Labels[Name]:
    codes: defaultdict[Name, int] = defaultdict(count().__next__)
    return Labels(np.fromiter(map(codes.__getitem__, names), np.intp), list(codes))


def filled_down(labels: Labels[str]) -> Labels[str]:
    """An empty name repeats the one above."""
    if "" not in labels.names:
        return labels
    return labels.take(np.maximum.accumulate(np.where(labels.where(bool), np.arange(len(labels)), 0)))


def together(*columns: Labels[Any]) -> Labels[tuple[Any, ...]]:
    """Each row's names as one."""
    codes = columns[0].codes
    for column in columns[1:]:
        if len(column.names) > 1:
            codes, _ = numbered(codes * len(column.names) + column.codes)
    first = Labels(codes, []).first_rows()
    parts = ([column.names[code] for code in column.codes[first].tolist()] for column in columns)
    return Labels(codes, list(zip(*parts, strict=True)))


def numbered(keys: Index) -> tuple[Index, Index]:
    """A code for each row, counting the distinct keys as they come; and the first row of each."""
    changes = np.flatnonzero(np.diff(keys, prepend=-1))
    _, first, codes = np.unique(keys[changes], return_index=True, return_inverse=True)
    order = np.argsort(first)
    return np.repeat(np.argsort(order)[codes], np.diff(changes, append=len(keys))), changes[first[order]]


def sorted_into(codes: Index, count: int) -> tuple[Index, list[slice]]:
    """The order that brings the rows of each code together, and where each code's rows then stand."""
    ends = np.cumsum(np.bincount(codes, minlength=count)).tolist()
    return np.argsort(codes, kind="stable"), list(map(slice, [0, *ends], ends))

"""The rows under a header, packed column by column so that memory follows the size of the file."""

import re
from array import array
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, groupby
from typing import NamedTuple

import numpy as np

from colcheck.core import Array
from colcheck.reading.grids import Cell, Fault, Row, Run

_BATCH = 1000
_BETWEEN = "\x1f"
_MORE_THAN_NUMBERS = re.compile(rf"[^-+.,eE0-9 {_BETWEEN}]")


class _Piece(NamedTuple):
    """Cells of one column, from one batch of rows."""

    batch: range
    indexes: Sequence[int]
    packed: Sequence[Cell]

    def cells(self) -> Sequence[Cell]:
        return self.packed.split(_BETWEEN) if isinstance(self.packed, str) else self.packed


class Body:
    def __init__(self, rows: Iterable[Row | Run], merges: Sequence[tuple[int, int, int]]) -> None:
        self.numbers = array("q")
        self._pieces: defaultdict[int, list[_Piece]] = defaultdict(list)
        waiting: list[Row] = []
        for row in rows:
            if isinstance(row, Run) or len(waiting) == _BATCH:
                self._add_rows(waiting)
                waiting = []
            if isinstance(row, Run):
                batch = self._new_batch(row.numbers)
                self._add(batch, batch, range(len(row.columns)), row.columns)
            else:
                waiting.append(row)
        self._add_rows(waiting)
        self._merges: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
        for place, top, bottom in merges:
            self._merges[place].append((top, bottom))

    @property
    def places(self) -> list[int]:
        return sorted(self._pieces)

    def filled(self, place: int) -> Iterator[tuple[int, Cell]]:
        """The row's index and the cell, for each cell of the column that is not empty."""
        for piece in self._pieces.get(place, ()):
            yield from (own for own in zip(piece.indexes, piece.cells(), strict=True) if own[1] != "")

    def variety(self, place: int, numbers: bool = True) -> Iterator[Cell]:
        """The column's cells, less most repeats. Without `numbers`, many that are bare numbers are passed over too."""
        for piece in self._pieces.get(place, ()):
            if isinstance(piece.packed, str):
                if numbers or _MORE_THAN_NUMBERS.search(piece.packed):
                    yield from dict.fromkeys(piece.cells())
            elif numbers or not isinstance(piece.packed, array):
                yield from piece.packed

    def parts(self, place: int) -> Iterator[Sequence[Cell]]:
        """One cell for each row, a batch at a time. A merged cell stands in every row that it covers."""
        return iter([self._merged(place)]) if place in self._merges else self._parts(place)

    def _parts(self, place: int) -> Iterator[Sequence[Cell]]:
        done = 0
        for batch, pieces in groupby(self._pieces.get(place, ()), key=lambda piece: piece.batch):
            yield [""] * (batch.start - done)
            yield _spread(list(pieces), batch)
            done = batch.stop
        yield [""] * (len(self.numbers) - done)

    def _merged(self, place: int) -> list[Cell]:
        cells = list(chain.from_iterable(self._parts(place)))
        for top, bottom in self._merges[place]:
            first, last = bisect_left(self.numbers, top), bisect_right(self.numbers, bottom)
            if first < last and self.numbers[first] == top:
                for index in range(first + 1, last):
                    hides = cells[index] not in ("", cells[first])
                    cells[index] = (
                        Fault("a merged cell hides another value here; unmerge it") if hides else cells[first]
                    )
        return cells

    def _new_batch(self, numbers: Sequence[int]) -> range:
        self.numbers.extend(numbers)
        return range(len(self.numbers) - len(numbers), len(self.numbers))

    def _add_rows(self, rows: Sequence[Row]) -> None:
        batch = self._new_batch([row.number for row in rows])
        alike: defaultdict[Sequence[int], list[int]] = defaultdict(list)
        for index, row in zip(batch, rows, strict=True):
            alike[row.places].append(index)
        for places, indexes in alike.items():
            columns = zip(*(rows[index - batch.start].cells for index in indexes), strict=True)
            self._add(batch, array("q", indexes), places, columns)

    def _add(
        self, batch: range, indexes: Sequence[int], places: Sequence[int], columns: Iterable[Sequence[Cell]]
    ) -> None:
        for place, cells in zip(places, columns, strict=True):
            self._pieces[place].append(_Piece(batch, indexes, _packed(cells)))


def plain_numbers(cells: Sequence[Cell], decimal_mark: Callable[[], str | None]) -> Array | None:
    """All at once, if each cell is a finite number written in the simplest way."""
    if (text := _as_one_text(cells)) is not None:
        mark = decimal_mark()
        if "_" in text or (mark != "." and "." in text):
            return None
        if mark == ",":
            cells = text.replace(",", ".").split(_BETWEEN)
    elif not isinstance(cells, array) and set(map(type, cells)) != {float}:
        return None
    try:
        values = np.fromiter(map(float, cells), np.float64, len(cells))  # type: ignore[arg-type]
    except ValueError:
        return None
    return values if np.isfinite(values).all() else None


def _as_one_text(cells: Sequence[Cell]) -> str | None:
    """If all are text, and can be parted again."""
    with suppress(TypeError):
        text = _BETWEEN.join(cells)  # type: ignore[arg-type]
        return text if text.count(_BETWEEN) == len(cells) - 1 else None
    return None


def _packed(cells: Sequence[Cell]) -> Sequence[Cell]:
    if (text := _as_one_text(cells)) is not None:
        return text
    return array("d", cells) if set(map(type, cells)) == {float} else cells  # type: ignore[type-var]


def _spread(pieces: Sequence[_Piece], batch: range) -> Sequence[Cell]:
    if len(pieces[0].indexes) == len(batch):
        return pieces[0].cells()
    cells: list[Cell] = [""] * len(batch)
    for piece in pieces:
        for index, cell in zip(piece.indexes, piece.cells(), strict=True):
            cells[index - batch.start] = cell
    return cells

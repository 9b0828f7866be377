"""The rows under a header, held so that memory follows the cells that hold something."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence

from colcheck.reading.grids import Cell, Fault, Row

_Block = tuple[list[int], list[Sequence[Cell]]]
"""Rows that fill the same columns: their indexes, and their cells."""


class Body:
    def __init__(self, rows: Sequence[Row], merges: Sequence[tuple[int, int, int]]) -> None:
        self.numbers = [row.number for row in rows]
        blocks: defaultdict[Sequence[int], _Block] = defaultdict(lambda: ([], []))
        for index, row in enumerate(rows):
            indexes, cells = blocks[row.places]
            indexes.append(index)
            cells.append(row.cells)
        self._blocks: defaultdict[int, list[tuple[int, _Block]]] = defaultdict(list)
        for places, block in blocks.items():
            for offset, place in enumerate(places):
                self._blocks[place].append((offset, block))
        self._merges: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
        for place, top, bottom in merges:
            self._merges[place].append((top, bottom))

    @property
    def places(self) -> list[int]:
        return sorted(self._blocks)

    def filled(self, place: int) -> Iterator[tuple[int, Cell]]:
        """The row's index and the cell, for each cell of the column that is not empty."""
        for offset, (indexes, rows) in self._blocks.get(place, ()):
            yield from ((index, row[offset]) for index, row in zip(indexes, rows, strict=True) if row[offset] != "")

    def column(self, place: int) -> list[Cell]:
        """One cell for each row. A merged cell stands in every row that it covers."""
        cells: list[Cell] = [""] * len(self.numbers)
        for offset, (indexes, rows) in self._blocks.get(place, ()):
            if len(indexes) == len(cells):
                cells = [row[offset] for row in rows]
            else:
                for index, row in zip(indexes, rows, strict=True):
                    cells[index] = row[offset]
        for top, bottom in self._merges.get(place, ()):
            first, last = bisect_left(self.numbers, top), bisect_right(self.numbers, bottom)
            if first < last and self.numbers[first] == top:
                for index in range(first + 1, last):
                    hides = cells[index] not in ("", cells[first])
                    cells[index] = (
                        Fault("a merged cell hides another value here; unmerge it") if hides else cells[first]
                    )
        return cells

"""Which column lines share a mark, and which bars each mark has. It works on costs alone, and checks nothing."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from attrs import frozen

from colcheck.core import Array, Mask
from colcheck.designing.marks import SAME_STEEL

PRICE_OF_A_MARK, PRICE_OF_A_CAGE, PRICE_OF_TIES = 0.06, 0.01, 0.005
"""The shares of all the steel that it is worth spending to have one fewer."""
MOST_FOR_MARKS, MOST_FOR_CAGES = 0.15, 0.03
"""What may be spent in all, unless a number of marks is asked for."""
_AWKWARD_LAP = 0.06
"""More bars or thicker bars above than below count as this share more steel."""
_FORBIDDEN = 1e4
_SORTINGS = 2


@frozen(eq=False)
class Stock:
    """The bars that one kind of section can have. `cost` and `ties` are in mm2 of steel along the column."""

    area: Array
    number: Array
    diameter: Array
    cost: Array
    ties: Array


class Lift(NamedTuple):
    """One storey of a line or a mark. `fits` is over the stock, and `ties` is the least tie steel for its shear."""

    storey: str
    stock: Stock
    fits: Mask
    length: float
    ties: float


Line = Sequence[Lift]
"""From the top down."""


class Plan(NamedTuple):
    """Each mark's lines, and its bars in each storey as a place in the stock. `price` is that of other ties."""

    marks: list[tuple[list[int], list[int]]]
    price: float


def plan(lines: Sequence[Line], most: int | None, by_itself: bool, stacked: bool) -> Plan:
    """`most` is the number of marks asked for. With `stacked`, no lift has more steel than the one below."""
    lightest = sum(lift.length * _costs(lift).min() for line in lines for lift in line)
    planner = _Planner(_FORBIDDEN * lightest if stacked else 0.0)
    alone = [planner.solve(line) for line in lines]
    if by_itself:
        return Plan([([place], bars) for place, (_, bars) in enumerate(alone)], 0.0)
    total = sum(cost % planner.forbidden if stacked else cost for cost, _ in alone)
    alike: defaultdict[object, defaultdict[object, list[int]]] = defaultdict(lambda: defaultdict(list))
    for place, line in enumerate(lines):
        alike[tuple((lift.storey, lift.stock) for lift in line)][tuple(alone[place][1])].append(place)
    kinds = [_Kind(planner, lines, list(own.values())) for own in alike.values()]
    budget = MOST_FOR_MARKS * total
    while most is None or sum(len(kind.alive) for kind in kinds) > most:
        kind = min(kinds, key=lambda own: own.cheapest, default=None)
        limit = min(PRICE_OF_A_MARK * total, budget) if most is None else _FORBIDDEN * lightest / 2
        if kind is None or kind.cheapest > limit:
            break
        budget -= kind.cheapest
        kind.merge()
    groups = [own for kind in kinds for own in planner.sorted_out(lines, [kind.groups[place] for place in kind.alive])]
    chosen = planner.with_fewer_cages([_joined([lines[place] for place in own]) for own in groups], total)
    return Plan(list(zip(groups, chosen, strict=True)), PRICE_OF_TIES * total)


def _costs(lift: Lift) -> Array:
    return np.where(lift.fits, lift.stock.cost + np.maximum(lift.stock.ties, lift.ties), np.inf)


def _joined(lines: Sequence[Line]) -> Line:
    return [
        own[0]._replace(
            fits=np.logical_and.reduce([lift.fits for lift in own]),
            length=sum(lift.length for lift in own),
            ties=max(lift.ties for lift in own),
        )
        for own in zip(*lines, strict=True)
    ]


@frozen
class _Planner:
    forbidden: float
    """The cost of more steel above than below, so that it happens only where nothing else can be built."""

    def solve(self, line: Line) -> tuple[float, list[int]]:
        """The least cost, and the bars in each lift."""
        total, ways = line[0].length * _costs(line[0]), []
        for above, lift in pairwise(line):
            up, down, own = above.stock, lift.stock, lift.length * _costs(lift)
            through = total[:, None] + own
            if self.forbidden:
                awkward = (up.number[:, None] > down.number) | (up.diameter[:, None] > down.diameter)
                through += _AWKWARD_LAP * lift.length * down.cost * awkward
                through += self.forbidden * (up.area[:, None] > down.area + SAME_STEEL)
            ways.append(through.argmin(axis=0))
            total = through.min(axis=0)
        bars = [int(total.argmin())]
        for way in reversed(ways):
            bars.append(int(way[bars[-1]]))
        return float(total.min()), bars[::-1]

    def sorted_out(self, lines: Sequence[Line], groups: list[list[int]]) -> list[list[int]]:
        """Each line moves to the cheapest of these marks whose cages it can have, which may lighten the one it left."""
        for _ in range(_SORTINGS):
            marks = [_joined([lines[place] for place in own]) for own in groups]
            cages = [(mark, self.solve(mark)[1]) for mark in marks]
            moved: list[list[int]] = [[] for _ in groups]
            for place in sorted(place for own in groups for place in own):
                moved[int(np.argmin([self._cost_in(lines[place], *own) for own in cages]))].append(place)
            groups = list(filter(None, moved))
        return groups

    def _cost_in(self, line: Line, mark: Line, bars: list[int]) -> float:
        areas = [lift.stock.area[own] for lift, own in zip(mark, bars, strict=True)]
        cost = self.forbidden * sum(upper > lower + SAME_STEEL for upper, lower in pairwise(areas))
        for lift, shared, own in zip(line, mark, bars, strict=True):
            ties = max(shared.stock.ties[own], shared.ties)
            cost += lift.length * (lift.stock.cost[own] + ties) if lift.fits[own] and lift.ties <= ties else np.inf
        return float(cost)

    def with_fewer_cages(self, marks: Sequence[Line], total: float) -> list[list[int]]:
        """Each set of bars is given up, the least used first, where others in use can replace it cheaply."""
        solved = [self.solve(mark) for mark in marks]
        use: defaultdict[tuple[Stock, int], float] = defaultdict(float)
        for mark, (_, bars) in zip(marks, solved, strict=True):
            for lift, own in zip(mark, bars, strict=True):
                use[lift.stock, own] += lift.length
        kept = {stock: np.zeros(len(stock.area), dtype=bool) for stock, _ in use}
        for stock, own in use:
            kept[stock][own] = True
        budget = MOST_FOR_CAGES * total
        for stock, own in sorted(use, key=use.__getitem__):
            kept[stock][own] = False
            others = {
                place: self.solve([lift._replace(fits=lift.fits & kept[lift.stock]) for lift in mark])
                for place, mark in enumerate(marks)
                if (stock, own) in zip((lift.stock for lift in mark), solved[place][1], strict=True)
            }
            extra = sum(cost - solved[place][0] for place, (cost, _) in others.items())
            if extra <= min(PRICE_OF_A_CAGE * total, budget):
                budget, solved = budget - extra, [others.get(place, old) for place, old in enumerate(solved)]
            else:
                kept[stock][own] = True
        return [bars for _, bars in solved]


class _Kind:
    """Groups of lines with the same sections in the same storeys, and what it costs to join each two."""

    def __init__(self, planner: _Planner, lines: Sequence[Line], groups: list[list[int]]) -> None:
        self.groups, self.alive, self._forbidden = groups, list(range(len(groups))), planner.forbidden
        by_storey = list(zip(*(_joined([lines[place] for place in own]) for own in groups), strict=True))
        self._stocks = [own[0].stock for own in by_storey]
        self._fits = [np.array([lift.fits for lift in own]) for own in by_storey]
        self._lengths = np.array([[lift.length for lift in own] for own in by_storey])
        self._ties = np.array([[lift.ties for lift in own] for own in by_storey])
        self._own = self._least(self._fits, self._lengths, self._ties, np.array([len(own) for own in groups]))
        self._extra = np.full((len(groups), len(groups)), np.inf)
        for place in self.alive:
            self._price(place, self.alive[place + 1 :])
        self.cheapest = float(self._extra.min())

    def merge(self) -> None:
        kept, gone = divmod(int(self._extra.argmin()), len(self.groups))
        self._own[kept] += self._own[gone] + self._extra[kept, gone]
        self.groups[kept] += self.groups[gone]
        for fits in self._fits:
            fits[kept] &= fits[gone]
        self._lengths[:, kept] += self._lengths[:, gone]
        self._ties[:, kept] = self._ties[:, [kept, gone]].max(axis=1)
        self.alive.remove(gone)
        self._extra[gone] = self._extra[:, gone] = np.inf
        self._price(kept, [place for place in self.alive if place != kept])
        self.cheapest = float(self._extra.min())

    def _price(self, place: int, others: list[int]) -> None:
        together = self._least(
            [fits[others] & fits[place] for fits in self._fits],
            self._lengths[:, others] + self._lengths[:, [place]],
            np.maximum(self._ties[:, others], self._ties[:, [place]]),
            np.array([len(self.groups[own]) + len(self.groups[place]) for own in others]),
        )
        self._extra[place, others] = self._extra[others, place] = together - self._own[others] - self._own[place]

    def _least(self, fits: Sequence[Mask], lengths: Array, ties: Array, lines: Array) -> Array:
        """What `solve` gives, less the awkward laps, for many groups at once."""
        total = np.zeros((len(lines), 1))
        areas = np.zeros(1)
        for stock, own, length, least in zip(self._stocks, fits, lengths, ties, strict=True):
            order = np.argsort(areas)
            lightest = np.minimum.accumulate(total[:, order], axis=1)
            lighter = np.searchsorted(areas[order], stock.area + SAME_STEEL, side="right") - 1
            above = np.where(lighter >= 0, lightest[:, lighter], np.inf)
            above = np.minimum(above, lightest[:, -1:] + self._forbidden * lines[:, None])
            cost = length[:, None] * (stock.cost + np.maximum(stock.ties, least[:, None]))
            total, areas = np.where(own, above + cost, np.inf), stock.area
        return np.asarray(total.min(axis=1))

"""Finding members, columns and load cases by name."""

import fnmatch
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

_PIECE = 4


class Names:
    """Finds things by any of their names, in any case, with * and ? as wildcards. An exact name is no pattern."""

    def __init__(self, names: Iterable[Sequence[str]]) -> None:
        self._places: defaultdict[str, list[int]] = defaultdict(list)
        for place, aliases in enumerate(names):
            for alias in aliases:
                self._places[alias.casefold()].append(place)

    def find(self, *patterns: str) -> list[int]:
        found: set[int] = set()
        for pattern in (pattern.strip().casefold() for pattern in patterns):
            if pattern in self._places:
                found.update(self._places[pattern])
            elif has_wildcard(pattern):
                matches = re.compile(fnmatch.translate(pattern.replace("[", "[[]"))).match
                found.update(place for name in filter(matches, self._likely(pattern)) for place in self._places[name])
        return sorted(found)

    def _likely(self, pattern: str) -> Iterable[str]:
        """The names with the pattern's rarest piece. Trying every pattern on every name would be quadratic."""
        pieces = [piece for text in re.split(r"[*?]", f"\0{pattern}\0") for piece in _pieces(text)]
        sharing = [self._by_piece.get(piece, []) for piece in pieces]
        return sorted(sharing, key=len)[0] if sharing else self._places

    @cached_property
    def _by_piece(self) -> dict[str, list[str]]:
        index = defaultdict(list)
        for name in self._places:
            for piece in _pieces(f"\0{name}\0"):
                index[piece].append(name)
        return index


def distinct(names: Sequence[str]) -> Sequence[str]:
    """With a number after each repeat."""
    taken = set(names)
    if len(taken) == len(names):
        return names
    seen, numbered = Counter[str](), []
    for name in names:
        seen[name] += 1
        while seen[name] > 1 and f"{name} ({seen[name]})" in taken:
            seen[name] += 1
        numbered.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return numbered


def has_wildcard(pattern: str) -> bool:
    return "*" in pattern or "?" in pattern


def _pieces(text: str) -> Iterator[str]:
    return (text[start : start + _PIECE] for start in range(len(text) - _PIECE + 1))

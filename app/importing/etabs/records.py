"""The lines of an ETABS model's text: a keyword, a name or two, and then keys with their values."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator

from attrs import Factory, define, frozen

from colcheck.errors import InputError

MOST_RECORDS = 2_000_000
_KEYWORDS = {
    "PROGRAM", "UNITS", "RLLF", "STORY", "MATERIAL", "REBARDEFINITION", "FRAMESECTION", "CONCRETESECTION", "SDSECTION",
    "SHELLPROP", "POINT", "LINE", "AREA", "POINTASSIGN", "LINEASSIGN", "AREAASSIGN", "PDELTA", "LOADCASE", "RSCASE",
    "COMBO", "CONCRETEPREFERENCE", "CONCRETEDATA",
}  # fmt: skip
# A name may hold an inch mark, and ETABS does not always put a space after the closing quote.
_INCH_MARK = r'(?<=\d") (?=[^"\s])[^"]{0,300}(?<!\s)"'
"""What follows one within a name, as in "12" DIA": one space, and then no opening quote before a closing one."""
_WORD = re.compile(rf'"(.{{0,300}}?)"(?=\s|$|[A-Z]{{3}})(?!{_INCH_MARK})|(\S+)')


@frozen
class Record:
    number: int
    words: list[str]
    """All but the keyword."""

    def error(self, problem: str) -> InputError:
        return InputError(problem, f"line {self.number}")

    def word(self, place: int) -> str:
        if place >= len(self.words):
            raise self.error("this line is cut short")
        return self.words[place]

    def value(self, text: str) -> float:
        """ETABS writes the decimal mark of its computer, and never groups digits."""
        try:
            value = float(text.replace(",", "."))
        except ValueError:
            value = math.nan
        if not abs(value) < 1e15:
            raise self.error(f'expected a number, not "{text[:40]}"')
        return value

    def pairs(self, names: int) -> Iterator[tuple[str, str]]:
        """What follows the first so many words."""
        return zip(map(str.upper, self.words[names::2]), self.words[names + 1 :: 2], strict=False)


@define
class Thing:
    """All that the lines about one material, section or member say."""

    record: Record
    values: dict[str, str] = Factory(dict)
    _origins: dict[str, Record] = Factory(dict)

    def add(self, record: Record, names: int) -> None:
        for key, value in record.pairs(names):
            self.values[key], self._origins[key] = value, record

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def text(self, key: str) -> str:
        return self.values.get(key, "")

    def word(self, key: str) -> str:
        return self.text(key).casefold()

    def number(self, key: str, default: float = 0.0) -> float:
        return self._origins[key].value(self.values[key]) if key in self else default


NOTHING = Thing(Record(0, []))


class Records:
    def __init__(self, text: str) -> None:
        self._records: defaultdict[str, list[Record]] = defaultdict(list)
        self.is_whole = "END OF MODEL FILE" in text.upper()
        count, in_comments = 0, False
        for number, line in enumerate(text.split("\n"), 1):
            parts = line.split(None, 1)
            keyword = parts[0].upper() if parts else ""
            if keyword in ("STARTCOMMENTS", "ENDCOMMENTS"):
                in_comments = keyword == "STARTCOMMENTS"
            elif keyword in _KEYWORDS and parts[1:] and not in_comments:
                if (count := count + 1) > MOST_RECORDS:
                    raise InputError(f"the model has more lines than the limit of {MOST_RECORDS:,}")
                words = [quoted or bare for quoted, bare in _WORD.findall(parts[1])]
                self._records[keyword].append(Record(number, words))

    def __getitem__(self, keyword: str) -> list[Record]:
        return self._records[keyword]

    def settings(self, keyword: str) -> Thing:
        thing = Thing(NOTHING.record)
        for record in self[keyword]:
            thing.add(record, 0)
        return thing

    def named(self, keyword: str) -> dict[str, Thing]:
        return {names[0]: thing for names, thing in self._things(keyword, 1).items()}

    def placed(self, keyword: str) -> dict[tuple[str, ...], Thing]:
        """By label and storey."""
        return self._things(keyword, 2)

    def _things(self, keyword: str, names: int) -> dict[tuple[str, ...], Thing]:
        things: dict[tuple[str, ...], Thing] = {}
        for record in self[keyword]:
            record.word(names - 1)
            if (key := tuple(record.words[:names])) not in things:
                things[key] = Thing(record)
            things[key].add(record, names)
        return things

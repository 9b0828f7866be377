"""spColumn's text input file, as headed lines of numbers."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

from attrs import frozen

from colcheck.errors import InputError
from colcheck.provisions.units import INCH
from colcheck.reading.numbers import plain
from colcheck.reading.text import decode, read_bytes

MOST_MEGABYTES = 10
_LARGEST = 1e13
_TITLES = ("Project", "Column ID", "Engineer")
_HEADINGS = (
    *_TITLES,
    *("Version", "Investigation Run Flag", "Design Run Flag", "Slenderness Flag", "User Options", "Irregular Options"),
    *(f"{run} {part}" for run in ("Investigation", "Design") for part in ("Reinforcement", "Section Dimensions")),
    *("Ties", "Material Properties", "Reduction Factors", "Design Criteria", "External Points", "Internal Points"),
    *("Reinforcement Bars", "Factored Loads", "Service Loads", "Load Combinations", "Sustained Load Factors"),
    *(f"Slenderness: {part}" for part in ("Column", "Column Above And Below", "Beams")),
    *("EI", "SldOptFact", "Phi_Delta", "Cracked I", "BarGroupType", "User Defined Bars"),
)
_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_Choice = TypeVar("_Choice")
Row = list[float]


class Units(NamedTuple):
    """`millimetres` is the size of `length`, and `span` the unit of the members' lengths."""

    name: str
    length: str
    span: str
    stress: str
    force: str
    moment: str
    millimetres: float


_UNITS = (Units("US", "in", "ft", "ksi", "kip", "kip*ft", INCH), Units("SI", "mm", "m", "MPa", "kN", "kN*m", 1.0))


def written(value: float, unit: str) -> str:
    """spColumn keeps single precision, so an eighth digit is noise."""
    return f"{float(f'{value:.7g}') + 0:.12g} {unit}"


@frozen
class Cti:
    """`parts` has the numbered lines under each heading."""

    parts: dict[str, list[tuple[int, str]]]
    note: str | None

    @property
    def unknown_headings(self) -> list[str]:
        return [heading for heading, lines in self.parts.items() if lines and heading not in _HEADINGS]

    @property
    def version(self) -> float:
        found = re.match(r"\d{1,3}(?:\.\d{1,6})?", self.title("Version"), re.ASCII)
        return float(found[0]) if found else 0.0

    @property
    def units(self) -> Units:
        return self.option(2, _UNITS)

    @property
    def is_design(self) -> bool:
        return self.option(1, (False, True))

    @property
    def run(self) -> str:
        return "Design" if self.is_design else "Investigation"

    def title(self, heading: str) -> str:
        return " ".join(text for _, text in self.parts.get(heading, ()))[:200].strip()

    def option(self, number: int, choices: Sequence[_Choice]) -> _Choice:
        """Numbered from 1, as spColumn's manual does."""
        return chosen(self.line("User Options", 26, 40)[number - 1], choices, "User Options", f"value {number}")

    def run_option(self, number: int, choices: Sequence[_Choice]) -> _Choice:
        """Of a pair: the first is for an investigation, and the next for a design."""
        return self.option(number + self.is_design, choices)

    def line(self, heading: str, least: int, most: int = 0, absent: Row | None = None) -> Row:
        if absent is not None and not self.parts.get(heading):
            return absent
        return self.lines(heading, 1, least, most)[0]

    def lines(self, heading: str, count: int, least: int, most: int = 0) -> list[Row]:
        found = self.parts.get(heading, [])
        if len(found) != count:
            problem = f"has {len(found)} lines, and {count} expected" if found else "is missing or empty"
            raise InputError(f"this part {problem}; save the file again from spColumn", f"[{heading}]")
        return [_numbers(heading, line, least, most or least) for line in found]

    def entries(self, heading: str, width: int) -> list[Row]:
        """Of a list that begins with its count."""
        return _counted(heading, self.parts.get(heading, []), width)

    def count(self, heading: str) -> int:
        """Of a list that is not in use, and so may hold anything."""
        return max(len(self.parts.get(heading, [])) - 1, 0)

    def polygons(self, heading: str) -> list[list[Row]]:
        """Version 10 begins with the number of polygons; earlier ones hold one at most."""
        lines = self.parts.get(heading, [])
        starts = [place for place, (_, text) in enumerate(lines) if len(_cells(text)) == 1]
        if starts[:2] != [0, 1]:
            return [points] if (points := _counted(heading, lines, 2)) else []
        found = [_counted(heading, lines[a:b], 2) for a, b in zip(starts[1:], [*starts[2:], len(lines)], strict=True)]
        _require_count(heading, lines[0], len(found), "polygons")
        return [points for points in found if points]


def chosen(value: float, choices: Sequence[_Choice], heading: str, what: str) -> _Choice:
    if not (value.is_integer() and 0 <= value < len(choices)):
        raise InputError(f"{what} is {value:g}; expected a whole number from 0 to {len(choices) - 1}", f"[{heading}]")
    return choices[int(value)]


def read_cti(path: Path, encoding: str | None) -> Cti:
    data = read_bytes(path, MOST_MEGABYTES)
    text, note = decode(data, encoding)
    known = {_folded(heading): heading for heading in _HEADINGS}
    known |= {f"{program}columnversion": "Version" for program in ("sp", "pca")}
    parts: dict[str, list[tuple[int, str]]] = {}
    heading = ""
    for number, whole in enumerate(text.split("\n"), 1):
        line = whole.replace("\u00a0", " ").strip(' \t,"')
        name = known.get(_folded(line[1:-1]), line[1:-1][:60]) if line[:1] + line[-1:] == "[]" else None
        # A title may itself be in brackets, or begin with #.
        awaits_title = heading in _TITLES and not parts[heading]
        if name and (name in _HEADINGS or not awaits_title):
            if name in parts:
                raise InputError(f"[{name}] stands twice; a file holds one column", f"line {number}")
            parts[heading := name] = []
        elif line and heading and (not line.startswith("#") or (awaits_title and line[1:2].isdigit())):
            parts[heading].append((number, line))
    if "User Options" not in parts:
        raise InputError("this is not a spColumn text file, as it has no [User Options]; in spColumn, save as .cti")
    return Cti(parts, note)


def _folded(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.casefold())


def _cells(text: str) -> list[str]:
    return re.split(r"\s*,\s*|\s+", plain(text.replace('"', "")))


def _numbers(heading: str, line: tuple[int, str], least: int, most: int) -> Row:
    cells, key = _cells(line[1]), f"[{heading}], line {line[0]}"
    for cell in cells:
        if len(cell) > 50 or not _NUMBER.fullmatch(cell) or abs(float(cell)) > _LARGEST:
            raise InputError(f'expected numbers with commas between them, not "{cell[:30]}"', key)
    if not least <= len(cells) <= most:
        expected = f"{least} to {most}" if most > least else least
        raise InputError(f"there are {len(cells)} values, and {expected} expected; decimals take a point", key)
    return [float(cell) if abs(float(cell)) > 1 / _LARGEST else 0.0 for cell in cells]


def _counted(heading: str, lines: Sequence[tuple[int, str]], width: int) -> list[Row]:
    if lines:
        _require_count(heading, lines[0], len(lines) - 1, "lines")
    return [_numbers(heading, line, width, width) for line in lines[1:]]


def _require_count(heading: str, line: tuple[int, str], found: int, what: str) -> None:
    if (count := _numbers(heading, line, 1, 1)[0]) != found:
        raise InputError(f"the count is {count:g}, and {found} {what} follow", f"[{heading}], line {line[0]}")

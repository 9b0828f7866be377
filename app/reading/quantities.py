"""Quantities with units. The table is closed, because general unit libraries misread `k-ft` and `kgf/cm2`."""

import re
from functools import lru_cache

from colcheck.provisions.units import INCH, POUND
from colcheck.reading.numbers import plain, readings

_GRAVITY = 9.80665
_FOOT = 12 * INCH


def _spelt(*groups: tuple[str, float]) -> dict[str, float]:
    return {spelling: size for spellings, size in groups for spelling in spellings.split()}


_LENGTHS = _spelt(
    ("mm millimetre millimetres millimeter millimeters", 1),
    ("cm centimetre centimetres centimeter centimeters", 10),
    ("m metre metres meter meters", 1000),
    ('in inch inches "', INCH),
    ("ft foot feet '", _FOOT),
)
_FORCES = _spelt(
    ("n newton newtons", 1),
    ("dan", 10),
    ("kn kilonewton kilonewtons", 1e3),
    ("mn", 1e6),
    ("kgf kg kp", _GRAVITY),
    ("tonf tf t tonne tonnes tonnef mton", 1000 * _GRAVITY),
    ("lb lbf lbs pound pounds", POUND),
    ("kip kips k klbf", 1000 * POUND),
)


def _per_length(power: int) -> dict[str, float]:
    return {f"{f}/{n}{power}": force / length**power for f, force in _FORCES.items() for n, length in _LENGTHS.items()}


UNITS: dict[str, dict[str, float]] = {
    "length": _LENGTHS,
    "area": {spelt: size**2 for name, size in _LENGTHS.items() for spelt in (f"{name}2", f"sq{name}")},
    "moment of inertia": {f"{name}4": size**4 for name, size in _LENGTHS.items()},
    "force": _FORCES,
    "moment": {f + n: force * length for f, force in _FORCES.items() for n, length in _LENGTHS.items()}
    | {
        n + f: _FORCES[f] * _LENGTHS[n]
        for n in ("in", "inch", "ft", "foot")
        for f in ("k", "kip", "kips", "lb", "lbf", "lbs")
    },
    "stress": _per_length(2)
    | _spelt(("pa", 1e-6), ("kpa", 1e-3), ("mpa", 1), ("gpa", 1e3), ("ksc", _GRAVITY / 100))
    | _spelt(("psi", POUND / INCH**2), ("ksi", 1e3 * POUND / INCH**2))
    | _spelt(("psf", POUND / _FOOT**2), ("ksf", 1e3 * POUND / _FOOT**2)),
    "unit weight": _per_length(3)
    | _spelt(("pcf", POUND / _FOOT**3), ("kcf", 1e3 * POUND / _FOOT**3), ("pci", POUND / INCH**3)),
}
_EXAMPLES = {
    "length": "mm, m, in or ft",
    "area": "mm2, cm2 or in2",
    "moment of inertia": "mm4, m4 or in4",
    "force": "kN, N, kip or tonf",
    "moment": "kN*m, N*mm, kip*ft or kip*in",
    "stress": "MPa, N/mm2, ksi or psi",
    "unit weight": "kN/m3, kg/m3, N/mm3 or pcf",
}
_NUMBER_THEN_UNIT = re.compile(r"([+-]?[\d.,](?:[\d.,]|[ '’](?=\d{3}))*(?:[eE][+-]?\d+)?)\s*(.*)", re.DOTALL)
_FRACTION = re.compile(r"(?:(\d{1,6})[ -])?(\d{1,3})[/⁄]([1-9]\d{0,2})\s*(\D.*)", re.ASCII)
_FEET_AND_INCHES = re.compile(r"(\d+\s*(?:'|ft))\s*-?\s*(\d.*(?:\"|in))")


def kind_of_unit(unit: str) -> str | None:
    return next((kind for kind, table in UNITS.items() if _key(unit) in table), None)


def is_ton(unit: str) -> bool:
    """Of force or of moment. It is metric in some programs and 2000 or 2240 lb in others, so it is never guessed."""
    parts = re.fullmatch("tons?(.*)", _key(unit))
    return parts is not None and parts[1] in ("", *_LENGTHS)


def split_quantity(text: str) -> tuple[str, str] | None:
    """The number and the unit, if the text starts with a number."""
    parts = _NUMBER_THEN_UNIT.fullmatch(plain(text))
    return (parts[1], parts[2]) if parts else None


def unit_size(unit: str, kind: str) -> float:
    """One of this unit, in N and mm."""
    size = UNITS[kind].get(_key(unit))
    if size is not None:
        return size
    if is_ton(unit):
        raise ValueError(f'"{unit}" is ambiguous: it may be a metric, a short or a long ton; write tonf for the metric')
    other = kind_of_unit(unit)
    fault = (
        f'"{unit}" is a unit of {other}'
        if other
        else f'unknown unit "{unit}"'
        if unit.strip()
        else "the unit is missing"
    )
    raise ValueError(f"{fault}; expected a unit of {kind}, such as {_EXAMPLES[kind]}")


def quantity(text: str, kind: str) -> float:
    """The value in N and mm of text such as "4 ksi", "1 1/2 in" or "12'-6\\""."""
    # Unicode folding would run the 2 and the 1 of "2½" together.
    typed = plain(re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text))
    if kind == "length" and (mixed := _FEET_AND_INCHES.fullmatch(typed)):
        return quantity(mixed[1], kind) + quantity(mixed[2], kind)
    if fraction := _FRACTION.fullmatch(typed):
        return (int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3])) * unit_size(fraction[4], kind)
    parts = _NUMBER_THEN_UNIT.fullmatch(typed)
    values = readings(parts[1]) if parts else {}
    if not parts or not values:
        raise ValueError(f'expected a finite number and a unit of {kind} ({_EXAMPLES[kind]}), not "{text}"')
    if "," in parts[1] and len(set(values.values())) > 1:
        raise ValueError(f'"{parts[1]}" could be {values["."]:g} or {values[","]:g}; write it without the comma')
    value = values.get(".", values.get(",", 0.0)) * unit_size(parts[2], kind)
    if abs(value) > 1e20:
        raise ValueError(f'"{text}" is far too large')
    return value


@lru_cache(maxsize=512)
def _key(unit: str) -> str:
    return re.sub(r"[\s*·⋅∙•×.^_()-]|(?<=[nfp])x(?=[cmfi])", "", plain(unit).casefold())

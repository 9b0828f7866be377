"""A column's heading: its name and its unit."""

import re
from functools import lru_cache

from attrs import frozen

from colcheck.reading.grids import Cell, Fault, shown
from colcheck.reading.numbers import plain
from colcheck.reading.quantities import is_ton, kind_of_unit


@frozen
class Heading:
    text: str
    key: str
    unit: str


@lru_cache(maxsize=4096)
def heading_of(cell: Cell) -> Heading:
    """From "Mx top [kN*m]", "Mx_top (kNm)", "Mx top, kNm" or "Mz kip-ft"."""
    name = text = "" if isinstance(cell, Fault) else " ".join(plain(shown(cell)).split())[:200]
    unit = ""
    if bracketed := re.fullmatch(r"(.+?)\s*[\[(](.*)[\])]", text):
        name, unit = bracketed[1], bracketed[2]
        if unit.casefold() in ("top", "bottom"):
            name, unit = text, ""
    else:
        splits = [(text[: gap.start()], text[gap.end() :]) for gap in re.finditer(r"[\s_,/]+", text)]
        known = (split for split in splits if split[0] and (kind_of_unit(split[1]) or is_ton(split[1])))
        name, unit = next(known, (text, ""))
    return Heading(text, key_of(name), unit)


def key_of(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())

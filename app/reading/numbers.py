"""Numbers as people type them: either decimal mark, grouped thousands, typographic minus signs."""

import math
import re
import unicodedata

_GROUPING = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_EXPONENT = r"(?:[eE][+-]?\d{1,3})?"
_WRITTEN = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:{group}\d{{3}})+|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}})(?:{point}\d*)?"
        rf"|{point}\d+){_EXPONENT}",
        re.ASCII,
    )
    for mark, point, group in ((".", r"\.", ","), (",", ",", r"\."))
}


def plain(text: str) -> str:
    """Typographic variants folded to ASCII, and invisible characters dropped."""
    if not text.isascii():
        text = re.sub("[−–—‐‑]", "-", re.sub("[\u200b-\u200f\ufeff]", "", unicodedata.normalize("NFKC", text)))
    return text.strip()


def readings(text: str) -> dict[str, float]:
    """The finite value of the text under each decimal mark for which it is a number."""
    text = _GROUPING.sub("", plain(text))
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    elif text.endswith("-"):
        text = "-" + text[:-1]
    values = {
        mark: float(text.replace("," if mark == "." else ".", "").replace(",", "."))
        for mark, pattern in _WRITTEN.items()
        if pattern.fullmatch(text)
    }
    return {mark: value for mark, value in values.items() if math.isfinite(value)}

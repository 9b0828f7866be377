"""The one place where a user's file becomes text."""

import codecs
import os
import sys
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path

from colcheck.errors import InputError

PathLike = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp932", "gbk", "cp949"]


def read_bytes(path: PathLike, most_megabytes: int) -> bytes:
    limit = most_megabytes * 1_000_000
    try:
        with Path(path).open("rb") as file:
            # One read of the whole limit would reserve that much memory; a pipe has no size to go by.
            blocks = islice(iter(partial(file.read, 1_000_000), b""), most_megabytes + 1)
            data = b"".join(blocks) if os.fstat(file.fileno()).st_size <= limit else None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None
    if data is None or len(data) > limit:
        raise InputError(f"the file is larger than the limit of {most_megabytes} MB")
    return data


def decode(data: bytes, encoding: str | None = None) -> tuple[str, str | None]:
    """The text with plain line ends, and a note if its encoding had to be guessed."""
    encoding = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:200].count(0) > len(data[:200]) / 4:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    note = None
    try:
        try:
            text = data.decode(encoding or "utf-8")
        except UnicodeDecodeError:
            if encoding:
                raise
            encoding = _code_page(data)
            text, note = data.decode(encoding), f"The file is not UTF-8 and was read as {encoding}; check its names."
    except (UnicodeError, LookupError):
        raise InputError(f"this is not text in {encoding}; save it as UTF-8") from None
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n"), note


def _code_page(data: bytes) -> str:
    if sys.platform == "win32":
        # The file was most likely saved on this machine, in its own code page.
        with suppress(UnicodeDecodeError):
            data.decode(own := codecs.lookup("mbcs").name)
            return own
    # Western text has its accented letters one or two at a time, and detectors go astray on so few.
    if b"xxx" not in data.translate(b" " * 128 + b"x" * 128) and not set(data) & {0x81, 0x8D, 0x8F, 0x90, 0x9D}:
        return "cp1252"
    from charset_normalizer import from_bytes

    unusual = b"\n".join(line for line in data.splitlines() if not line.isascii())[:100_000]
    best = from_bytes(unusual, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"

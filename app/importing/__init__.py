"""`import_file`: a column or project file from another program's file."""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from attrs import asdict

from colcheck.errors import InputError
from colcheck.importing.draft import Draft, Request
from colcheck.output.files import suffix_of, write_whole
from colcheck.output.text import bullets, printable
from colcheck.reading.text import PathLike

_TABLE_OPTIONS = ("sheet", "decimal", "encoding", "skip", "table_units", "braced", "second_order")
_ETABS = ("etabs", "an ETABS model", ("loads", *_TABLE_OPTIONS))
_SOURCES = {
    ".e2k": _ETABS,
    ".$et": _ETABS,
    ".cti": ("spcolumn", "a spColumn file", ("encoding", "braced")),
    ".dxf": ("dxf", "a drawing", ("layers", "drawing_units", "fc", "fy")),
}
_TABLE = ("table", "a load table", (*_TABLE_OPTIONS, "fc", "fy"))
"""The module whose `draft` reads such a source, what it is called, and the options that it takes."""


def import_file(
    source: PathLike,
    output: PathLike,
    loads: PathLike | None = None,
    *,
    braced: bool | None = None,
    second_order: bool | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    skip: Sequence[str] = (),
    table_units: str | None = None,
    layers: Sequence[str] = (),
    drawing_units: str | None = None,
    fc: str | None = None,
    fy: str | None = None,
) -> str:
    """Write a column or project file from an ETABS model, a spColumn file, a DXF drawing or a load table.

    It never overwrites. It returns what it assumed and what it could not carry over, which the file says too.
    `braced` says whether the storeys are, and `second_order` whether the forces include their sway; None takes the
    safe reading. `layers` and `drawing_units` are for a drawing, and `fc` and `fy` for a source with no materials.
    The other arguments are those of `load`.
    """
    skip, layers = ([own] if isinstance(own, str) else list(own) for own in (skip, layers))
    table = None if loads is None else Path(loads)
    options = (sheet, decimal, encoding, skip, table_units, braced, second_order, layers, drawing_units, fc, fy)
    request = Request(Path(source), Path(output), table, *options)
    suffix_of(output, ("toml",))
    if request.output.exists() or request.output.is_symlink():
        raise InputError("this file exists already, and is not overwritten", source=str(output))
    try:
        draft = _drafted(request)
    except InputError as error:
        raise error.within(str(source)) from None
    origin = " and ".join(path.name for path in (request.source, request.loads) if path)
    write_whole(output, draft.text(origin), ())
    remarks = (bullets(title, lines) for title, lines in draft.remarks().items())
    return "\n\n".join([printable(f"{origin}: {draft.summary}."), *remarks])


def _drafted(request: Request) -> Draft:
    module, called, taken = _SOURCES.get(request.source.suffix.lower(), _TABLE)
    for name, value in asdict(request, recurse=False).items():
        if name not in ("source", "output", *taken) and value not in (None, []):
            raise InputError(f"this is not used with {called}", name)
    draft: Draft = import_module(f"colcheck.importing.{module}").draft(request)
    return draft

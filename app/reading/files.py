"""Column files and project files, from disk or from code."""

import json
from collections.abc import Sequence
from hashlib import sha256
from pathlib import Path
from typing import Any

import tomli
from attrs import evolve

from colcheck.errors import InputError
from colcheck.model import Column, Project, Spec
from colcheck.provisions.loads import Loads
from colcheck.reading.columns import build_column
from colcheck.reading.projects import build_project, for_each_member
from colcheck.reading.schema import MOST_NESTING, validated
from colcheck.reading.tables import read_table
from colcheck.reading.text import PathLike, decode, read_bytes

MOST_MEGABYTES = 20


def load(
    path: PathLike,
    loads: PathLike | None = None,
    members: Sequence[str] = (),
    *,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    all_cases: bool = False,
) -> Column | Project:
    """Read a column file or a project file.

    `loads` is a load table. With a column file it gives a project: that column once for each member of the table.
    `members` picks some of them by name; * and ? are wildcards. The other arguments say how to read the table:
    `decimal` is "." or ",", and `all_cases` keeps unfactored cases that stand beside combinations.
    """
    try:
        data = read_bytes(path, MOST_MEGABYTES)
        text, note = decode(data)
        spec = _parsed(text)
        kind = "project" if any(key in spec for key in ("columns", "sections", "materials")) else "column"
        spec = validated(spec, kind)
        spec.setdefault("name", Path(path).stem)
        if loads is None and "table" in spec:
            loads = Path(path).parent / spec["table"].replace("\\", "/")
        table = None if loads is None else read_table(loads, sheet, decimal, encoding, all_cases)
        digests = ((f"{kind} file", sha256(data).hexdigest()), *([("load table", table.digest)] if table else []))
        picked, notes = [members] if isinstance(members, str) else members, (note,) if note else ()
        if kind == "project":
            project = build_project(spec, str(path), table, picked)
            return evolve(project, notes=notes + project.notes, digests=digests)
        built = build_column(spec, str(path))
        built = evolve(built, assumptions=notes + built.assumptions, digests=digests)
        if table is None and picked:
            raise InputError("members can be picked only from a load table or a project")
        return built if table is None else evolve(for_each_member(built, table, picked), digests=digests)
    except InputError as error:
        raise error.within(str(path)) from None


def column(**spec: Any) -> Column:
    """Build a column from the keys of the column file. `loads` may also be a `Loads` of arrays."""
    arrays = spec.pop("loads") if isinstance(spec.get("loads"), Loads) else None
    built = build_column(validated(spec, "column"), "")
    digest = sha256(json.dumps(built.spec, sort_keys=True).encode())
    for values in arrays.fields.values() if arrays is not None else ():
        digest.update(values.tobytes())
    loads = built.loads if arrays is None else arrays
    return evolve(built, loads=loads, digests=(("column built in code", digest.hexdigest()),))


def _parsed(text: str) -> Spec:
    try:
        # Text pasted from a document or a web page often has no-break spaces.
        return tomli.loads(text.replace("\u00a0", " "))
    except RecursionError:
        raise InputError(f"nested deeper than the limit of {MOST_NESTING} levels") from None
    except ValueError as error:
        number = getattr(error, "lineno", 0)
        line = text.split("\n")[number - 1].strip()[:100] if number else ""
        hint = '; text and quantities need straight quotes, as in b = "400 mm"' if "=" in line else ""
        raise InputError(f"not valid TOML: {error}" + (f" in `{line}`{hint}" if line else "")) from None

"""Designed columns, written back as a file that `check` reads."""

import math
from collections import defaultdict
from typing import Any

import tomli_w

from colcheck.designing.designs import Designs
from colcheck.errors import InputError
from colcheck.model import Column, Project
from colcheck.output.files import write_whole
from colcheck.provisions.loads import AXES, ENDS, PER_AXIS, Loads
from colcheck.reading.loads import kind_of_field
from colcheck.reading.schema import FORMAT
from colcheck.reading.text import PathLike

_UNITS = {"force": ("kN", 1e3), "moment": ("kN*m", 1e6)}


def write_designs(designs: Designs, path: PathLike) -> None:
    codes = list(dict.fromkeys(item.result.code for item in designs))
    stopped = [item for item in designs if item.chosen is None]
    if stopped:
        raise InputError(
            f"not written: {stopped[0].result.column} has no design under {stopped[0].result.code}", source=str(path)
        )
    if len(codes) > 1:
        raise InputError(
            f"each code has its own design; choose one of {', '.join(codes)} with --code", source=str(path)
        )
    columns = [item.chosen.column for item in designs if item.chosen]
    subject = designs.results.subject
    if isinstance(subject, Column):
        spec = dict(columns[0].spec)
    elif len(columns) == 1 and not columns[0].storey:
        spec = {**columns[0].spec, "name": columns[0].name, **_loading(columns[0])}
    else:
        spec = _project(subject, columns)
    write_whole(path, tomli_w.dumps({"format": FORMAT, **spec, "codes": codes}))


def _project(project: Project, columns: list[Column]) -> dict[str, Any]:
    if any(column.storey for column in columns) and (
        project.picked or any(storey for _, storey, _ in project.unmatched)
    ):
        raise InputError("not written: the storeys' sums need every member, so design them all", source=project.source)
    spec: dict[str, Any] = {key: project.spec[key] for key in ("name", "units", "report") if key in project.spec}
    spec |= {"materials": {}, "sections": {}, "columns": []}
    storeys = defaultdict(list)
    for column in columns:
        own = column.spec
        material = _named(spec["materials"], "M", {key: own[key] for key in ("concrete", "steel")})
        section = _named(
            spec["sections"], "S", {**own["section"], "material": material, "bars": own["bars"], "ties": own["ties"]}
        )
        kept = {key: own[key] for key in ("member", "options") if own.get(key)}
        spec["columns"].append(
            {"name": column.name, "section": section, "count": column.count, **kept, **_loading(column)}
        )
        if column.storey:
            storeys[column.storey].append(column.name)
    return spec | ({"storeys": [{"name": name, "columns": own} for name, own in storeys.items()]} if storeys else {})


def _named(tables: dict[str, Any], prefix: str, table: dict[str, Any]) -> str:
    name = next((name for name, other in tables.items() if other == table), f"{prefix}{len(tables) + 1}")
    tables[name] = table
    return name


def _loading(column: Column) -> dict[str, Any]:
    """The loads written out, since they may have come from a table."""
    loads = [{"name": name, **_keys(_row(column.loads, row))} for row, name in enumerate(column.loads.names)]
    actions = column.spec["actions"] if column.actions else []
    return {"loads": loads, "actions": actions, "load_defaults": _keys(dict(column.load_defaults))}


def _row(loads: Loads, row: int) -> dict[str, float]:
    return {field: float(values[row]) for field, values in loads.fields.items() if not math.isnan(values[row])}


def _keys(fields: dict[str, float]) -> dict[str, Any]:
    def written(field: str) -> str | float:
        kind = kind_of_field(field)
        return f"{fields[field] / _UNITS[kind][1]:.12g} {_UNITS[kind][0]}" if kind else fields[field]

    keys: dict[str, Any] = {}
    for field in fields:
        stem, _, part = field.rpartition("_")
        if part in ENDS:
            top, bottom = (written(f"{stem}_{end}") for end in ENDS)
            keys[stem] = top if top == bottom else [top, bottom]
        elif stem in PER_AXIS and part in AXES:
            keys.setdefault(stem, {})[part] = written(field)
        else:
            keys[field] = written(field)
    return keys

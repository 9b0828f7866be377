"""Checking a file's structure against its JSON Schema, with messages for engineers."""

import datetime
import json
import math
from collections.abc import Iterable, Mapping
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np
from jsonschema import Draft202012Validator, ValidationError

from colcheck.errors import InputError, nearest
from colcheck.model import Spec

FORMAT = 1
MOST_NESTING = 12
_WORD_KEYS = ("shape", "kind", "smeared", "k_method", "far_end", "top", "bottom", "level")
_TYPES = {
    "object": "a table",
    "array": "a list",
    "string": "text in quotes",
    "number": "a number",
    "integer": "a whole number",
    "boolean": "true or false",
}
_BOUNDS = {"minimum": "at least", "maximum": "at most", "exclusiveMinimum": "more than"}


def validated(spec: Spec, kind: str) -> dict[str, Any]:
    """A plain copy of the spec, with its words in their standard case, if it fits the schema of this kind of file."""
    plain: dict[str, Any] = _plain(spec, ())
    version = plain.get("format", FORMAT)
    if isinstance(version, int | float) and version > FORMAT:
        raise InputError(
            f"format {version} is newer than this colcheck, which reads format {FORMAT}; upgrade it", "format"
        )
    errors = [_most_telling(error) for error in _validator(kind).iter_errors(plain)]
    if errors:
        # A misspelt key also shows up as a missing one, and the misspelling is what the user must hear of.
        raise _explained(min(errors, key=lambda error: error.validator != "additionalProperties"))
    return plain


@cache
def _validator(kind: str) -> Draft202012Validator:
    def schema(name: str) -> Any:
        return json.loads(files("colcheck.specs").joinpath(f"{name}.schema.json").read_text(encoding="utf-8"))

    definitions = schema("column")["$defs"]

    def inlined(part: Any) -> Any:
        """Following references at each validation is slow, and none of them is recursive."""
        if isinstance(part, dict):
            return (
                inlined(definitions[part["$ref"].rpartition("/")[2]])
                if "$ref" in part
                else {k: inlined(v) for k, v in part.items()}
            )
        return list(map(inlined, part)) if isinstance(part, list) else part

    return Draft202012Validator(inlined({**schema(kind), "$defs": {}}))


def _plain(value: Any, path: tuple[str | int, ...]) -> Any:
    if len(path) > MOST_NESTING:
        raise InputError(f"nested deeper than the limit of {MOST_NESTING} levels", _key(path[:3]))
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item, (*path, key)) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item, (*path, index)) for index, item in enumerate(value)]
    if isinstance(value, float) and math.isnan(value):
        raise InputError("expected a number, not nan", _key(path))
    if isinstance(value, datetime.date) or (path[-1:] == ("name",) and type(value) is int):
        return str(value)
    if isinstance(value, str) and path[-1:] == ("units",):
        return value.strip().upper()
    if path[-2:-1] == ("orientation",) and isinstance(value, str | int):
        return str(value).strip().lower()
    is_stations = path[-1:] == ("length",) and str(value).strip().lower() == "stations"
    if isinstance(value, str) and path and (path[-1] in _WORD_KEYS or is_stations):
        return value.strip().lower()
    return value


def _key(path: Iterable[str | int]) -> str:
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path).lstrip(".")


def _most_telling(error: ValidationError) -> ValidationError:
    """Of the forms that a value may take, the complaint from the one that it most resembles."""
    inner = [cause for cause in error.context or () if cause.relative_path or cause.validator == "additionalProperties"]
    return _most_telling(inner[0]) if inner else error


def _explained(error: ValidationError) -> InputError:
    schema: Any = error.schema
    given: Any = error.instance
    key, limit = _key(error.absolute_path), error.validator_value
    if error.validator == "additionalProperties":
        unknown = next(name for name in given if name not in schema["properties"])
        return InputError(f"unknown key{nearest(unknown, schema['properties'])}", _key([*error.absolute_path, unknown]))
    if error.validator == "required":
        missing = next(name for name in schema["required"] if name not in given)
        return InputError("this key is missing", _key([*error.absolute_path, missing]))
    if error.validator == "enum":
        return InputError(f"unknown value {_shown(given)}{nearest(str(given), schema['enum'])}", key)
    if error.validator in _BOUNDS:
        expected = f"{_BOUNDS[str(error.validator)]} {limit:g}"
    elif error.validator == "maxLength":
        expected = f"at most {limit} characters"
    elif error.validator == "maxItems":
        expected = f"{schema.get('description', 'a list')} (the limit is {limit} items)"
    else:
        expected = schema.get("description") or _TYPES.get(str(schema.get("type")), f"{limit}")
    no_unit = "the unit is missing: " if "with its unit" in expected and type(given) in (int, float) else ""
    return InputError(f"{no_unit}expected {expected}, not {_shown(given)}", key)


def _shown(value: Any) -> str:
    if isinstance(value, list) and len(value) > 4:
        return f"a list of {len(value)}"
    text = json.dumps(value, ensure_ascii=False, default=str)
    return text if len(text) <= 60 else text[:57] + "..."

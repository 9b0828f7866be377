"""What spColumn files and drawings share: bars given one by one, and the proof that the drafted file opens."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np

from colcheck.account import counted, some
from colcheck.core import Array, Outline
from colcheck.core.outline import blocks
from colcheck.errors import InputError
from colcheck.importing.draft import Draft
from colcheck.provisions.faces import Points
from colcheck.reading.bars import MOST_BARS
from colcheck.reading.files import load
from colcheck.reading.node import Node
from colcheck.reading.shapes import read_outline

_SAME_PLACE, _ROUNDING, _TOUCHING = 0.1, 0.05, 2e-4
"""As shares of a bar's diameter: the distance between a bar and its copy, the overlap that rounding can explain, and
the overlap that the column reader allows."""


class Bar(NamedTuple):
    """`size` is a name or an area, as `at` takes them."""

    centre: complex
    diameter: float
    size: str | float
    layer: str = ""


def place(point: complex) -> str:
    return f"({round(point.real, 4) + 0:.10g}, {round(point.imag, 4) + 0:.10g})"


def pair(point: complex, decimals: int) -> list[float]:
    values = (round(float(value), decimals) for value in (point.real, point.imag))
    return [int(value) if value.is_integer() else value for value in values]


def listed(bars: Sequence[Bar], unit: str) -> dict[str, Any]:
    """The [bars] table."""
    decimals = 3 if unit == "mm" else 5
    if len({bar.size for bar in bars}) == 1 and isinstance(bars[0].size, str):
        return {"size": bars[0].size, "unit": unit, "at": [pair(bar.centre, decimals) for bar in bars]}
    return {"unit": unit, "at": [[*pair(bar.centre, decimals), bar.size] for bar in bars]}


def possible_bars(
    bars: Sequence[Bar], outline: Outline, draft: Draft, where: Callable[[complex], str] = place
) -> list[Bar]:
    """Those that can be built. Of two that clash the smaller stays, so that a fault never adds steel."""
    if len(bars) > MOST_BARS:
        raise InputError(f"there are {len(bars):,} bars, and the limit is {MOST_BARS:,}")
    centres, radii = np.array([bar.centre for bar in bars]), np.array([bar.diameter / 2 for bar in bars])
    about_centroid = np.column_stack([centres.real, centres.imag]) - outline.centroid
    clearance = np.concatenate([outline.clearance(about_centroid[rows]) for rows in blocks(len(bars))])
    outside, twice, clashing = "not wholly inside the concrete", "in the same place as another", "overlapping another"
    faults = dict.fromkeys(np.flatnonzero(clearance < radii * (1 + _TOUCHING)).tolist(), outside)
    kept, near = np.zeros(len(bars), dtype=bool), []
    for own in np.argsort(radii.round(6), kind="stable").tolist():
        if own in faults:
            continue
        apart = np.where(kept, np.abs(centres - centres[own]) / (radii + radii[own]), np.inf)
        if apart.min() < 1 - _ROUNDING:
            faults[own] = twice if apart.min() < _SAME_PLACE else clashing
            continue
        kept[own] = True
        near += [(own, other) for other in np.flatnonzero(apart < 1 + 2 * _ROUNDING).tolist()]
    for fault in (outside, twice, clashing):
        if places := [where(bars[own].centre) for own in sorted(faults) if faults[own] == fault]:
            draft.not_carried.append(f"{counted(len(places), 'bar')} {fault}, at {some(places, 6)}.")
    if not kept.any():
        raise InputError("no bar lies inside the concrete")
    parted = _parted(centres, radii, near)
    if moved := int((parted != centres).sum()):
        draft.assumed.append(f"{moved} bars overlap by under {_ROUNDING:.0%} of their size, and are moved to touch.")
    return [bars[own]._replace(centre=complex(parted[own])) for own in np.flatnonzero(kept).tolist()]


def _parted(centres: Points, radii: Array, near: Sequence[tuple[int, int]]) -> Points:
    centres = centres.copy()
    first, second = np.array(near, dtype=np.intp).reshape(-1, 2).T
    for _ in range(200):
        line, reach = centres[second] - centres[first], radii[first] + radii[second]
        overlap = reach - np.abs(line)
        if not (overlap > _TOUCHING * reach).any():
            break
        push = np.where(overlap > _TOUCHING * reach, overlap / 2, 0) * line / np.abs(line)
        np.add.at(centres, second, push)
        np.subtract.at(centres, first, push)
    return centres


def outline_of(section: dict[str, Any]) -> Outline:
    """In the section's own unit, which is "in" or "mm"."""
    same = {key: re.sub(r"\bin$", "mm", own) if isinstance(own, str) else own for key, own in section.items()}
    try:
        return read_outline(Node(same, "section"))
    except InputError as error:
        raise unusable(error) from None


def unusable(error: InputError) -> InputError:
    return InputError(f"this does not make a column that can be checked ({error.key}: {error.problem})")


def prove(draft: Draft) -> None:
    """Reads the very text that would be written."""
    with TemporaryDirectory() as folder:
        (path := Path(folder) / "draft.toml").write_text(draft.text(""), encoding="utf-8")
        try:
            load(path)
        except InputError as error:
            raise unusable(error) from None

"""The member analysis beside OpenSeesPy on the eight reference columns, each from bare numbers to the peak load.

pip install ".[benchmark]"
python benchmarks/member.py [--search]

`--search` looks again for the cheapest meshes that keep OpenSees within each tolerance of the references.
"""

import itertools
import os
import sys
from collections.abc import Iterable
from functools import partial
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import opensees_column as opensees
from opensees_column import Mesh
from peers import medians
from reference_members import REFERENCES, Reference, member_of, model_of, peak

from colcheck.core import analyse_members

EQUAL, LOOSE = 0.001, 0.005
"""Tolerances. colcheck is within the first on every column."""
BATCH = 100
KINDS = {
    "uniaxial": {name: column for name, column in REFERENCES.items() if not any(column.ex)},
    "biaxial": {name: column for name, column in REFERENCES.items() if any(column.ex)},
}
MESHES = {
    ("uniaxial", EQUAL): Mesh("forceBeamColumn", "Lobatto", 3, 32, 24, 40, 16, 0.3),
    ("uniaxial", LOOSE): Mesh("forceBeamColumn", "Lobatto", 3, 10, 12, 14, 8, 0.3),
    ("biaxial", EQUAL): Mesh("dispBeamColumn", "Legendre", 2, 24, 12, 10, 32, 0.3),
    ("biaxial", LOOSE): Mesh("dispBeamColumn", "Legendre", 2, 10, 6, 4, 8, 0.3),
}
"""The cheapest that `search` finds."""
ELEMENTS = [("dispBeamColumn", "Legendre", 2), ("dispBeamColumn", "Lobatto", 3), ("forceBeamColumn", "Lobatto", 3)]
GRIDS = {
    EQUAL: ((8, 12, 16, 24, 32), (6, 8, 12, 16, 24), (4, 6, 10, 20, 40), (16, 32), (0.3, 0.03)),
    LOOSE: ((4, 6, 8, 10, 12, 16), (4, 5, 6, 8, 12, 16), (2, 3, 4, 6, 10, 14, 20), (8, 16), (0.3, 0.03)),
}
TARGETS = {"uniaxial": 1, "biaxial": 10}


def search() -> None:
    """The cheapest mesh for each kind of column and each tolerance."""
    for kind, tolerance in MESHES:
        columns, accurate = KINDS[kind].values(), list[Mesh]()
        for element, *rest in itertools.product(ELEMENTS, *GRIDS[tolerance]):
            mesh = Mesh(*element, *rest)
            if not any(is_finer(mesh, other) for other in accurate) and all(
                abs(opensees.peak(column, mesh) / column.kN - 1) <= tolerance for column in columns
            ):
                accurate.append(mesh)
        seconds = medians(*(partial(peaks, columns, mesh) for mesh in accurate), repeats=5)
        for own, mesh in sorted(zip(seconds, accurate, strict=True))[:4]:
            print(f"{kind}, within {100 * tolerance} %: {1e3 * own / len(columns):.1f} ms with {mesh}")


def is_finer(mesh: Mesh, other: Mesh) -> bool:
    """Then it cannot be cheaper."""
    sizes = zip(mesh[3:7], other[3:7], strict=True)
    return mesh[:3] == other[:3] and mesh.tolerance <= other.tolerance and all(a >= b for a, b in sizes)


def peaks(columns: Iterable[Reference], mesh: Mesh) -> list[float]:
    return [opensees.peak(column, mesh) for column in columns]


def race() -> None:
    for kind, columns in KINDS.items():
        print(f"{kind}: the target at equal accuracy is {TARGETS[kind]} times as fast")
        for name, column in columns.items():
            peers = [partial(opensees.peak, column, MESHES[kind, tolerance]) for tolerance in GRIDS]
            error, *errors = (kN / column.kN - 1 for kN in (peak(column)[0], *(run() for run in peers)))
            ours, *theirs = medians(partial(peak, column), *peers, repeats=31)
            print(f"  {name}: colcheck {100 * error:+.2f} % in {1e3 * ours:.1f} ms")
            for tolerance, other, seconds in zip(GRIDS, errors, theirs, strict=True):
                print(
                    f"      OpenSees within {100 * tolerance} %: {100 * other:+.2f} % in {1e3 * seconds:.1f} ms; "
                    f"colcheck is {seconds / ours:.2f} times as fast"
                )
                if not (abs(error) <= EQUAL and abs(other) <= tolerance):
                    sys.exit("an answer is not within its tolerance")


def batches() -> None:
    """The biaxial columns' sections, with random lengths and end moments."""
    rng = np.random.default_rng(1)
    for name, column in KINDS["biaxial"].items():
        drawn = rng.uniform([3000, -100, -100, -200, -200], [9000, 100, 100, 200, 200], (BATCH, 5)).tolist()
        members = [member_of(column._replace(length=row[0], ex=row[1:3], ey=row[3:])) for row in drawn]
        (seconds,) = medians(partial(analyse_members, model_of(column), members), repeats=7)
        print(f"{BATCH} members with the section of {name}: {1e3 * seconds / BATCH:.1f} ms each")


def main() -> None:
    opensees.ops.logFile(os.devnull, "-noEcho")
    if sys.argv[1:] == ["--search"]:
        search()
    else:
        race()
        batches()


if __name__ == "__main__":
    main()

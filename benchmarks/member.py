"""The member analysis beside OpenSeesPy on the eight reference columns, each from bare numbers to the peak load.

pip install ".[benchmark]"
python benchmarks/member.py [--search]

`--search` looks again for the cheapest meshes that keep OpenSees within 0.5 % of the references.
"""

import itertools
import os
import sys
from functools import partial
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import opensees_column as opensees
from opensees_column import Mesh
from peers import medians
from reference_members import REFERENCES, Reference, member_of, model_of, peak

from colcheck.core import analyse_members

TOLERANCE = 0.005
BATCH = 100
KINDS = {
    "uniaxial": {name: column for name, column in REFERENCES.items() if not any(column.ex)},
    "biaxial": {name: column for name, column in REFERENCES.items() if any(column.ex)},
}
MESHES = {
    "uniaxial": Mesh("forceBeamColumn", "Lobatto", 3, 16, 12, 20, 20, 1e-2),
    "biaxial": Mesh("forceBeamColumn", "Lobatto", 3, 16, 12, 20, 20, 1e-2),
}
TARGETS = {"uniaxial": 1, "biaxial": 10}


def is_accurate(column: Reference, mesh: Mesh) -> bool:
    return abs(opensees.peak(column, mesh) / column.kN - 1) <= TOLERANCE


def search() -> None:
    """The cheapest mesh for each kind of column."""
    elements = [("dispBeamColumn", "Legendre", 2), ("dispBeamColumn", "Lobatto", 3), ("forceBeamColumn", "Lobatto", 3)]
    grid = itertools.product(elements, (2, 4, 6, 8, 12, 16), (4, 5, 6, 8, 12), (2, 3, 4, 6, 10), (8, 24), (0.3, 0.03))
    meshes = [Mesh(*element, *rest) for element, *rest in grid]
    for kind, columns in KINDS.items():
        seconds: dict[Mesh, float] = {}
        for mesh in meshes:
            # A mesh that is finer in every way than one that will do cannot be cheaper.
            finer = (mesh[:3] == other[:3] and np.all(np.array(mesh[3:6]) >= other[3:6]) for other in seconds)
            if any(finer) and not any(mesh[:6] == other[:6] for other in seconds):
                continue
            if all(is_accurate(column, mesh) for column in columns.values()):
                seconds[mesh] = 0.0
        for mesh in seconds:
            seconds[mesh] = sum(medians(*(partial(opensees.peak, own, mesh) for own in columns.values()), repeats=3))
        for mesh in sorted(seconds, key=seconds.__getitem__)[:4]:
            print(f"{kind}: {1e3 * seconds[mesh] / len(columns):.1f} ms with {mesh}")


def race() -> None:
    for kind, columns in KINDS.items():
        print(f"{kind}, {MESHES[kind]}; target {TARGETS[kind]} times as fast")
        for name, column in columns.items():
            runs = partial(peak, column), partial(opensees.peak, column, MESHES[kind])
            errors = runs[0]()[0] / column.kN - 1, runs[1]() / column.kN - 1
            ours, theirs = medians(*runs, repeats=31)
            print(
                f"  {name}: colcheck {100 * errors[0]:+.2f} % in {1e3 * ours:.1f} ms, "
                f"OpenSees {100 * errors[1]:+.2f} % in {1e3 * theirs:.1f} ms: {theirs / ours:.1f} times as fast"
            )
            if not all(abs(error) <= TOLERANCE for error in errors):
                sys.exit("an answer is not within the tolerance")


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

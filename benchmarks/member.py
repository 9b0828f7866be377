"""The member analysis beside OpenSeesPy on the eight reference columns, each from bare numbers to the peak load.

pip install ".[benchmark]"
python benchmarks/member.py [--search]

`--search` looks again for the cheapest meshes that keep OpenSees within 0.5 % of the references.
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

TOLERANCE = 0.005
BATCH = 100
KINDS = {
    "uniaxial": {name: column for name, column in REFERENCES.items() if not any(column.ex)},
    "biaxial": {name: column for name, column in REFERENCES.items() if any(column.ex)},
}
MESHES = {
    "uniaxial": Mesh("forceBeamColumn", "Lobatto", 3, 10, 12, 14, 8, 0.3),
    "biaxial": Mesh("dispBeamColumn", "Legendre", 2, 10, 6, 4, 8, 0.3),
}
"""The cheapest that `search` finds."""
UNTUNED = Mesh("forceBeamColumn", "Lobatto", 3, 16, 12, 20, 20, 1e-2)
"""For comparison only: 16 force-based elements, as in the coarser of the runs behind the references."""
GRID = (
    [("dispBeamColumn", "Legendre", 2), ("dispBeamColumn", "Lobatto", 3), ("forceBeamColumn", "Lobatto", 3)],
    (4, 6, 8, 10, 12, 16),
    (4, 5, 6, 8, 12, 16),
    (2, 3, 4, 6, 10, 14, 20),
    (8, 16),
    (0.3, 0.03),
)
TARGETS = {"uniaxial": 1, "biaxial": 10}


def is_accurate(column: Reference, mesh: Mesh) -> bool:
    return abs(opensees.peak(column, mesh) / column.kN - 1) <= TOLERANCE


def search() -> None:
    """The cheapest mesh for each kind of column."""
    meshes = [Mesh(*element, *rest) for element, *rest in itertools.product(*GRID)]
    for kind, columns in KINDS.items():
        accurate: list[Mesh] = []
        for mesh in meshes:
            if not any(is_finer(mesh, other) for other in accurate) and all(
                is_accurate(column, mesh) for column in columns.values()
            ):
                accurate.append(mesh)
        seconds = medians(*(partial(peaks, columns.values(), mesh) for mesh in accurate), repeats=5)
        for own, mesh in sorted(zip(seconds, accurate, strict=True))[:4]:
            print(f"{kind}: {1e3 * own / len(columns):.1f} ms with {mesh}")


def is_finer(mesh: Mesh, other: Mesh) -> bool:
    """Then it cannot be cheaper."""
    sizes = zip(mesh[3:7], other[3:7], strict=True)
    return mesh[:3] == other[:3] and mesh.tolerance <= other.tolerance and all(a >= b for a, b in sizes)


def peaks(columns: Iterable[Reference], mesh: Mesh) -> list[float]:
    return [opensees.peak(column, mesh) for column in columns]


def race() -> None:
    print(f"untuned: {UNTUNED}")
    for kind, columns in KINDS.items():
        print(f"{kind}, cheapest: {MESHES[kind]}; target {TARGETS[kind]} times as fast")
        for name, column in columns.items():
            peers = [partial(opensees.peak, column, mesh) for mesh in (MESHES[kind], UNTUNED)]
            errors = [kN / column.kN - 1 for kN in (peak(column)[0], *(run() for run in peers))]
            ours, *theirs = medians(partial(peak, column), *peers, repeats=31)
            print(f"  {name}: colcheck {100 * errors[0]:+.2f} % in {1e3 * ours:.1f} ms")
            for mesh, error, seconds in zip(("cheapest", "untuned"), errors[1:], theirs, strict=True):
                print(
                    f"      OpenSees, {mesh}, {100 * error:+.2f} % in {1e3 * seconds:.1f} ms: "
                    f"colcheck is {seconds / ours:.2f} times as fast"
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

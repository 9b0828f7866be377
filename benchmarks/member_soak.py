"""Random members on awkward sections, each followed to failure twice. No solve may fail.

python benchmarks/member_soak.py [SECTIONS [PROCESSES]]
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from random_members import soak_members

from colcheck.core import Array, SolveError, analyse_members

STRIDES = (0.25, 0.0625)


def changes(seed: int) -> Array:
    """For each member, the load at the usual stride over that at the finer one, less 1. NaN if a solve fails."""
    model, members = soak_members(seed)
    try:
        usual, finer = ([path.load_factor for path in analyse_members(model, members, stride)] for stride in STRIDES)
    except SolveError as error:
        print(f"section {seed}: {error}")
        return np.full(len(members), np.nan)
    return np.divide(usual, finer) - 1


def main() -> None:
    sections = int(sys.argv[1]) if sys.argv[1:] else 1000
    with ProcessPoolExecutor(int(sys.argv[2]) if sys.argv[2:] else None) as pool:
        found = np.array(list(pool.map(changes, range(sections))))
    failed = int(np.isnan(found[:, 0]).sum())
    print(f"{found.size} members on {sections} sections; a solve failed on {failed} sections")
    print(f"against a stride four times finer, {(np.abs(found) > 1e-3).sum()} loads differ by more than 0.1 %")
    for word, place in (("highest", np.nanargmax(found)), ("lowest", np.nanargmin(found))):
        seed, member = np.unravel_index(place, found.shape)
        print(f"{word}: {100 * found[seed, member]:+.3f} % (section {seed}, member {member})")
    sys.exit(bool(failed))


if __name__ == "__main__":
    main()

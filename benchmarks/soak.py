"""A million random loads on hundreds of awkward sections. No solve may fail.

python benchmarks/soak.py [SECTIONS]
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from brute_force import brute_forces, mismatch, random_loads, random_model, with_phi

LOADS = 2000
SAMPLED = 10


def errors(seed: int) -> tuple[float, float, float]:
    """The worst misclosure along the ray, the worst at a given N, and the worst gap to the brute-force integrator."""
    model, tiles = random_model(seed)
    resistance, rng = with_phi(model), np.random.default_rng(seed)
    loads = random_loads(rng, model, LOADS)
    # A tenth of the loads lie exactly where phi has its kinks.
    for row in range(0, LOADS, 10):
        state = model.at_tension_strain(resistance.kinks[row // 10 % 2], rng.uniform(0, 2 * np.pi))
        loads[:, row] = state.N, state.Mx, state.My
    ray = resistance.along_ray(*loads)
    states = [resistance.state(ray.surface, row) for row in range(1, SAMPLED + 1)]
    brute = np.array([brute_forces(model, tiles, state.angle, state.depth) for state in states]).T

    N, directions = rng.uniform(*resistance.axial_limits, 100), rng.normal(size=(2, 100))
    found = resistance.moment_at(N, *directions)
    wanted = np.vstack([N, directions * found.moment / np.hypot(*directions)])
    return (
        mismatch(model, ray.surface.design * ray.uncapped, loads).max(),
        mismatch(model, found.design, wanted).max(),
        mismatch(model, brute, ray.surface.nominal[:, 1 : SAMPLED + 1]).max(),
    )


def main() -> None:
    sections = int(sys.argv[1]) if sys.argv[1:] else 504
    with ProcessPoolExecutor() as pool:
        along_ray, at_force, brute = np.max(list(pool.map(errors, range(sections))), axis=0)
    print(f"{sections * LOADS} loads on {sections} sections, and {sections * 100} moment resistances: no solve failed")
    print(f"worst misclosure {along_ray:.1e} along the ray, {at_force:.1e} at a given N")
    print(f"worst of {sections * SAMPLED} against the brute-force integrator: {100 * brute:.4f} %")
    sys.exit(bool(max(along_ray, at_force) > 1e-6 or brute > 1e-3))


if __name__ == "__main__":
    main()

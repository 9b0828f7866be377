"""A million random loads on hundreds of awkward sections. No solve may fail.

python benchmarks/soak.py [SECTIONS]
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from brute_force import brute_forces, mismatch, random_loads, random_model, with_phi

from colcheck.core import Array, Resistance
from colcheck.core.bounds import can_be_bounded, ray_bounds

LOADS = 2000
SAMPLED = 10


def share_of_bounds(resistance: Resistance, loads: Array, utilisation: Array) -> float:
    """0 in the middle of the bounds, and 1 at either end."""
    if not can_be_bounded(resistance):
        return 0.0
    low, high = ray_bounds(resistance, loads)
    low, high, found = np.log(np.array([low, high, utilisation])[:, np.isfinite(high) & (low > 0)])
    return float(np.abs((2 * found - low - high) / (high - low)).max())


def errors(seed: int) -> tuple[float, float, float, float]:
    """Worst misclosures along the ray and at a given N, gap to the brute-force integrator, and share of the bounds."""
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
        share_of_bounds(resistance, loads, ray.utilisation),
    )


def main() -> None:
    sections = int(sys.argv[1]) if sys.argv[1:] else 504
    with ProcessPoolExecutor() as pool:
        along_ray, at_force, brute, bounds = np.max(list(pool.map(errors, range(sections))), axis=0)
    print(f"{sections * LOADS} loads on {sections} sections, and {sections * 100} moment resistances: no solve failed")
    print(f"worst misclosure {along_ray:.1e} along the ray, {at_force:.1e} at a given N")
    print(f"worst of {sections * SAMPLED} against the brute-force integrator: {100 * brute:.4f} %")
    print(f"the bounds that spare a solve: at most {bounds:.0%} of the way from their middle to either end")
    sys.exit(bool(max(along_ray, at_force) > 1e-6 or brute > 1e-3 or bounds > 1))


if __name__ == "__main__":
    main()

"""colcheck beside structuralcodes and concreteproperties, on one section, with a check that the answers agree.

pip install ".[benchmark]"
python benchmarks/peers.py
"""

import math
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import tomli_w

import colcheck

N, MX, MY = 2000e3, 300e6, 150e6
BARS = [(x, y) for x in np.linspace(-140, 140, 4) for y in np.linspace(-240, 240, 4) if abs(x) == 140 or abs(y) == 240]
SPEC: dict[str, Any] = {
    "section": {"shape": "rectangle", "b": "400 mm", "h": "600 mm"},
    "concrete": {"fc": "30 MPa"},
    "steel": {"fy": "500 MPa"},
    "bars": {"size": "25 mm", "nx": 4, "ny": 4, "edge": "60 mm"},
    "options": {"section_only": True, "displaced_concrete": "ignore"},
}
LOAD = {"N": "2000 kN", "Mx": "300 kN*m", "My": "150 kN*m"}
BATCH = 200_000


def medians(*runs: Callable[[], object], repeats: int) -> list[float]:
    """Seconds for each run. They take turns, so that a busy spell on the machine slows all alike."""
    times: list[list[float]] = [[] for _ in runs]
    for _ in range(repeats):
        for own, run in zip(times, runs, strict=True):
            start = time.perf_counter()
            run()
            own.append(time.perf_counter() - start)
    return [statistics.median(own) for own in times]


def parallel_moment(moments_at: Callable[[float], tuple[float, float]]) -> float:
    """The peers take the neutral axis's angle, so a true biaxial check has to search for it."""
    from scipy.optimize import brentq

    seen = {}

    def skew(angle: float) -> float:
        seen[angle] = about_x, about_y = moments_at(angle)
        return math.atan2(abs(about_y), abs(about_x)) - math.atan2(MY, MX)

    return math.hypot(*seen[brentq(skew, 0.01, math.pi / 2 - 0.01, xtol=1e-6)])


def structuralcodes_check(integrator: str) -> Callable[[], float]:
    from structuralcodes.geometry import RectangularGeometry, add_reinforcement
    from structuralcodes.materials.concrete import ConcreteEC2_2004
    from structuralcodes.materials.reinforcement import ReinforcementEC2_2004
    from structuralcodes.sections import GenericSection

    steel = ReinforcementEC2_2004(fyk=500, Es=200000, ftk=500, epsuk=0.075)
    geometry = RectangularGeometry(400, 600, ConcreteEC2_2004(fck=30))
    for place in BARS:
        geometry = add_reinforcement(geometry, place, 25, steel)
    calculator = GenericSection(geometry, integrator=integrator).section_calculator

    def moments_at(angle: float) -> tuple[float, float]:
        result = calculator.calculate_bending_strength(theta=angle, n=-N)
        return result.m_y, result.m_z

    return lambda: parallel_moment(moments_at)


def concreteproperties_check() -> Callable[[], float]:
    from concreteproperties import stress_strain_profile as laws
    from concreteproperties.concrete_section import ConcreteSection
    from concreteproperties.material import Concrete, SteelBar
    from concreteproperties.pre import add_bar
    from sectionproperties.pre.library import rectangular_section

    block = laws.RectangularStressBlock(30, alpha=0.85, gamma=0.85 - 0.05 * 2 / 7, ultimate_strain=0.003)
    concrete = Concrete("C30", 2.4e-6, laws.ConcreteLinear(30e3), "grey", block, 3.0)
    steel = SteelBar("B500", 7.85e-6, laws.SteelElasticPlastic(500, 200e3, 0.3), "black")
    geometry = rectangular_section(d=600, b=400, material=concrete)
    for x, y in BARS:
        geometry = add_bar(geometry, math.pi * 25**2 / 4, steel, x + 200, y + 300)
    section = ConcreteSection(geometry)

    def moments_at(angle: float) -> tuple[float, float]:
        result = section.ultimate_bending_capacity(theta=angle, n=N)
        return result.m_x, result.m_y

    return lambda: parallel_moment(moments_at)


def our_moments() -> tuple[float, float]:
    """At the same N: by EN 1992's parabola, and nominal by ACI's block with displaced concrete deducted."""
    from colcheck.core import Resistance

    parabola = colcheck.check(colcheck.column(**SPEC, loads=[LOAD]), "en1992")[0].applied.resistance
    block = colcheck.check(colcheck.column(**SPEC | {"options": {}}, loads=[LOAD]), "aci318-19")[0].applied.model
    return parabola.moment_at(N, MX, MY).moment[0], Resistance(block).moment_at(N, MX, MY).moment[0]


def command(*arguments: str) -> Callable[[], object]:
    def run() -> None:
        finished = subprocess.run([sys.executable, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        if finished.returncode > 1 or b"Traceback" in finished.stderr:
            sys.exit(finished.stderr.decode())

    return run


def main() -> None:
    warnings.simplefilter("ignore")
    parabola, block = our_moments()
    fibre = structuralcodes_check("fiber")
    peers = {
        "structuralcodes, fibre": (fibre, parabola, 0.01),
        "structuralcodes, marin": (structuralcodes_check("marin"), parabola, 0.001),
        "concreteproperties": (concreteproperties_check(), block, 0.001),
    }
    for name, (check, ours, tolerance) in peers.items():
        theirs, (seconds,) = check(), medians(check, repeats=9)
        print(f"{name}: {1e3 * seconds:.0f} ms a check; {theirs / 1e6:.2f} kN m against our {ours / 1e6:.2f}")
        if abs(theirs / ours - 1) > tolerance:
            sys.exit("the answers do not agree")

    def race(name: str, run: Callable[[], object], loads: int, target: int, repeats: int) -> None:
        theirs, ours = medians(lambda: [fibre() for _ in range(5)], run, repeats=repeats)
        each = ours / loads
        print(f"colcheck, {name}: {1e6 * each:.1f} us a load, {theirs / 5 / each:.0f} times as fast (target {target})")

    def new_sections() -> None:
        for step in range(50):
            section = {**SPEC["section"], "h": f"{600 + step} mm"}
            colcheck.check(colcheck.column(**SPEC | {"section": section}, loads=[LOAD]), "en1992")

    forces = np.random.default_rng(1).uniform([-500, -400, -200], [5000, 400, 200], (BATCH, 3))
    batch = colcheck.column(
        **SPEC, loads=colcheck.Loads.of(forces[:, 0] * 1e3, Mx=forces[:, 1] * 1e6, My=forces[:, 2] * 1e6)
    )
    race("batch through the API", lambda: colcheck.check(batch, "en1992"), BATCH, 5000, 5)
    race("one load on a new section", new_sections, 50, 15, 21)
    with tempfile.TemporaryDirectory() as folder:
        column, table, out, example = (str(Path(folder, name)) for name in ("c.toml", "loads.csv", "out.csv", "e.toml"))
        Path(column).write_text(tomli_w.dumps(SPEC | {"codes": ["en1992"]}))
        header = "name,N [kN],Mx [kN*m],My [kN*m]"
        np.savetxt(table, np.column_stack([np.arange(BATCH), forces]), "U%d,%.3f,%.3f,%.3f", header=header, comments="")
        race(
            "whole command on a CSV",
            command("-m", "colcheck", "check", column, "--loads", table, "-o", out),
            BATCH,
            2000,
            5,
        )
        command("-m", "colcheck", "init", example)()
        ours, theirs = medians(
            command("-m", "colcheck", "check", example), command("-c", "import structuralcodes"), repeats=15
        )
    print(f"colcheck check, one column under five codes: {ours:.2f} s; import structuralcodes: {theirs:.2f} s")


if __name__ == "__main__":
    main()

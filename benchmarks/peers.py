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


def median_seconds(run: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        run()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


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
    peers = {
        "structuralcodes, fibre": (structuralcodes_check("fiber"), parabola, 0.01),
        "structuralcodes, marin": (structuralcodes_check("marin"), parabola, 0.001),
        "concreteproperties": (concreteproperties_check(), block, 0.001),
    }
    seconds = {}
    for name, (check, ours, tolerance) in peers.items():
        theirs, seconds[name] = check(), median_seconds(check, 9)
        print(f"{name}: {1e3 * seconds[name]:.1f} ms a check; {theirs / 1e6:.2f} kN m against our {ours / 1e6:.2f}")
        if abs(theirs / ours - 1) > tolerance:
            sys.exit("the answers do not agree")
    fibre = seconds["structuralcodes, fibre"]

    def report(name: str, each: float, target: int) -> None:
        print(
            f"colcheck, {name}: {1e6 * each:.1f} us a load, {fibre / each:.0f} times the fibre check (target {target})"
        )

    forces = np.random.default_rng(1).uniform([-500, -400, -200], [5000, 400, 200], (BATCH, 3))
    batch = colcheck.column(
        **SPEC, loads=colcheck.Loads.of(forces[:, 0] * 1e3, Mx=forces[:, 1] * 1e6, My=forces[:, 2] * 1e6)
    )
    report(
        "batch through the API", median_seconds(lambda: colcheck.check(batch, "en1992")[0].utilisation, 3) / BATCH, 5000
    )
    one = median_seconds(lambda: colcheck.check(colcheck.column(**SPEC, loads=[LOAD]), "en1992")[0].utilisation, 51)
    report("one load on a new section", one, 15)
    with tempfile.TemporaryDirectory() as folder:
        column, table, out, example = (
            str(Path(folder, name)) for name in ("c.toml", "loads.csv", "out.csv", "example.toml")
        )
        Path(column).write_text(tomli_w.dumps(SPEC | {"codes": ["en1992"]}))
        header = "name,N [kN],Mx [kN*m],My [kN*m]"
        np.savetxt(table, np.column_stack([np.arange(BATCH), forces]), "U%d,%.3f,%.3f,%.3f", header=header, comments="")
        report(
            "whole command on a CSV",
            median_seconds(command("-m", "colcheck", "check", column, "--loads", table, "-o", out), 3) / BATCH,
            2000,
        )
        command("-m", "colcheck", "init", example)()
        start = median_seconds(command("-m", "colcheck", "check", example), 9)
    imported = median_seconds(command("-c", "import structuralcodes"), 9)
    print(f"colcheck check, one column under five codes: {start:.2f} s; import structuralcodes: {imported:.2f} s")


if __name__ == "__main__":
    main()

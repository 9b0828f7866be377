"""A reference column in OpenSeesPy, as cheaply as it can be modelled."""

import math
from typing import NamedTuple

import numpy as np
import openseespy.opensees as ops
from reference_members import ES, LAST_STRAIN, SARGIN_PEAK, Reference

GAUSS = {count: np.array(np.polynomial.legendre.leggauss(count)).T.tolist() for count in range(2, 25)}


class Mesh(NamedTuple):
    """`points` are an element's sections, and `fibres` the Gauss points across a side.

    `steps` are those to a deflection that would about crush the concrete, and `pieces` those of the concrete's law.
    """

    element: str
    rule: str
    points: int
    elements: int
    fibres: int
    steps: int
    pieces: int
    tolerance: float


def concrete_stress(column: Reference, strain: np.ndarray) -> np.ndarray:
    strain = (strain / (1 + column.creep)).clip(0, LAST_STRAIN)
    if not column.Ec:
        return column.fc * (1 - (1 - np.minimum(strain / 0.002, 1)) ** 2)
    k, v = 1.05 * column.Ec * SARGIN_PEAK / column.fc, strain / SARGIN_PEAK
    return column.fc * v * (k - v) / (1 + (k - 2) * v)


def define_section(column: Reference, mesh: Mesh, biaxial: bool) -> None:
    """A bar is one fibre, of steel less concrete. In a plane, the bars of one row are one fibre."""
    curved = (LAST_STRAIN if column.Ec else 0.002) * (1 + column.creep)
    strains = np.array([-1, -1e-9, *np.linspace(0, curved, mesh.pieces + 1)[1:], 1])
    with_yield = np.union1d(strains, [-column.fy / ES, column.fy / ES])
    bar = (ES * with_yield).clip(-column.fy, column.fy) - concrete_stress(column, with_yield)
    for tag, (x, y) in enumerate([(strains, concrete_stress(column, strains)), (with_yield, bar)], 1):
        ops.uniaxialMaterial(
            "ElasticMultiLinear", tag, "-strain", *(-x[::-1]).tolist(), "-stress", *(-y[::-1]).tolist()
        )
    ops.section("Fiber", 1, "-noCentroid", *(("-GJ", 1e14) if biaxial else ()))
    for y, depth in GAUSS[mesh.fibres]:
        if not column.b:
            radius, angle = column.h / 2, y * math.pi / 2
            ops.fiber(radius * math.sin(angle), 0.0, math.pi * depth * (radius * math.cos(angle)) ** 2, 1)
            continue
        for x, width in GAUSS[mesh.fibres] if biaxial else [(0.0, 2.0)]:
            ops.fiber(y * column.h / 2, x * column.b / 2, width * depth * column.b * column.h / 4, 1)
    bars: dict[tuple[float, float], float] = {}
    for x, y, area in column.bars:
        place = (round(y, 6), x * biaxial)
        bars[place] = bars.get(place, 0) + area
    for (y, x), area in bars.items():
        ops.fiber(float(y), float(x), area, 2)


def define_member(column: Reference, mesh: Mesh, biaxial: bool) -> None:
    """Along the first axis, under 1 kN. A bow is in the nodes, so it needs several elements."""
    top, length, N = mesh.elements, column.length, 1e3
    for node in range(top + 1):
        ops.node(node, length * node / top, -column.bow * math.sin(math.pi * node / top), *[0.0] * biaxial)
    ops.geomTransf("Corotational", 1, *[0.0, 0.0, 1.0] * biaxial)
    ops.beamIntegration(mesh.rule, 1, 1, mesh.points)
    for node in range(top):
        ops.element(mesh.element, node, node, node + 1, 1, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    (ey_top, ey_bottom), (ex_top, ex_bottom) = column.ey, column.ex
    if biaxial:
        ops.fix(0, 1, 1, 1, 1, 0, 0)
        ops.fix(top, 0, 1, 1, 0, 0, 0)
        ops.load(top, -N, 0.0, 0.0, 0.0, -N * ex_top, N * ey_top)
        ops.load(0, 0.0, 0.0, 0.0, 0.0, N * ex_bottom, -N * ey_bottom)
    elif column.cantilever:
        ops.fix(0, 1, 1, 1)
        ops.load(top, -N, N * (ey_bottom - ey_top) / length, N * ey_top)
    else:
        ops.fix(0, 1, 1, 0)
        ops.fix(top, 0, 1, 0)
        ops.load(top, -N, 0.0, N * ey_top)
        ops.load(0, 0.0, 0.0, -N * ey_bottom)


def peak(column: Reference, mesh: Mesh) -> float:
    """In kN, interpolated between the steps; NaN if a step does not converge. The top's rotation is controlled."""
    biaxial = any(column.ex)
    ops.wipe()
    ops.model("basic", "-ndm", 2 + biaxial, "-ndf", 3 + 3 * biaxial)
    define_section(column, mesh, biaxial)
    define_member(column, mesh, biaxial)
    last = LAST_STRAIN * (1 + column.creep)
    turn = last / (column.b if biaxial else column.h) * column.length / 2 / mesh.steps
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("RelativeNormDispIncr", mesh.tolerance, 20)
    ops.algorithm("Newton")
    ops.integrator("DisplacementControl", mesh.elements, *((5, -turn) if biaxial else (3, turn)))
    ops.analysis("Static")
    loads, used = [0.0], [0.0]
    while len(loads) < 20 * mesh.steps and ops.analyze(1) == 0:
        loads.append(ops.getTime())
        used.append(greatest_strain(column, mesh, biaxial) / last)
        if used[-1] >= 1 or loads[-1] < loads[-2]:
            return highest(loads, used)
    return math.nan


def greatest_strain(column: Reference, mesh: Mesh, biaxial: bool) -> float:
    planes = (
        ops.sectionDeformation(element, point + 1)
        for element in range(mesh.elements)
        for point in range(element > 0 and mesh.rule == "Lobatto", mesh.points)
    )
    return max(abs(p[1]) * column.h / 2 + (abs(p[2]) * column.b / 2 if biaxial else 0) - p[0] for p in planes)


def highest(loads: list[float], used: list[float]) -> float:
    """On the parabola through the last three steps, up to the strain limit."""
    if len(loads) < 3:
        return math.nan
    (a, b, c), (p, q, r) = used[-3:], loads[-3:]
    slope = (q - p) / (b - a)
    bend = ((r - q) / (c - b) - slope) / (c - a)
    at = min(1, c, (a + b) / 2 - slope / (2 * bend) if bend < 0 else 1)
    return p + (at - a) * (slope + bend * (at - b))

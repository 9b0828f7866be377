"""A thin-slice integrator that shares no code with the kernel, and seeded random sections to try it on."""

import math

import numpy as np

from colcheck.core import (
    Circle,
    GeometryError,
    Model,
    ParabolaRectangle,
    PiecewiseLinear,
    Polygon,
    Resistance,
    Section,
    StrainLimits,
    StressBlock,
)

SHAPES = ["rectangle", "circle", "L", "thin L", "T", "hollow", "one side"]


def random_geometry(rng, shape):
    """The outline, the rectangles (x0, x1, y0, y1) that tile it, and places for bars."""
    b, h = rng.uniform(250, 900, 2)
    edge = rng.uniform(40, 60)
    if shape == "circle":
        angles = np.linspace(0, 2 * math.pi, rng.integers(5, 14), endpoint=False)
        return Circle(b), None, (b / 2 - edge) * np.column_stack([np.sin(angles), np.cos(angles)])
    if shape in ("rectangle", "one side"):
        nx, ny = rng.integers(2, 6, 2)
        xs, ys = np.linspace(edge, b - edge, nx), np.linspace(edge, h - edge, ny)
        places = [(x, y) for x in xs for y in ys if x in xs[[0, -1]] or y in ys[[0, -1]]]
        places = places if shape == "rectangle" else [(x, edge) for x in xs]
        return Polygon([(0, 0), (b, 0), (b, h), (0, h)]), [(0, b, 0, h)], np.array(places)
    b, h = b + 250, h + 250
    t = rng.uniform(100, 130) if shape == "thin L" else rng.uniform(140, 220)
    if shape == "hollow":
        outline = Polygon([(0, 0), (b, 0), (b, h), (0, h)], [[(t, t), (b - t, t), (b - t, h - t), (t, h - t)]])
        tiles = [(0, b, 0, t), (0, b, h - t, h), (0, t, t, h - t), (b - t, b, t, h - t)]
    elif shape == "T":
        left, right = (b - t) / 2, (b + t) / 2
        outline = Polygon([(0, 0), (b, 0), (b, t), (right, t), (right, h), (left, h), (left, t), (0, t)])
        tiles = [(0, b, 0, t), (left, right, t, h)]
    else:
        outline = Polygon([(0, 0), (b, 0), (b, t), (t, t), (t, h), (0, h)])
        tiles = [(0, b, 0, t), (0, t, t, h)]
    places = [(x, y) for x0, x1, y0, y1 in tiles for x, y in ((x0 + edge, y0 + edge), (x1 - edge, y1 - edge))]
    return outline, tiles, np.array(places)


def random_model(seed):
    """A model with 0.2 to 8 % of steel, and the tiles of its outline."""
    rng = np.random.default_rng(seed)
    while True:
        outline, tiles, places = random_geometry(rng, SHAPES[seed % len(SHAPES)])
        area = outline.area * math.exp(rng.uniform(math.log(0.002), math.log(0.08))) / len(places)
        try:
            section = Section(outline, np.column_stack([places, np.full(len(places), area)])).validate()
            break
        except GeometryError:
            continue
    fc, fy = rng.uniform(10, 50), rng.uniform(220, 550)
    steel = PiecewiseLinear.elastic_plastic(fy, 2e5)
    rounded = PiecewiseLinear((-0.002 - fy / 2e5, -4e-6 * fy, 4e-6 * fy, 0.0035), (-fy, -0.8 * fy, 0.8 * fy, 0.9 * fy))
    materials = [
        (StressBlock(fc, rng.uniform(0.65, 0.9)), steel, StrainLimits(0.003)),
        (ParabolaRectangle(fc, 0.002), steel, StrainLimits(0.0035, 0.002, 0.01)),
        (ParabolaRectangle(fc, 0.002), steel, StrainLimits(0.0035, 0.002)),
        (ParabolaRectangle(fc, 0.0024, 1.45), steel, StrainLimits(0.0027, 0.0024)),
        (ParabolaRectangle(fc, 0.0011), rounded, StrainLimits(0.0035)),
        (PiecewiseLinear((0, 0.00175), (0, fc)), steel, StrainLimits(0.0035, 0.00175)),
    ]
    return Model(section, *materials[seed % len(materials)], deduct_displaced=seed % 5 > 0), tiles


def random_loads(rng, model, count):
    """Rows N, Mx, My: ordinary, uniaxial, near both tips, and from nearly nothing to far too much."""
    section, tips = model.section, model.tips[:3]
    loads = rng.normal(size=(3, count)) * tips[0, 1] * np.array([[0.5], [0.1 * section.h], [0.1 * section.b]])
    kind = rng.integers(0, 10, count)
    for row in range(3):
        loads[row, kind == row] = 0
    for tip in range(2):
        near = kind == 3 + tip
        loads[:, near] = tips[:, tip : tip + 1] + loads[:, near] * 10 ** rng.uniform(-9, -0.5, near.sum())
    return loads * np.where(kind == 5, 10 ** rng.uniform(-12, 6, count), 1)


def centred(tiles):
    tiles = np.array(tiles, dtype=float)
    areas = (tiles[:, 1] - tiles[:, 0]) * (tiles[:, 3] - tiles[:, 2])
    x, y = areas @ (tiles[:, [0, 2]] + tiles[:, [1, 3]]) / 2 / areas.sum()
    return tiles - [x, x, y, y]


def chords(model, tiles, towards, levels):
    """Lengths and mid-points of the cuts through the concrete, square to `towards`, at each level."""
    if tiles is None:
        return 2 * np.sqrt((model.section.b / 2) ** 2 - levels**2), np.outer(levels, towards)
    across = np.array([towards[1], -towards[0]]) + 1e-30
    lengths, middles = [], []
    for x0, x1, y0, y1 in tiles:
        at_x = np.sort([(x - levels * towards[0]) / across[0] for x in (x0, x1)], axis=0)
        at_y = np.sort([(y - levels * towards[1]) / across[1] for y in (y0, y1)], axis=0)
        enter, leave = np.maximum(at_x[0], at_y[0]), np.minimum(at_x[1], at_y[1])
        lengths.append(np.maximum(leave - enter, 0))
        middles.append(np.outer(levels, towards) + np.outer((enter + leave) / 2 * (leave > enter), across))
    return np.concatenate(lengths), np.vstack(middles)


def brute_forces(model, tiles, angle, depth, slices=20_000):
    """N, Mx and My with the neutral axis at this angle and depth."""
    section, limits, law = model.section, model.limits, model.concrete
    towards = np.array([math.sin(angle), math.cos(angle)])
    if tiles is None:
        top, height = section.b / 2, section.b
    else:
        tiles = centred(tiles)
        corners = np.array([(x, y) for x0, x1, y0, y1 in tiles for x in (x0, x1) for y in (y0, y1)]) @ towards
        top, height = corners.max(), np.ptp(corners)
    bar_depths = top - section.points @ towards
    curvatures = [limits.concrete / depth] if depth > 0 else []
    if limits.uniform and depth > height:
        curvatures.append(limits.uniform / (depth - (1 - limits.uniform / limits.concrete) * height))
    if limits.steel and depth < bar_depths.max():
        curvatures.append(limits.steel / (bar_depths.max() - depth))
    curvature = min(curvatures)

    def concrete_stress(below_top):
        strain = curvature * (depth - below_top)
        if isinstance(law, StressBlock):
            return law.strength * (below_top < law.depth_ratio * depth)
        if isinstance(law, ParabolaRectangle):
            return law.strength * (1 - (1 - np.clip(strain / law.peak_strain, 0, 1)) ** law.exponent)
        return np.interp(strain, law.strains, law.stresses)

    stresses = np.interp(curvature * (depth - bar_depths), model.steel.strains, model.steel.stresses)
    if model.deduct_displaced:
        across = (np.arange(4000) + 0.5) / 2000 - 1 if isinstance(law, StressBlock) else np.zeros(1)
        widths = np.sqrt(1 - across**2) / np.sqrt(1 - across**2).sum()
        stresses -= concrete_stress(bar_depths[:, None] + section.diameters[:, None] / 2 * across) @ widths
    thickness = min(max(depth, 0), height) / slices
    lengths, middles = chords(model, tiles, towards, top - (np.arange(slices) + 0.5) * thickness)
    forces = np.concatenate([concrete_stress(top - middles @ towards) * lengths * thickness, stresses * section.areas])
    x, y = np.vstack([middles, section.points]).T
    return np.array([forces.sum(), forces @ y, forces @ x])


def mismatch(model, first, second):
    """Distance between two sets of forces, as a share of the second."""
    lever = np.array([1, model.section.h / 4, model.section.b / 4])
    return np.linalg.norm((first.T - second.T) / lever, axis=-1) / np.linalg.norm(second.T / lever, axis=-1)


def with_phi(model):
    """A resistance whose factor rises from 0.65 to 0.9 with the tension strain."""
    return Resistance(model, lambda N, strain: np.interp(strain, (0.002, 0.005), (0.65, 0.9)), kinks=(0.002, 0.005))

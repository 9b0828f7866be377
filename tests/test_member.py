"""The member analysis against closed forms, other programs' figures, and what must hold of any member."""

import math

import numpy as np
import pytest
from attrs import evolve
from random_members import member_model, random_member, soak_members
from reference_members import REFERENCES, member_of, model_of, peak

from colcheck.core import (
    Circle,
    LoadedMember,
    Model,
    PiecewiseLinear,
    Polygon,
    Resistance,
    Sargin,
    Section,
    SolveError,
    Span,
    StrainLimits,
    StressBlock,
    analyse_members,
    moment_curvature,
)
from colcheck.core.equations import Equations
from colcheck.core.response import Response

E, L, FIXED = 30_000, 9000, math.inf
EI = E * 400 * 300**3 / 12
EULER = math.pi**2 * EI / L**2
HELD = Span(0)
WIDE_MODEL, DEEP_MODEL = model_of(REFERENCES["R1"]), model_of(REFERENCES["R6"])


def elastic(outline):
    """The bar is as stiff as the concrete that it displaces, so it changes nothing."""
    law = PiecewiseLinear((-1, 1), (-E, E))
    return Model(Section(outline, [(5, 140, 100)]), law, law, StrainLimits(0.02))


ELASTIC = elastic(Polygon.rectangle(400, 300))


def path_of(model, N, x, y=HELD, creep=0.0, **options):
    return analyse_members(model, [LoadedMember(N, x, y, creep)], **options)[0]


def factors(model, members):
    return np.array([path.load_factor for path in analyse_members(model, members)])


def root(function, low, high):
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if (function(middle) > 0) == (function(low) > 0) else (low, middle)
    return low


@pytest.mark.parametrize("name", REFERENCES)
def test_reference_columns(name):
    assert peak(REFERENCES[name]) == (pytest.approx(REFERENCES[name].kN, rel=0.005), REFERENCES[name].mode)


@pytest.mark.parametrize(
    ("sways", "springs", "k"),
    [
        (False, 0, 1),
        (False, FIXED, 0.5),
        (False, (0, FIXED), math.pi / 4.493409),
        (True, (0, FIXED), 2),
        (True, (FIXED, 0), 2),
        (True, FIXED, 1),
    ],
)
def test_eulers_loads(sways, springs, k):
    path = path_of(ELASTIC, EULER, Span(L, sways=sways, springs=springs))
    assert (path.load_factor, path.mode) == (pytest.approx(1 / k**2, rel=1e-4), "instability")


@pytest.mark.parametrize(
    ("outline", "inertia"),
    [
        (Circle(400), math.pi * 400**4 / 64),
        (Circle(400, 240), math.pi * (400**4 - 240**4) / 64),
        (
            Polygon(Polygon.rectangle(400, 360).rings[0], Polygon.rectangle(240, 200).rings),
            (400 * 360**3 - 240 * 200**3) / 12,
        ),
        # Three squares of side a: 11/12 a^4 about a leg, less a product of a^4/3.
        (Polygon([(0, 0), (400, 0), (400, 200), (200, 200), (200, 400), (0, 400)]), 200**4 * 7 / 12),
    ],
)
def test_eulers_load_of_other_outlines(outline, inertia):
    path = path_of(elastic(outline), math.pi**2 * E * inertia / L**2, Span(L), Span(L))
    assert path.load_factor == pytest.approx(1, rel=1e-4)


def test_creep_softens_an_elastic_member_in_proportion():
    plain = evolve(ELASTIC, section=Section(ELASTIC.section.outline, [(0, 0, 1e-6)]))
    assert path_of(plain, EULER, Span(L), creep=1.5).load_factor == pytest.approx(1 / 2.5, rel=1e-4)


@pytest.mark.parametrize(("top", "bottom"), [(1, 1), (0.2, 5), (10, 0.5)])
def test_the_alignment_charts(top, bottom):
    """Their G is 2 EI/l over the spring when braced, and 6 EI/l over it in sway."""
    product, total = top * bottom, top + bottom
    braced = root(
        lambda u: product * u * u / 4 + total / 2 * (1 - u / math.tan(u)) + 2 * math.tan(u / 2) / u - 1, 3.15, 6.28
    )
    sway = root(lambda u: (product * u * u - 36) / (6 * total) - u / math.tan(u), 0.01, 3.14)
    for sways, beams, u in ((False, 2, braced), (True, 6, sway)):
        span = Span(L, sways=sways, springs=(beams * EI / L / top, beams * EI / L / bottom))
        assert path_of(ELASTIC, EI / L**2, span).load_factor == pytest.approx(u * u, rel=1e-4)


@pytest.mark.parametrize(("supports", "weight"), [({"sways": True, "springs": (0, FIXED)}, 7.837), ({}, 18.57)])
def test_buckling_under_its_own_weight(supports, weight):
    """Greenhill's cantilever, and the pinned bar."""
    assert path_of(ELASTIC, (0, EI / L**2), Span(L, **supports)).load_factor == pytest.approx(weight, rel=2e-4)


U = math.pi / 2 * math.sqrt(0.6)
MIDDLE = 15


@pytest.mark.parametrize(
    ("N", "span", "station", "magnifier"),
    [
        (0.6, Span(L, 1e7), MIDDLE, 1 / math.cos(U)),
        (-0.6, Span(L, 1e7), MIDDLE, 1 / math.cosh(U)),
        (0.6, Span(L, mid=1e7), MIDDLE, 2 * (1 / math.cos(U) - 1) / U**2),
        (0.6, Span(L, bow=1e7 / (0.6 * EULER)), MIDDLE, 1 / (1 - 0.6)),
        (0.6, Span(L, 1e7, mid=-0.5e7, springs=FIXED), 0, 3 * (math.tan(U) - U) / (U**2 * math.tan(U))),
        (0.6, Span(L / 2, 1e7, sways=True, springs=(0, FIXED)), 0, 1 / math.cos(U)),
        (0.6, Span(L / 2, (0, 1e7), sways=True, springs=(0, FIXED)), 0, math.tan(U) / U),
        (0.6, Span(L / 2, sways=True, springs=(0, FIXED), bow=1e7 / (0.6 * EULER)), 0, math.tan(U) / U),
        (0.6, Span(L / 2, sways=True, springs=(FIXED, 0), bow=1e7 / (0.6 * EULER)), -1, math.tan(U) / U),
    ],
)
def test_the_secant_formula_and_its_kin(N, span, station, magnifier):
    state = path_of(ELASTIC, N * EULER, span, ceilings=[1]).at_load
    assert state.forces[:, station] == pytest.approx([N * EULER, 1e7 * magnifier, 0], rel=1e-4, abs=10)


def test_deflections_account_for_the_second_order_moments():
    state = path_of(DEEP_MODEL, 5e5, Span(L, (9e7, -2e7)), Span(3000, (0, 3e7), sways=True, springs=(0, 4e10))).at_load
    added, (about_x, about_y) = state.forces[1:] - state.first_order[1:], state.deflections
    assert added == pytest.approx(5e5 * np.array([about_x, about_y[-1] - about_y]), abs=1e-4 * added.max())


def frame_moments(N, springs, sways, loads):
    """By slope-deflection with stability functions. `loads` are the joints' moments, and the sway force times l."""
    u = L * math.sqrt(N / EI)
    below = 2 - 2 * math.cos(u) - u * math.sin(u)
    s, c = (u * (math.sin(u) - u * math.cos(u)) / below, u * (u - math.sin(u)) / below) if N else (4, 2)
    column = EI / L * np.array([[s, c, -s - c], [c, s, -s - c], [-s - c, -s - c, 2 * (s + c) - u * u]])
    size = 2 + sways
    moved = np.linalg.solve((column + np.diag([*springs, 0]))[:size, :size], loads[:size])
    return column[:2, :size] @ moved * [1, -1]


@pytest.mark.parametrize(
    ("N", "springs", "sways", "loads"),
    [
        (1.2, (1, 6), False, (3e7, -1e7)),
        (0.8, (3, 0), False, (3e7, 2e7)),
        (0.3, (2, 9), True, (0, 0, 3e7)),
        (0.3, (9, 2), True, (0, 0, 3e7)),
        (0.08, (0, 3), True, (0, 0, 3e7)),
        (0.08, (3, 0), True, (0, 0, 3e7)),
    ],
)
def test_a_restrained_member_has_the_moments_of_its_frame(N, springs, sways, loads):
    springs = np.array(springs) * EI / L
    span = Span(L, frame_moments(0, springs, sways, loads), sways=sways, springs=springs)
    state = path_of(ELASTIC, N * EULER, span, ceilings=[1]).at_load
    assert state.forces[1, [-1, 0]] == pytest.approx(frame_moments(N * EULER, springs, sways, loads), abs=3e3)


@pytest.mark.parametrize("seed", [1, 2, 3, 4, 5, 9, 13, 15])
def test_with_no_length_it_has_the_sections_resistance(seed):
    """A member's bars rupture at 10 % if they have no limit of their own."""
    model = member_model(seed)
    ultimate = Resistance(evolve(model, limits=evolve(model.limits, steel=model.limits.steel or 0.1)))
    scale = model.tips[0, 1] * np.array([[1], [0.1 * model.section.h], [0.1 * model.section.b]])
    loads = scale * np.array([(1, 1, 0), (1, -0.5, 2), (0, 1, 1), (0.2, 0, -3), (-0.1, 1, 0)]).T
    for length in (0, 1):
        members = [LoadedMember(N, Span(length, Mx), Span(length, My)) for N, Mx, My in loads.T]
        assert factors(model, members) * ultimate.along_ray(*loads).utilisation == pytest.approx(1, rel=5e-4)


@pytest.mark.parametrize("top", [-1, -0.6, -0.2, 0.2, 0.6])
def test_the_greatest_moment_is_not_missed_between_stations(top):
    """With no axial force the moments are first-order, and their peak is that of a parabola."""
    s = np.linspace(0, 1, 10_001)
    greatest = 1e8 * (top * s + (1 - top / 2) * 4 * s * (1 - s)).max()
    resistance = Resistance(WIDE_MODEL).moment_at(0, 1, 0).moment[0]
    path = path_of(WIDE_MODEL, 0, Span(L, (top * 1e8, 0), mid=1e8))
    assert path.load_factor * greatest == pytest.approx(resistance, rel=0.003)


def test_loaded_about_its_strong_axis_it_buckles_about_its_weak_one():
    strong = Span(12_000, 3e7)
    held, free, bowed = (path_of(DEEP_MODEL, 1e6, strong, y) for y in (HELD, Span(12_000), Span(12_000, bow=1e-3)))
    assert free.mode == "instability"
    assert free.load_factor < 0.7 * held.load_factor
    assert free.load_factor == pytest.approx(bowed.load_factor, rel=0.005)
    assert np.abs(bowed.states[-1].deflections[1]).max() > 100 * 1e-3


def test_exact_double_curvature_unwinds():
    assert path_of(ELASTIC, EULER, Span(L, (1e7, -1e7))).load_factor == pytest.approx(1, rel=1e-4)
    exact, *near = factors(
        WIDE_MODEL, [LoadedMember(1e6, Span(12_000, (5e7, -5e7 * (1 - off))), HELD) for off in (0, 1e-6, 1e-4, 1e-2)]
    )
    assert exact > near[0] > near[1] > near[2]
    assert near[0] == pytest.approx(exact, rel=1e-3)
    assert exact < 0.8 * path_of(WIDE_MODEL, 1e6, Span(6000, (5e7, 0))).load_factor


def general_method(side, bars, fck, fyk):
    """The design laws of EN 1992-1-1, 5.8.6(3)."""
    fcm, fcd = fck + 8, fck / 1.5
    strain, Ecd = 0.7e-3 * fcm**0.31, 22_000 * (fcm / 10) ** 0.3 / 1.2
    law = Sargin(fcd, strain, 1.05 * Ecd * strain / fcd, 0.0035)
    steel = PiecewiseLinear.elastic_plastic(fyk / 1.15, 2e5)
    return Model(Section(Polygon.rectangle(side, side), bars), law, steel, StrainLimits(0.0035))


@pytest.mark.parametrize(("creep", "moment", "deflection"), [(0, 1098, 218), (1, 1142, 262), (2, 1172, 292)])
def test_a_cantilever_by_the_general_method(creep, moment, deflection):
    """From a separate calculation with 400 layers and 100 segments, as are the next test's."""
    bars = [(x, y, math.pi * 12**2) for x in np.linspace(-300, 300, 10) for y in (-300, 300)]
    span = Span(12_000, (400e6, 880e6), sways=True, springs=(0, FIXED))
    state = path_of(general_method(700, bars, 40, 450), 1e6, span, creep=creep).at_load
    assert (state.forces[1, 0] / 1e6, state.deflections[0, -1]) == pytest.approx((moment, deflection), abs=1)


@pytest.mark.parametrize(
    ("length", "creep", "e", "kN"),
    [(4, 0, 30, 1396), (4, 2, 30, 1136), (6, 0, 30, 1027), (6, 2, 30, 793), (6, 2, 150, 362), (9, 2, 30, 418)],
)
def test_pinned_columns_by_the_general_method(length, creep, e, kN):
    model = general_method(300, [(x, y, math.pi * 100) for x in (-100, 100) for y in (-100, 100)], 30, 500)
    span = Span(1000 * length, 1e3 * (e + 1000 * length / 400))
    assert path_of(model, 1e3, span, creep=creep).load_factor == pytest.approx(kN, abs=1)


TUBE = Section(Circle(500, 300), [(200 * math.sin(i), 200 * math.cos(i), 300) for i in range(6)])


@pytest.mark.parametrize(
    "model", [*map(member_model, range(14)), *(evolve(member_model(seed), section=TUBE) for seed in (0, 1, 3))]
)
def test_the_tangent_is_the_slope_of_the_forces(model):
    response, planes = Response(model), np.random.default_rng(1).uniform(-0.7, 0.7, (3, 40)) + np.c_[[0.5, 0, 0]]
    stretch = np.linspace(1, 3, 40)
    slopes = np.array(
        [response.at(planes + d, stretch)[0] - response.at(planes - d, stretch)[0] for d in 1e-6 * np.eye(3)[..., None]]
    )
    assert response.at(planes, stretch)[1] == pytest.approx(slopes[np.triu_indices(3)] / 2e-6, abs=2e-4)


@pytest.mark.parametrize(("name", "N", "creep"), [("R1", 0, 0), ("R1", -3e5, 0), ("R2", 2e6, 0), ("R2", 1e6, 1.5)])
def test_moment_curvature_against_layers(name, N, creep):
    column = REFERENCES[name]
    curve = moment_curvature(model_of(column), N, creep=creep)
    y = np.concatenate([(np.arange(3000) + 0.5) / 10 - 150, [-100, 100]])
    steel = np.concatenate([np.zeros(3000), [3 * 314.16] * 2])
    concrete = np.where(steel, -steel, 40)

    def forces(middle, curvature):
        strain = middle + curvature * y
        v, k = (strain / (1 + creep)).clip(0) / (0.0022 if column.Ec else 0.002), 1.05 * 33_000 * 0.0022 / 38
        stress = 38 * v * (k - v) / (1 + (k - 2) * v) if column.Ec else 30 * (1 - (1 - v.clip(0, 1)) ** 2)
        return stress * concrete + (2e5 * strain).clip(-500, 500) * steel

    for curvature, moment in zip(curve.curvature[:0:-9], curve.moment[:0:-9], strict=True):
        middle = root(lambda e, c=curvature: forces(e, c).sum() - N, -0.1, 0.0036 * (1 + creep) - 150 * curvature)
        assert forces(middle, curvature) @ y == pytest.approx(moment, rel=5e-4)
    assert curve.planes[:2, -1] @ [1, 150] == pytest.approx(0.0035 * (1 + creep), rel=1e-4)


@pytest.mark.parametrize("seed", [1, 2, 3, 4, 5, 13])
def test_moment_curvature_ends_at_the_ultimate_resistance(seed):
    model, angle = member_model(seed), 0.9 * seed
    for N in (0, 0.3 * model.tips[0, 1]):
        resistance = Resistance(model).moment_at(N, math.cos(angle), math.sin(angle)).moment[0]
        assert moment_curvature(model, N, angle).moment[-1] == pytest.approx(resistance, rel=5e-4)


def test_a_section_that_cannot_carry_its_force_has_no_curve():
    with pytest.raises(SolveError, match="cannot carry"):
        moment_curvature(WIDE_MODEL, 1.01 * WIDE_MODEL.tips[0, 1])


def test_a_lost_path_gives_no_number(monkeypatch):
    solve = Equations.solve

    def failing(self, members, trials):
        return [point if point and max(point.used) < 0.5 else None for point in solve(self, members, trials)]

    monkeypatch.setattr(Equations, "solve", failing)
    with pytest.raises(SolveError, match="lost"):
        peak(REFERENCES["R1"])


def test_the_size_of_the_load_does_not_matter():
    column = REFERENCES["R7"]
    sizes = [1e-30, 1e-3, 1e6, 1e30]
    paths = analyse_members(model_of(column), [member_of(column, N) for N in sizes])
    assert [path.load_factor * N for path, N in zip(paths, sizes, strict=True)] == pytest.approx(
        [1938.4e3] * 4, rel=0.005
    )
    tiny, small, _, huge = (path.at_load for path in paths)
    assert huge is None
    assert tiny.forces * 1e27 == pytest.approx(small.first_order, abs=1e-6)
    assert tiny.strains * 1e27 == pytest.approx(small.strains, rel=1e-4)


def test_a_ceiling_stops_the_path_only_beyond_itself():
    member = member_of(REFERENCES["R1"])
    free, low, high = analyse_members(WIDE_MODEL, [member] * 3, ceilings=np.array([math.inf, 1, 1.9]))
    assert low.mode is None
    assert 1 <= low.load_factor < free.load_factor
    assert low.at_load.forces == pytest.approx(free.at_load.forces, rel=1e-6, abs=1)
    assert (high.load_factor, high.mode) == (pytest.approx(free.load_factor, rel=1e-4), "crushing")


def test_the_steel_may_reach_its_limit_first():
    path = path_of(evolve(WIDE_MODEL, limits=StrainLimits(0.0035, steel=0.01)), 0, Span(L, 1e7))
    assert (path.mode, path.states[-1].strains[1].max()) == ("rupture", pytest.approx(0.01, rel=1e-4))


def test_a_law_is_not_used_beyond_its_last_strain():
    model = evolve(WIDE_MODEL, concrete=Sargin(30, 0.002, 2, 0.0025))
    assert path_of(model, 1e6, Span(0, 1e8)).states[-1].strains[0].max() == pytest.approx(0.0025, rel=1e-4)


@pytest.mark.parametrize(
    "make",
    [
        lambda: Span(-1),
        lambda: Span(L, math.nan),
        lambda: Span(L, springs=math.nan),
        lambda: Span(L, sways=True),
        lambda: LoadedMember(0, Span(L, bow=10), HELD),
        lambda: LoadedMember(1, HELD, HELD, -0.1),
        lambda: path_of(ELASTIC, 1, HELD, stride=0),
        lambda: path_of(ELASTIC, 1, HELD, ceilings=[math.nan]),
        lambda: path_of(ELASTIC, 1, HELD, ceilings=[1, 1]),
        lambda: path_of(evolve(ELASTIC, concrete=StressBlock(30, 0.8)), 1, HELD),
    ],
)
def test_nonsense_is_refused(make):
    with pytest.raises(ValueError):
        make()


def plain_member(rng, section, slenderness):
    """Pinned or a cantilever, with moments that are positive where they are greatest."""
    length, cantilever = min(section.b, section.h) * rng.uniform(*slenderness), rng.random() < 0.3

    def span(depth):
        moment = 1e6 * depth * math.exp(rng.uniform(-5, 0.5))
        moments = (moment * rng.uniform(0, 1), moment)
        return Span(length / 2, moments, sways=True, springs=(0, FIXED)) if cantilever else Span(length, moments)

    return LoadedMember(1e6, span(section.h), span(section.b), rng.choice([0, 1.5]))


RECTANGLES = range(0, 84, 7)


@pytest.mark.parametrize("seed", RECTANGLES)
def test_length_and_bow_never_strengthen(seed):
    model, rng = member_model(seed), np.random.default_rng(seed)
    for member in (plain_member(rng, model.section, (3, 45)) for _ in range(2)):
        x, y = member.x, member.y
        longer = evolve(member, x=evolve(x, length=1.02 * x.length), y=evolve(y, length=1.02 * y.length))
        bowed = [evolve(member, x=evolve(x, bow=x.length / 1000)), evolve(member, y=evolve(y, bow=y.length / 1000))]
        given, *others = factors(model, [member, longer, *bowed])
        assert max(others) <= given * (1 + 1e-4)


@pytest.mark.parametrize("seed", RECTANGLES)
def test_creep_never_strengthens_a_slender_member(seed):
    model = member_model(seed)
    member = plain_member(np.random.default_rng(seed), model.section, (25, 45))
    assert (np.diff(factors(model, [evolve(member, creep=creep) for creep in (0, 0.3, 1, 2.5)])) < 0).all()


@pytest.mark.parametrize("seed", [2, 3, 4, 6, 7, 12])
def test_turning_the_section_with_its_load_changes_nothing(seed):
    model, rng = member_model(seed), np.random.default_rng(seed)
    section, angle = model.section, rng.uniform(0, 2 * math.pi)
    turn = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
    outer, *holes = (ring @ turn for ring in section.outline.rings)
    turned = Section(Polygon(outer, holes), np.column_stack([section.points @ turn, section.areas]))
    offsets = rng.uniform(-0.2, 0.2, (3, 2)) * section.b

    def members(top, bottom, bow):
        return [
            LoadedMember(
                1e6, *(Span(15 * section.b, (1e6 * top[i], 1e6 * bottom[i]), bow=bow[i] / 5, **own) for i in (1, 0))
            )
            for own in ({}, {"springs": (1e10, 1e11)}, {"sways": True, "springs": (1e11, FIXED)})
        ]

    expected = factors(model, members(*offsets))
    assert factors(evolve(model, section=turned), members(*offsets @ turn)) == pytest.approx(expected, rel=1e-4)


def test_a_batch_gives_what_its_members_give_alone():
    model, rng = member_model(7), np.random.default_rng(7)
    members = [random_member(rng, model.section) for _ in range(20)]
    alone = [analyse_members(model, [member])[0] for member in members]
    for one, batched in zip(alone * 4, analyse_members(model, members * 4), strict=True):
        assert (batched.load_factor, batched.mode) == (pytest.approx(one.load_factor, rel=2e-5), one.mode)
        assert (batched.at_load is None) == (one.at_load is None)


@pytest.mark.parametrize(
    ("seed", "place"), [(6, 7), (9, 8), (80, 9), (423, 8), (570, 0), (584, 7), (680, 2), (753, 0), (905, 8), (994, 3)]
)
def test_members_that_the_soak_found_hard(seed, place):
    model, members = soak_members(seed)
    coarse, fine = (analyse_members(model, [members[place]], stride)[0] for stride in (0.25, 0.0625))
    assert coarse.load_factor == pytest.approx(fine.load_factor, rel=1e-3)


def test_a_tie_whose_bars_flow_past_their_limit_at_one_load():
    """Its end moments are slight, so it carries nearly, and no more than, the yield force of all its bars."""
    model, rng = member_model(35), np.random.default_rng(35)
    member = [random_member(rng, model.section, tension=1) for _ in range(9)][-1]
    (path,) = analyse_members(model, [member])
    assert path.mode == "rupture"
    assert 0.9 < -path.load_factor * member.N[0] / (model.steel.stresses[-1] * model.section.steel_area) <= 1.001

"""A storey's sums are never lower than the truth."""

import numpy as np
import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, load, project

import colcheck

FAULTS = ROOT / "tests" / "faults" / "tables"
SWAY = {"length": "4 m", "x": {"braced": False, "k": 1.5}, "y": {"braced": True, "k": 0.5}}


def storey(folder, columns, table=None, **more):
    whole = {"name": "L1"} | ({} if table else {"columns": ["*"]})
    return project(folder, columns, table, member=SWAY, storeys=[whole], **more)


def sums(result):
    return dict(zip(result.loads.names, (result.loads["storey_load"] / 1e3).round(6).tolist(), strict=True))


def action(kind, N, **more):
    return {"kind": kind, "N": f"{N} kN", "Mx": "10 kN*m", **more}


def test_like_columns_give_the_plain_sums(tmp_path):
    columns = [
        {"name": name, "actions": [action("dead", dead), action("live", 100), action("wind", wind)]}
        for name, dead, wind in (("A", 400, 80), ("B", 600, -80))
    ]
    found = sums(colcheck.check(storey(tmp_path, columns))[0])
    expected = {"1.4D": 1400, "1.2D + 1L - 1.6W": 1400, "1.2D + 1.6W": 1200, "0.9D - 1.6W": 900}
    assert {name: found[name] for name in expected} == expected
    assert "are over its 2 columns" in " ".join(colcheck.check(storey(tmp_path, columns))[0].assumptions)


def test_a_column_feels_actions_that_only_others_have(tmp_path):
    others = [action("dead", 600), action("live", 500), action("wind", 50)]
    found = sums(
        colcheck.check(
            storey(tmp_path, [{"name": "A", "actions": [action("dead", 400)]}, {"name": "B", "actions": others}])
        )[0]
    )
    assert found == {"1.4D": 1400, "1.2D": 1.2 * 1000 + 1.6 * 500, "0.9D": 900 + 1.6 * 50}


def test_an_envelope_counts_with_its_greatest_compression():
    result = colcheck.check(FAULTS / "storey-envelope.toml", "aci318-05")[0]
    assert (set(sums(result).values()), result.status) == ({700 + 700}, "fail")
    assert result.utilisation >= 1.007


def test_a_load_that_a_column_lacks_takes_its_greatest(tmp_path):
    table = "storey,column,name,N [kN]\nL1,A,U1,100\nL1,A,U2,200\n,B,U1,300\n,B,u2 rev,500\n"
    result = colcheck.check(storey(tmp_path, [{"name": "all", "match": ["*"]}], table))[0]
    assert (sums(result), "counts with its greatest" in result.warnings[0]) == ({"U1": 400, "U2": 700}, True)


def test_loads_with_no_names_are_not_paired_by_their_order(tmp_path):
    columns = [{"name": "A", "loads": [load(100), load(200)]}, {"name": "B", "loads": [load(500), load(300)]}]
    assert sums(colcheck.check(storey(tmp_path, columns))[0]) == {"load 1": 600, "load 2": 700}


def test_a_storey_that_lists_labels_takes_only_its_own_members(tmp_path):
    def first(name):
        table = "storey,column,name,N [kN]\nL1,A,U,900\nL1,B,U,800\nL2,A,U,100\nL2,B,U,100\n"
        storeys = [{"name": name, "columns": ["A", "B"]}]
        return colcheck.check(project(tmp_path, [{"name": "A"}, {"name": "B"}], table, member=SWAY, storeys=storeys))[0]

    assert (sums(first("L1")), first("L1").status) == ({"U": 1700}, "pass")
    assert "one above another" in first("Ground").reasons[0]


def test_a_column_checked_apart_keeps_its_whole_storey():
    whole = colcheck.load(FAULTS / "storey-merged.toml")
    assert sums(colcheck.check(whole.columns[0])[0]) == {"U": 500 + 1100 + 1100}


def test_a_count_that_could_be_read_two_ways_passes_only_under_both(tmp_path):
    def first(count):
        text = (FAULTS / "storey-count.toml").read_text().replace("count=4", f"count={count}")
        (tmp_path / "p.toml").write_text(text)
        return colcheck.check(colcheck.load(tmp_path / "p.toml", FAULTS / "cnt.csv"))[0]

    assert sums(first(4)) == {"U": 4 * 500 + 4 * 1150}
    assert (sums(first(5)), first(5).status) == ({"U": 20 * 500 + 4 * 1150}, "not-covered")


def test_a_storey_load_below_the_columns_own_cannot_give_the_pass(tmp_path):
    text = (FAULTS / "storey-merged.toml").read_text() + '\n[load_defaults]\nstorey_load = "500 kN"\n'
    (tmp_path / "p.toml").write_text(text)
    result = colcheck.check(colcheck.load(tmp_path / "p.toml", FAULTS / "merged.xlsx"))[0]
    assert (result.status, "less than the storey's columns carry" in result.reasons[0]) == ("not-covered", True)


def test_a_storey_load_on_some_actions_is_not_dropped(tmp_path):
    actions = [action("dead", 100, storey_load="2000 kN"), action("live", 50)]
    result = colcheck.check(project(tmp_path, [{"name": "A", "actions": actions}], None, member=SWAY))[0]
    assert sums(result)["1.2D + 1.6L"] == 1.2 * 2000 + 1.6 * 20 * 50


def test_a_designed_file_keeps_an_envelopes_sums(tmp_path):
    designs = colcheck.design(FAULTS / "storey-envelope.toml", "aci318-05")
    designs.write(tmp_path / "designed.toml")
    assert colcheck.check(tmp_path / "designed.toml")[0].utilisations == pytest.approx(designs[0].result.utilisations)


KINDS = st.sampled_from(["dead", "live", "roof", "snow", "wind", "wind", "earthquake"])
COLUMNS = st.lists(st.lists(st.tuples(KINDS, st.integers(-50, 400)), max_size=4), min_size=2, max_size=3)


@settings(max_examples=60)
@given(COLUMNS, st.randoms(use_true_random=False), st.sampled_from(["aci318-71", "aci318-05", "aci318-19", "ebcs2"]))
def test_no_sum_falls_when_actions_and_columns_are_split_renamed_or_reordered(tmp_path_factory, given, random, code):
    def checked(columns):
        return colcheck.check(storey(tmp_path_factory.mktemp("storey"), columns), code)["C0", code].loads

    def changed(actions):
        parts = []
        for own in actions:
            N, split = float(own["N"].split()[0]), own["kind"] not in ("wind", "earthquake") and random.random() < 0.4
            shares = (0.25, 0.75) if split else (1,)
            parts += [
                action(own["kind"], share * N, Mx=f"{10 * share} kN*m", name=random.choice("PQR")) for share in shares
            ]
        return random.sample(parts, len(parts))

    columns = [
        {"name": f"C{n}", "count": 1 + n, "actions": [action("dead", 300), *(action(*pair) for pair in own)]}
        for n, own in enumerate(given)
    ]
    others = [
        {"name": f"X{n}{copy}", "actions": changed(own["actions"])}
        for n, own in enumerate(columns[1:])
        for copy in range(own["count"])
    ]
    others.append({"name": "C0", "actions": changed(columns[0]["actions"])})
    before, after = checked(columns), checked(random.sample(others, len(others)))
    for row in range(len(before)):
        same = np.all([np.isclose(after[f], before[f][row]) for f in ("N_top", "Mx_top", "Mx_sway_top")], axis=0)
        assert after["storey_load"][same].max() >= before["storey_load"][row] - 1e-3
        assert after["storey_buckling_x"][same].min() <= before["storey_buckling_x"][row] * (1 + 1e-9)


def plain(tmp_path, rows, columns="AB", member=SWAY, **more):
    table = "storey,column,name,N [kN]\n" + "".join(f"L1,{row}\n" for row in rows.split())
    path = project(
        tmp_path, [{"name": name} for name in columns], table, member=member, storeys=[{"name": "L1"}], **more
    )
    return colcheck.check(path)[0]


def test_a_storey_in_uplift_sums_to_nothing_and_a_lacking_load_earns_no_relief(tmp_path):
    assert sums(plain(tmp_path, "A,U,100 A,V,300 B,U,-400")) == {"U": 0, "V": 300}


@pytest.mark.parametrize(
    ("loads", "warned"),
    [
        ([[load(100, name="U")], [load(200, name="U")]], False),
        ([[load(100, name="U"), load(50, name="V")], [load(200, name="U"), load(90, name="V")]], False),
        ([[load(100), load(50)]], False),
        ([[load(100), load(50)], [load(200), load(90)]], True),
    ],
)
def test_only_a_guess_is_warned_of(tmp_path, loads, warned):
    result = colcheck.check(storey(tmp_path, [{"name": f"C{n}", "loads": own} for n, own in enumerate(loads)]))[0]
    assert any("torey" in text for text in result.warnings) == warned


def test_a_column_with_no_loads_is_named_as_missing_from_the_sums(tmp_path):
    result = colcheck.check(storey(tmp_path, [{"name": "A", "loads": [load(100)]}, {"name": "B"}]))[0]
    assert result.warnings == ['The sums of storey "L1" lack B, with no loads.']


def test_a_braced_column_and_one_with_no_k_add_load_but_no_stiffness(tmp_path):
    def first(*members):
        columns = [{"name": f"C{n}", "loads": [load(100, name="U")], "member": own} for n, own in enumerate(members)]
        loads = colcheck.check(project(tmp_path, columns, None, storeys=[{"name": "L1", "columns": ["*"]}]))[0].loads
        return loads["storey_load"][0], loads["storey_buckling_x"][0]

    EI = 0.2 * 4700 * 28**0.5 * 400 * 500**3 / 12 + 2e5 * 6 * np.pi * 12.5**2 * 190**2
    unknown = {"length": "4 m", "braced": False, "end_conditions": [1, 1]}
    assert first(SWAY, {"length": "4 m", "braced": True}, unknown) == pytest.approx((300e3, np.pi**2 * EI / 6000**2))


def test_an_action_that_relieves_another_column_may_be_absent_there(tmp_path):
    columns = [
        {"name": name, "actions": [action("dead", 400), action("live", live)]}
        for name, live in (("A", 100), ("B", -50))
    ]
    assert sums(colcheck.check(storey(tmp_path, columns))[0])["1.2D + 1.6L"] == 1.2 * 800 + 1.6 * 100


@pytest.mark.parametrize(("other", "status"), [(2000, "pass"), (50000, "not-covered")])
def test_one_low_storey_load_among_sound_ones_is_enough_for_a_doubt(tmp_path, other, status):
    mine = [load(500, 100, name=name, storey_load="2500 kN") for name in "VU"]
    others = [load(50, name="V"), load(other, name="U")]
    result = colcheck.check(storey(tmp_path, [{"name": "A", "loads": mine}, {"name": "B", "loads": others}]))[0]
    assert (result.status, '"U" gives an unbounded' in "".join(result.reasons)) == (status, status != "pass")


def test_a_case_left_out_as_unfactored_is_tried_with_its_own_storey_sums(tmp_path):
    rows = [f"L1,{name},{name},U,Combination,,{at},-300,0,20" for name in "ABC" for at in (0, 4)]
    rows += [
        f"L1,{name},{name},G,LinStatic,,{at},{P},0,20" for name, P in (("A", -300), ("B", -40000)) for at in (0, 4)
    ]
    table = "Story,Column,Unique Name,Output Case,Case Type,Step Type,Station,P,M2,M3\n,,,,,,m,kN,kN-m,kN-m\n"
    result = colcheck.check(storey(tmp_path, [{"name": "all", "match": ["*"]}], table + "\n".join(rows)))[0]
    assert (sums(result), '"G" is left out as unfactored' in result.reasons[0]) == ({"U": 900}, True)


def test_a_column_moved_to_another_storey_leaves_the_first_behind(tmp_path):
    whole = colcheck.load(storey(tmp_path, [{"name": name, "loads": [load(100, name="U")]} for name in "AB"]))
    assert sums(colcheck.check(evolve(whole.columns[0], storey="L2"))[0]) == {"U": 100}


def test_a_member_that_no_column_describes_leans_on_the_storey_once(tmp_path):
    assert sums(plain(tmp_path, "A,U,100 B,U,400 C,U,50", columns="A")) == {"U": 550}

"""The conditions under which a mode is listed as not checked, each from both sides."""

import pytest

import joints
from codes.steel import AISC, ANGLE, EN, grid, judge
from duties import with_history
from joints import edges, link, stud

WIDE = edges(left=-80, bottom=-150, top=150)
"""A positive fx pulls it."""
TORQUE = {"preload": None, "torque": 400}


def listed(joint):
    return {mode.name for mode in joint.not_checked}


@pytest.mark.parametrize(
    ("load", "outline", "may_buckle"),
    [
        ({"fx": 10}, {"edges": WIDE}, False),
        ({"fx": -10}, {"edges": WIDE}, True),
        ({"fx": 10, "mz": 100}, {"edges": WIDE}, True),
        ({"fx": 10}, {"edges": WIDE | {"right": 80}}, True),
        ({"fx": 10}, {"width": 300}, True),
        ({"fz": 10}, {"edges": WIDE | {"right": 80}}, False),
    ],
)
def test_a_plate_may_buckle_unless_it_is_only_pulled_toward_a_free_end(load, outline, may_buckle):
    joint = judge("shigley", load, grid(2, 2), **outline)
    assert any(mode.name == "buckling" and '"p"' in mode.reason for mode in joint.not_checked) == may_buckle


@pytest.mark.parametrize(
    ("load", "tension", "stops"),
    [
        ({"fx": 10}, "non-uniform", True),
        ({"fy": 10}, "non-uniform", True),
        ({"fx": 10}, "uniform", False),
        ({"fx": -10}, "non-uniform", False),
        ({"fz": 10}, "non-uniform", False),
    ],
)
def test_uneven_tension_counts_where_a_block_is_pulled_out(load, tension, stops):
    joint = judge("shigley", load, grid(2, 2), edges=edges(left=-80, bottom=-80), block_tension=tension)
    assert ("block-tension" in listed(joint)) == stops


@pytest.mark.parametrize("code", [EN, AISC])
@pytest.mark.parametrize(
    ("pattern", "keys", "is_listed"),
    [
        (grid(1, 2), {}, True),
        (grid(2, 1), {}, False),
        (grid(1, 3), {}, False),
        (grid(1, 2), {"shape": ANGLE, "edges": edges(left=-200, bottom=-35)}, False),
    ],
)
def test_the_whitmore_section_of_two_bolts_in_line(code, pattern, keys, is_listed):
    joint = judge(code, {"fx": 10}, pattern, **{"edges": WIDE | {"left": -120}} | keys)
    assert ("whitmore-section" in listed(joint)) == is_listed


@pytest.mark.parametrize("code", [EN, AISC])
@pytest.mark.parametrize(
    ("load", "keys", "is_listed"),
    [
        ({"fx": 10}, {"edges": edges(left=-80)}, True),
        ({"fy": 10}, {"edges": edges(bottom=-80)}, True),
        ({"fx": 10}, {"edges": WIDE}, False),
        ({"fx": 10}, {"edges": edges(left=-80), "held": ["left"]}, False),
        ({"fx": 10}, {"edges": edges(left=-200, bottom=-70), "shape": ANGLE}, False),
    ],
)
def test_a_plate_with_an_open_side_may_have_shear_lag(code, load, keys, is_listed):
    joint = judge(code, load, grid(2, 2), **keys)
    assert any(mode.name == "shear-lag" and '"p"' in mode.reason for mode in joint.not_checked) == is_listed


@pytest.mark.parametrize(("drop", "is_listed"), [(70, False), (71, True)])
def test_cold_begins_under_minus_50_degrees(drop, is_listed):
    assert ("cold" in listed(joints.judge(link({"fx": 1}, temperature_drop=f"{drop} K")))) == is_listed


@pytest.mark.parametrize("code", [EN, AISC])
@pytest.mark.parametrize(("cycle", "is_listed"), [({"cycles_from": "zero"}, True), ({}, False)])
def test_a_cycle_in_shear_lists_the_fatigue_of_the_members(code, cycle, is_listed):
    joint = judge(code, {"fx": 10, "level": "service", **cycle}, grid(2, 2), edges=WIDE)
    assert ("member-fatigue" in listed(joint)) == is_listed


@pytest.mark.parametrize(("steps", "is_listed"), [({"fx": [0, 5]}, True), ({"fx": [5, 5], "fz": [0, 5]}, False)])
def test_a_history_loosens_a_bolt_only_if_its_shear_varies(steps, is_listed):
    assert ("self-loosening" in listed(with_history(link({"fx": 1}), 1e5, "shigley", **steps))) == is_listed


@pytest.mark.parametrize(
    ("keys", "mode", "is_listed"),
    [
        ({"embedding": "10 um"}, "embedding", True),
        ({"embedding": 0}, "embedding", False),
        ({"embedding": "10 um", "relaxation": 0.05}, "embedding", False),
        ({"embedding": "10 um", "preload": "none"}, "embedding", False),
        ({"tightening_factor": 1.6}, "preload-scatter", True),
        ({"tightening_factor": 1.6, "preload_scatter": 0.25}, "preload-scatter", False),
        ({"tightening_factor": 1.6, **TORQUE}, "preload-scatter", False),
    ],
)
def test_a_key_of_vdi_2230_stops_another_method_where_that_leaves_out_its_effect(keys, mode, is_listed):
    joint = joints.judge(joints.without_none(stud({"fz": 1}, **keys)))
    assert (mode in listed(joint), joint.verdict) == (is_listed, "incomplete" if is_listed else "pass")


@pytest.mark.parametrize(("eccentricity", "verdict"), [(10, "incomplete"), (0, "pass")])
def test_an_eccentric_load_stops_the_textbook_method(eccentricity, verdict):
    assert joints.judge(stud({"fz": 1}, load_eccentricity=eccentricity)).verdict == verdict


@pytest.mark.parametrize(
    ("load", "pattern", "is_listed"),
    [({"fx": 10}, grid(2, 1), True), ({"fy": 10}, grid(2, 1), False), ({"fz": 10}, grid(2, 1), False)],
)
def test_a_single_lap_needs_washers_if_one_row_takes_the_force(load, pattern, is_listed):
    assert ("washers" in listed(judge(EN, load, pattern, edges=WIDE))) == is_listed

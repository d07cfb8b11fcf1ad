"""The ways in which a sum of damage gives a false pass."""

import numpy as np
import pytest

import verifier
from duties import AISC, EN, ULS, block, en_damage, hanger, pull, strap, with_history, with_table
from joints import AD, AT, SUT, judge, ruleset, stud
from verifier.testing import assert_result

ASTM = np.array([-2, 1, -3, 5, -1, 3, -4, 4, -2])
FITTED = {"hole_diameter": 20.1}
KIP = 4.44822
A_T = 0.4617  # 7/8-9, in²


def us_hanger(*loads, **keys):
    return hanger(*loads, **{"fastener": "7/8-9", "grade": "A307", **keys})


def ksi(stress):
    return stress * A_T * KIP


def test_blocks_that_each_pass_fail_together():
    one = block(2e6, fz=pull(48))
    assert judge(hanger(one), ruleset=EN).verdict == "pass"
    joint = judge(hanger(one, one), ruleset=EN)
    assert joint.values["damage"] == pytest.approx(2 * 0.96**3, rel=1e-3)
    assert joint.verdict == "fail"


def test_the_cycle_between_blocks_is_named_and_a_history_counts_it():
    low = block(1e6, "low", fz=pull(45))
    joint = judge(hanger(low, block(1e6, start="low", fz=pull(90))), ruleset=EN)
    assert joint.values["damage"] == pytest.approx(0.729, rel=1e-3)
    assert joint.values["overall_range"] == pytest.approx(90, rel=1e-3)
    assert any("cannot show the cycles between" in text for text in joint.assumptions)
    alternating = with_history(hanger(), 1e6, fz=pull(np.array([0, 45, 90, 45])))
    assert alternating.values["damage"] == pytest.approx(0.5 * 1.8**3, rel=1e-3)


@pytest.mark.parametrize("start", [0, 0.3])
def test_shear_is_counted_with_its_sign_and_as_it_turns(start):
    force = 60 * AD / 1000
    damage = 1e6 / 2e6 * 1.2**5
    reversing = with_history(hanger(**FITTED), 1e6, fx=[force * 0.6, -force * 0.6], fy=[force * 0.8, -force * 0.8])
    assert reversing.values["damage"] == pytest.approx(damage, rel=1e-4)
    angles = start + np.linspace(0, 2 * np.pi, 360, endpoint=False)
    turning = with_history(hanger(**FITTED), 1e6, fx=force * np.cos(angles), fy=force * np.sin(angles))
    assert turning.values["damage"] == pytest.approx(damage, rel=1e-3)
    assert turning.verdict == "fail"


def test_tension_and_shear_add_up():
    joint = judge(hanger(block(2e6, fz=pull(45), fx=90 * AD / 1000)), ruleset=EN)
    assert joint.values["damage"] == pytest.approx(0.9**3 + 0.9**5, rel=1e-3)
    factor = joint.result("en1993.fatigue").factor
    assert (0.9 * factor) ** 3 + (0.9 * factor) ** 5 == pytest.approx(1, rel=1e-3)


def test_the_range_follows_the_bolt_through_the_opening_at_the_least_preload():
    keys = {"preload": 50, "preload_scatter": 0.2, "joint_constant": 0.2}
    joint = with_history(hanger(**keys), 1e4, fz=[0, 100])
    assert joint.values["damage"] == pytest.approx(en_damage([(1e4, 60e3 / AT)]), rel=1e-3)
    # The sum is 1 at a range of 50·200^(1/3) MPa, above the least preload of 40 kN.
    assert_result(joint, "en1993.fatigue", factor=(40 + pull(50 * 200 ** (1 / 3))) / 100)


def test_a_closed_joint_has_no_more_factor_than_its_opening_leaves():
    joint = with_history(hanger(preload=100, joint_constant=0.05), 1e9, fz=[0, 50])
    assert_result(joint, "en1993.fatigue", factor=(100 + pull(36.84)) / 50)


def test_once_one_range_passes_the_threshold_the_others_count():
    joint = judge(us_hanger(block(1e3, fz=ksi(20)), block(1e7, fz=ksi(6.9))), ruleset=AISC)
    assert joint.values["damage"] == pytest.approx(8.4, rel=0.02)
    assert any("beyond the code" in text for text in joint.assumptions)
    assert_result(judge(us_hanger(block(1e7, fz=ksi(6.9))), ruleset=AISC), "aisc360.fatigue", factor=7 / 6.9)
    joint = judge(hanger(block(10, fz=pull(40)), block(1e8, fz=pull(30))), ruleset=EN)
    assert joint.values["damage"] == pytest.approx(en_damage([(10, 40), (1e8, 30)]), rel=1e-3)
    assert joint.verdict == "fail"


def test_the_partial_factor_and_the_size_lower_the_cut_off():
    loads = [block(1, fz=pull(60)), block(1e8, fz=pull(19))]
    assert judge(hanger(*loads), ruleset=EN).values["damage"] < 1e-5
    rules = ruleset('[check."en1993.fatigue"]\ngamma_mf = 1.35', extends=EN)
    assert judge(hanger(*loads), ruleset=rules).values["damage"] == pytest.approx(3.27, rel=0.01)
    large = hanger(block(1, fz=60 * 0.8167), block(1e8, fz=20 * 0.8167), fastener="M36")
    assert judge(large, ruleset=EN).values["damage"] == pytest.approx(
        en_damage([(1e8, 20), (1, 60)], 50 * (30 / 36) ** 0.25), rel=0.01
    )


def test_the_residue_is_closed_before_the_repeats():
    joint = with_history(hanger(), 1000, fz=pull(20 * (ASTM + 4)))
    assert joint.values["damage"] == pytest.approx(1000 / 2e6 * 1163 * (20 / 50) ** 3, rel=1e-3)
    assert with_history(hanger(), 2e6, fz=pull(np.linspace(0, 50, 5))).values["damage"] == pytest.approx(1, rel=1e-3)


def test_the_factor_is_on_the_loads_and_not_on_the_life():
    joint = judge(hanger(block(5e5, fz=pull(50)), block(5e5, fz=pull(50))), ruleset=EN)
    assert_result(joint, "en1993.fatigue", factor=2 ** (1 / 3))
    assert joint.values["life"] == pytest.approx(2, rel=1e-3)


def test_the_factor_stops_where_the_damage_jumps_at_the_cut_off():
    joint = judge(hanger(block(1, fz=pull(60)), block(1e10, fz=pull(19))), ruleset=EN)
    assert_result(joint, "en1993.fatigue", factor=20.236 / 19)


@pytest.mark.parametrize("gap", ["j,service,,1", "j,service,NaN,1", "j,service,#N/A,1", "j,service,-,1", "", ",,,"])
def test_a_gap_in_a_table_is_refused(gap):
    with pytest.raises(verifier.InputError):
        with_table(hanger(), f"Joint,Level,Fz [kN],Fx [kN]\nj,service,0,1\n{gap}\nj,service,9,1\n", repeats=10)


def test_a_gap_in_an_array_is_refused():
    with pytest.raises(verifier.InputError, match=r"fz\[1\]"):
        with_history(hanger(), 10, fz=[0, np.nan, 9, np.nan, 0])


def test_a_mean_stress_beyond_the_strength_fails():
    rules = ruleset("[check.finite-life]", extends="")
    loads = [{"name": "high", "fz": pull(SUT + 10)}, block(10, start="high", fz=pull(SUT + 12))]
    assert_result(judge(stud(*loads, preload="none"), ruleset=rules), "finite-life", status="fail")
    short = judge(stud(block(1, fz=pull(0.97 * SUT)), preload="none", design_factor=1), ruleset=rules)
    assert short.verdict != "pass"
    assert "above the curve" in short.result("finite-life").message


@pytest.mark.parametrize(
    ("joint", "part", "words"),
    [
        (hanger(block(1e5, fx=5), threads_in_shear_plane=True), None, "no thread"),
        (hanger(block(1e5, fx=5), grade="4.6"), None, "only for the classes"),
        (hanger(block(1e5, fx=5), block(1e5, fx=-5)), None, "never reverses"),
        (
            strap({"name": "back", "level": "service", "fx": -5}, block(1e5, start="back", fx=5)),
            "strap",
            "never reverses",
        ),
        (strap(block(1e5, fx=5), end=28), "strap", "1.5 diameters"),
        (strap(block(1e5, fx=5), points=[[0, -24.5], [0, 24.5]]), "strap", "2.5 from each other"),
    ],
)
def test_a_category_outside_its_conditions_is_incomplete(joint, part, words):
    results = [r for r in judge(joint, ruleset=EN).results if (r.check, r.part) == ("en1993.fatigue", part)]
    assert [result.status for result in results] == ["incomplete"]
    assert words in results[0].message


@pytest.mark.parametrize(("length", "status"), [(70, "incomplete"), (80, "pass")])
def test_a_run_out_in_the_shear_plane_has_no_category(length, status):
    """The plane lies 20 mm under the head. The last 46 mm are thread, and 12.5 mm more may be its run-out."""
    joint = hanger(block(1e5, fx=5), bolt_length=length)
    del joint["threads_in_shear_plane"]
    results = [r for r in judge(joint, ruleset=EN).results if (r.check, r.part) == ("en1993.fatigue", None)]
    assert [(result.status, "no thread" in result.message) for result in results] == [(status, length == 70)]


def test_a_joint_that_slips_under_its_duty_does_not_pass_on_its_gross_area():
    joint = strap(block(10, fx=100), preload=137.1, shear_transfer="friction", friction=0.3)
    assert_result(judge(joint, ruleset=EN), "en1993.slip", status="fail")


@pytest.mark.parametrize(("keys", "share"), [({}, 0.2), ({"gasket": True}, 1)])
def test_aisc_credits_pretension_only_on_steel(keys, share):
    joint = us_hanger(block(1e7, fz=ksi(10)), grade="A325", preload="39 kip", joint_constant=0.2, **keys)
    assert_result(judge(joint, ruleset=AISC), "aisc360.fatigue", factor=7 / (10 * share))


@pytest.mark.parametrize(
    ("header", "row", "words"),
    [
        ("Fz range [kN],Cycle count", "9,10", "needs its mean"),
        ("Fz mean [kN],Fz range [kN]", "9,9", "Cycles"),
        ("Fz mean [kN],Cycle count", "9,10", "needs its range"),
    ],
)
def test_a_spectrum_needs_its_named_columns(header, row, words):
    with pytest.raises(verifier.InputError, match=words):
        with_table(hanger(), f"Joint,Level,{header}\nj,service,{row}\n")


def test_an_amplitude_is_not_read_as_a_range():
    text = "Joint,Level,Fz [kN],Fz amplitude [kN],Cycle count\nj,service,9,9,1000\n"
    try:
        assert with_table(hanger(), text).verdict == "incomplete"
    except verifier.InputError as error:
        assert "amplitude" in str(error)  # noqa: PT017


def test_a_missing_count_among_several_is_incomplete_unless_it_cannot_matter():
    joint = judge(hanger(block(10, fz=pull(40)), block(None, "b", fz=pull(30))), ruleset=EN)
    assert joint.verdict == "incomplete"
    assert 'Give "b" one' in joint.result("en1993.fatigue").message
    assert "damage" not in joint.values
    small = judge(hanger(block(None, fz=pull(30)), block(None, fz=pull(20))), ruleset=EN)
    assert_result(small, "en1993.fatigue", status="pass", factor=36.84 / 30)
    assert judge(hanger(block(1e7, fz=pull(60)), block(None, fz=pull(30))), ruleset=EN).verdict == "fail"


def test_the_peaks_of_a_duty_go_through_the_static_checks():
    resistance = 0.9 * 800 * AT / 1.25 / 1000
    start = {"name": "peak", "level": "service", "fz": 150}
    for joint in (
        judge(hanger(block(1, fz=150)), ruleset=EN),
        judge(hanger(start, block(1, start="peak", fz=149)), ruleset=EN),
        with_history(hanger(), 1, fz=[149, 150, 149]),
    ):
        assert_result(joint, "en1993.bolt-tension", status="fail", factor=resistance / 150)
    assert judge(hanger(load=[block(1, fz=10)]), ruleset=EN).verdict == "incomplete"


@pytest.mark.parametrize(("force", "verdict"), [(20, "pass"), (150, "incomplete")])
def test_a_static_service_load_above_the_resistance_never_passes(force, verdict):
    joint = judge(hanger({"name": "storm", "level": "service", "fz": force}), ruleset=EN)
    assert (joint.verdict, '"storm" fails en1993.bolt-tension' in joint.message) == (verdict, verdict != "pass")
    assert joint.result("en1993.bolt-tension").load == "ULS"


def test_prying_is_in_the_range():
    # m is 40 − 5 − 0.8·4·√2 = 30.47 and n is 30, so the prying force is up to m/2n of the tension.
    flange = {"name": "flange", "material": "S355", "thickness": 12, "stem": {"x": 0, "thickness": 10, "weld": 4}}
    flange["edges"] = {"left": -70, "right": 70, "bottom": -50, "top": 50}
    joint = hanger(block(2e6, fz=2 * pull(20)), points=[[-40, 0], [40, 0]])
    joint["plate"][0] = flange
    assert_result(judge(joint, ruleset=EN), "en1993.fatigue", factor=50 / 20 / (1 + 30.47 / 60))
    joint["load"] = [ULS, *[block(1e6, fz=2 * pull(20))] * 2]
    assert_result(judge(joint, ruleset=EN), "en1993.fatigue", factor=50 / 20 / (1 + 30.47 / 60))

"""Weight that holds a base on its pivot, against statics written out here in N and mm."""

import math

import pytest

from joints import AR, AT, SE, SP, SUT, SY, judge, plate, ruleset, stud
from verifier.testing import assert_result

# Four M20, 50 and 150 mm inside the edge. A far bolt takes 0.003 of the moment about the edge, per mm.
PER_MOMENT = 150 / (2 * (50**2 + 150**2))
OVERTURNING = PER_MOMENT * 49e6
HELD = PER_MOMENT * 500e3 * 100
BARELY = {"fz": -500, "mx": 49_000}


def base(*loads, **keys):
    grid = {"count": None, "rows": 2, "columns": 2, "row_spacing": 100, "column_spacing": 80}
    return stud(*loads, **{"pivot": {"bottom": -100}, "preload": "none", **grid, **keys})


def test_the_factor_is_on_what_overturns():
    joint = judge(base(BARELY))
    assert joint.values["bolt_tension"] == 0
    assert_result(joint, "proof", status="pass", factor=(SP * AT + HELD) / OVERTURNING)
    assert_result(judge(base(BARELY, design_factor=2.1)), "proof", status="fail")


def test_the_combined_factor_brings_the_bolt_to_its_proof_strength():
    n = judge(base(BARELY | {"fx": 100})).result("combined").factor
    assert math.hypot(n * OVERTURNING - HELD, math.sqrt(3) * n * 25_000) / AR == pytest.approx(SP, rel=1e-4)


def test_threads_are_judged_on_what_overturns_too():
    joint = judge(base(BARELY, nut_height=6))
    assert_result(joint, "thread-stripping", status="fail", factor=(SY * AT * 6 / 20 + HELD) / OVERTURNING)


def test_a_preloaded_base_parts_under_the_moment_alone():
    """While closed, a far bolt has 245 kN from the moment and 125 kN less from the weight."""
    joint = judge(base(BARELY, preload=100))
    assert_result(joint, "separation", status="fail", factor=(100 / 0.75 + 125) / 245)
    assert_result(joint, "overload", factor=((SP * AT - 1e5) / 250 + 125) / 245)


def test_a_cycle_that_nearly_lifts_the_base_is_judged_for_fatigue():
    joint = judge(base({"name": "still", "fz": -500}, BARELY | {"cycles_from": "still"}))
    peak = 2 * AT / (1 / SE + 1 / SUT)
    assert_result(joint, "fatigue", status="fail", factor=(peak + HELD) / OVERTURNING)


def test_a_cycle_between_two_lifted_states_lands_on_the_goodman_line():
    joint = judge(base({"name": "low", "fz": -100, "mx": 20_000}, {"fz": -100, "mx": 24_000, "cycles_from": "low"}))
    n = joint.result("fatigue").factor
    low, high = (PER_MOMENT * (n * moment - 10e6) for moment in (20e6, 24e6))
    assert (high - low) / (2 * AT * SE) + (high + low) / (2 * AT * SUT) == pytest.approx(1, rel=1e-4)


def test_nasa_factors_never_multiply_the_weight():
    rules = ruleset('[check."nasa5020.*"]\nshear_ratio = 0.6', extends="nasa-std-5020b")
    joint = judge(base(BARELY), ruleset=rules)
    assert_result(joint, "nasa5020.ultimate-tension", factor=SUT * AT / (1.61 * OVERTURNING - HELD))
    assert_result(joint, "nasa5020.yield", factor=SY * AT / (1.25 * OVERTURNING - HELD))
    assert_result(joint, "nasa5020.separation", status="fail")


def test_nasa_has_nothing_to_judge_where_the_weight_holds_the_design_load():
    joint = judge(base({"fz": -500, "mx": 10_000}, preload=None), ruleset="nasa-std-5020b")
    assert_result(joint, "nasa5020.ultimate-tension", status="not_applicable")


def test_a_factored_combination_counts_its_weight_as_stated():
    stack = [plate(name, 30, material="S355") for name in "ab"]
    joint = judge(base({"fz": -500, "mx": 70_000, "level": "factored"}, plate=stack), ruleset="en1993-1-8-2005")
    assert_result(joint, "en1993.bolt-tension", factor=0.9 * 800 * AT / 1.25 / (PER_MOMENT * 20e6))
    assert any("favourable load" in text for text in joint.assumptions)


def test_without_a_pivot_the_report_says_that_the_push_grows_with_the_load():
    assert any("add the pivot" in text for text in judge(base(BARELY, pivot=None)).assumptions)


def test_a_cycle_of_the_weight_alone_is_a_cycle():
    joint = judge(base({"name": "full", "fz": -600, "mx": 49_000}, BARELY | {"cycles_from": "full"}))
    n = joint.result("fatigue").factor
    low, high = (max(PER_MOMENT * (n * 49e6 - weight * 100), 0) for weight in (600e3, 500e3))
    assert (high - low) / (2 * AT * SE) + (high + low) / (2 * AT * SUT) == pytest.approx(1, rel=1e-4)


def test_a_cycle_from_a_moment_with_more_weight_keeps_its_lower_end_slack():
    joint = judge(base({"name": "full", "fz": -2000, "mx": 10_000}, BARELY | {"cycles_from": "full"}))
    assert_result(joint, "fatigue", factor=(2 * AT / (1 / SE + 1 / SUT) + HELD) / OVERTURNING)

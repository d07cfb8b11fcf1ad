"""How the outcomes of several loads, some of them faulty or unknown, become one result."""

import pytest

from joints import judge, link, ruleset
from verifier import Margin, Requirement, check, greatest, incomplete, least, quantity, sqrt, where
from verifier.testing import assert_result

KN = quantity(1, "kN")


def run(function):
    """Under load "a" of +10 kN and load "b" of −20 kN."""
    made = check("x.test", title="Test", required=1)(function)
    return judge(link({"name": "a", "fx": 10}, {"name": "b", "fx": -20}), plugins=[made])


def lost(value, load):
    return incomplete(value + 0 * load.fx / KN, load.fx < 0, "Not known.")


@pytest.mark.parametrize(
    ("function", "status"),
    [
        # One load alone is faulty, or has no demand.
        (lambda load: Margin(capacity=9, demand=where(load.fx > 0, 1, 0)), "pass"),
        (lambda load: Margin(capacity=9, demand=1 / where(load.fx > 0, 1, 0)), "error"),
        (lambda load: Margin(factor=9 / where(load.fx > 0, 1, 0)), "error"),
        (lambda load: Margin(capacity=9 * KN, demand=load.fx / 10), "error"),
        # A fault under a load that the check does not judge is no fault.
        (lambda load: Margin(factor=sqrt(load.fx / KN), where=load.fx > 0), "pass"),
        (lambda load: Margin(factor=9 / where(load.fx > 0, 1, 0), where=load.fx > 0), "pass"),
        (
            lambda load: Margin(capacity=15 * KN, demand=abs(load.fx) * where(load.fx > 0, 0, 1), where=load.fx > 0),
            "not_applicable",
        ),
        # What is not known neither passes nor fails.
        (lambda load: Margin(capacity=15 * KN, demand=abs(load.fx), where=lost(1, load) > 0), "incomplete"),
        (lambda load: Margin(factor=lost(where(load.fx > 0, 9, 0.5), load)), "incomplete"),
        (lambda load: Margin(factor=9, capacity=lost(9, load), demand=1), "incomplete"),
        (lambda load: Margin(factor=9, capacity=9, demand=lost(1, load)), "incomplete"),
        (lambda load: Requirement(holds=lost(1, load) > 0), "incomplete"),
        # A load that is left out stays out, whatever else is unknown.
        (lambda load: Margin(factor=lost(where(load.fx > 0, 0.5, 9), load), where=load.fx < 0), "incomplete"),
        (lambda load: Margin(factor=0.5, where=lost(1, load) < 0), "incomplete"),
    ],
)
def test_statuses_where_the_loads_differ(function, status):
    assert_result(run(function), "x.test", status=status)


def test_a_failure_just_behind_a_pass_is_not_taken_for_rounding():
    joint = run(lambda: [Margin(factor=1), Margin(factor=0.9999999)])
    assert_result(joint, "x.test", status="fail")


def test_a_failure_is_found_beside_a_load_that_is_not_a_number():
    joint = run(lambda load: Margin(factor=sqrt(-load.fx / KN) / 10))
    assert_result(joint, "x.test", status="fail", factor=20**0.5 / 10)


def test_a_result_carries_the_capacity_and_the_demand_of_its_worst_load():
    result = run(lambda load: Margin(capacity=15 * KN, demand=abs(load.fx))).result("x.test")
    assert (result.load, result.capacity, result.demand) == ("b", 15_000, 20_000)
    assert run(lambda: Margin(capacity=-3, demand=1)).result("x.test").capacity == 0


@pytest.mark.parametrize(
    ("holds", "note", "message"),
    [(True, "Too long.", ""), (False, "Too long.", "Too long."), (False, "", "The rule does not hold.")],
)
def test_a_rule_speaks_only_when_it_fails(holds, note, message):
    assert run(lambda: Requirement(holds=holds, note=note)).result("x.test").message == message


@pytest.mark.parametrize("worst", range(5))
def test_the_worst_load_is_found_in_any_batch(monkeypatch, worst):
    monkeypatch.setattr("verifier._engine.batches.BATCH_CELLS", 2)
    joint = judge(link(*({"name": f"L{n}", "fx": 50 if n == worst else 10} for n in range(5))))
    assert_result(joint, "bearing", status="fail", factor=300 * 10 * 20 / 50_000)
    assert (joint.result("bearing").load, joint.values["bolt_shear"]) == (f"L{worst}", 50_000)


def test_only_a_plate_that_runs_on_excuses_an_infinite_factor():
    """The frame has no edge to measure to, so nothing is judged there; the link is judged as usual."""
    joint = run(lambda plate: Margin(capacity=plate.edge_distance, demand=quantity(50, "mm")))
    assert_result(joint, "x.test", part="frame", status="not_applicable")
    assert_result(joint, "x.test", part="link", status="fail", factor=40 / 50)


@pytest.mark.parametrize("extreme", [greatest, least])
def test_a_gap_at_one_fastener_reaches_the_extreme_over_all(extreme):
    @check("x.test", title="Test", required=1)
    def test(bolt):
        shear = incomplete(bolt.shear, bolt.shear > 6 * KN, "Not known.")
        return Margin(capacity=100 * KN, demand=extreme(shear, "V", "Shear"))

    load = {"fy": 10, "at": [25, 0]}  # The bolts take 2.5 and 7.5 kN.
    joint = link(load, count=2, points=[[-50, 0], [50, 0]], plate=[])
    assert_result(judge(joint, plugins=[test]), "x.test", status="incomplete")


@pytest.mark.parametrize(
    ("function", "status", "verdict"),
    [
        (lambda: Margin(factor=0.5), "advisory", "pass"),
        (lambda: Requirement(holds=False), "advisory", "pass"),
        (lambda load: Margin(factor=lost(9, load)), "advisory", "pass"),
        (lambda: Margin(factor=1.01), "pass", "pass"),
        (lambda: Margin(factor=1 / 0), "error", "incomplete"),
    ],
)
def test_advice_leaves_the_verdict_alone(function, status, verdict):
    advice = check("x.test", title="Test", required=1, advisory=True)(function)
    joint = judge(link({"fx": 10}, {"fx": -10}), plugins=[advice])
    assert (joint.result("x.test").status, joint.verdict) == (status, verdict)
    assert (joint.governing.check == "x.test") == (status == "error")


def test_advice_alone_is_never_a_pass():
    rules = ruleset('[check."*"]\nadvisory = true')
    assert judge(link({"fx": 10}), ruleset=rules).verdict == "incomplete"
    rules = ruleset("[check.bearing]\nadvisory = true\nrequired = 99")
    assert_result(judge(link({"fx": 10}), ruleset=rules), "bearing", status="advisory")

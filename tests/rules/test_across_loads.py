"""Sums over loads, and solvers that look across loads, give the same at any batch size."""

import numpy as np
import pytest

import verifier
from joints import document, judge, stud
from verifier import Margin, Sum, check, incomplete, quantity, solved
from verifier.testing import assert_result

KN = quantity(1, "kN")
PULLS = [3, 9, 1, 4, 7, 2, 5]
JOINT = stud(*({"name": f"L{n}", "fz": pull} for n, pull in enumerate(PULLS)))


@pytest.fixture(params=[1, 3, 6, 1000], autouse=True)
def batch_cells(request, monkeypatch):
    monkeypatch.setattr("verifier._engine.batches.BATCH_CELLS", request.param)
    return request.param


def run(function, joint=JOINT):
    return judge(joint, plugins=[check("x.test", title="Test", required=1)(function)])


def test_a_sum_counts_every_load_and_names_the_greatest():
    joint = run(lambda bolt: Sum(demand=(bolt.tension / (10 * KN)) ** 3, value="damage"))
    damage = sum((pull / 10) ** 3 for pull in PULLS)  # 1.297, though no load alone reaches 0.73
    assert_result(joint, "x.test", status="fail", factor=1 / damage, within=1e-12)
    assert joint.result("x.test").load == "L1"
    assert joint.values["damage"] == pytest.approx(damage)


def test_the_working_of_a_sum_adds_up_to_its_total():
    joint = stud(*({"fz": 1 + n / 10} for n in range(30)))
    result = run(lambda bolt: Sum(demand=bolt.tension, capacity=100 * KN, symbol="ΣP"), joint).result("x.test")
    assert (result.status, result.demand) == ("pass", pytest.approx(73_500))

    def total(expression):
        return sum(map(total, expression.operands)) if expression.operation == "+" else expression.value

    assert total(result.working.demand) == pytest.approx(73_500)


def test_each_fastener_has_its_own_sum():
    """By the lever rule the left bolt gets 6 + 1 + 1, the right one 2 + 3 + 3 + 1."""
    loads = [{"fz": 8, "at": [-25, 0]}, {"fz": 4, "at": [25, 0]}, {"fz": 4, "at": [25, 0]}, {"fz": 1, "at": [50, 0]}]
    joint = stud(*loads, count=2, points=[[-50, 0], [50, 0]])
    result = run(lambda bolt: Sum(demand=bolt.tension, capacity=18 * KN), joint).result("x.test")
    assert (result.bolt, result.factor, result.load) == (2, pytest.approx(2), "load 2")


def test_a_sum_leaves_out_what_where_does():
    joint = run(lambda bolt: Sum(demand=bolt.tension, capacity=32 * KN, where=bolt.tension > 6 * KN))
    assert_result(joint, "x.test", status="pass", factor=2)
    assert_result(run(lambda bolt: Sum(demand=1, capacity=14)), "x.test", factor=2)
    assert_result(run(lambda bolt: Sum(demand=1, where=False)), "x.test", status="not_applicable")


@pytest.mark.parametrize(("capacity", "status"), [(100, "incomplete"), (20, "fail")])
def test_a_sum_with_an_unknown_share_never_passes(capacity, status):
    def function(bolt):
        share = incomplete(bolt.tension, bolt.tension < 2 * KN, "Not known.")
        return Sum(demand=share, capacity=capacity * KN, value="total")

    joint = run(function)
    assert_result(joint, "x.test", status=status)
    assert "total" not in joint.values


@pytest.mark.parametrize(
    "function",
    [
        lambda bolt: Sum(demand=bolt.tension - 2 * KN, capacity=99 * KN),
        lambda bolt: Sum(demand=bolt.tension, capacity=99 * bolt.tension),
        lambda bolt: [Sum(demand=0.01), Sum(demand=0.01)],
    ],
)
def test_a_sum_that_makes_no_sense_is_an_error(function):
    assert_result(run(function), "x.test", status="error")


@pytest.mark.parametrize(
    ("solver", "demand"),
    [
        (lambda x: x.sum(axis=0, keepdims=True), 31),
        (np.sum, 31),
        (lambda x: np.cumsum(x, axis=0), 31),
        (lambda x: np.full_like(x, x.sum()), 31),
        (lambda x: x - x.min(), 8),
        (lambda x: x * len(x), 63),
    ],
)
def test_a_solver_that_looks_across_loads_gets_them_all(solver, demand):
    def function(bolt):
        return Margin(capacity=1, demand=solved(solver, bolt.tension / KN, symbol="D", description="Total"))

    assert_result(run(function), "x.test", factor=1 / demand)


def test_a_solver_is_not_fooled_by_batches_of_equal_loads():
    def function(bolt):
        return Margin(capacity=1, demand=solved(lambda x: x / x.min(), bolt.tension, symbol="r", description="Ratio"))

    assert_result(run(function, stud(*[{"fz": 1}] * 6, *[{"fz": 5}] * 6)), "x.test", factor=1 / 5)


def test_bare_values_hold_all_loads():
    assert_result(run(lambda bolt: Margin(capacity=1000, demand=bolt.tension.value.sum())), "x.test", factor=1 / 31)


def test_loads_that_would_not_fit_together_are_an_error(monkeypatch, batch_cells):
    monkeypatch.setattr("verifier._engine.evaluation.MAX_CELLS_AT_ONCE", 0)
    joint = run(lambda bolt: Margin(capacity=40_000, demand=bolt.tension.value.sum()))
    assert_result(joint, "x.test", status="error" if batch_cells < 6 else "pass")


@pytest.mark.parametrize("take", ["solved", "value"])
def test_a_check_that_changes_its_arrays_harms_no_other(take):
    def shrink(force):
        force /= 1000
        return force

    def function(bolt):
        if take == "value":
            return Margin(capacity=1e9, demand=shrink(bolt.tension.value))
        return Margin(capacity=1e9, demand=solved(shrink, bolt.tension, symbol="s", description="Shrunk"))

    assert run(function).values["bolt_tension"] == 9000


def test_a_sum_behind_a_threshold_is_found():
    def solver(x):
        return np.maximum(x.sum(axis=0) - 50, 0) + x / 10

    def function(bolt):
        return Margin(capacity=1, demand=solved(solver, bolt.tension / KN, symbol="D", description="Excess"))

    assert_result(run(function, stud(*[{"fz": 1}] * 52)), "x.test", factor=1 / 2.1)


def test_a_solver_that_works_load_by_load_stays_batched(batch_cells):
    sizes = []

    def halved(force):
        sizes.append(len(force))
        half = force.copy()
        while np.any(2 * half > force):  # An iteration asks whether all loads have settled.
            half /= 2
        return half

    @check("x.test", title="Test", required=1)
    def function(bolt):
        return Margin(capacity=KN, demand=solved(halved, bolt.tension, symbol="h", description="Half", unit="N"))

    project = verifier.add_loads(verifier.load(document(stud()), plugins=[function]), "j", fz=np.arange(1.0, 41))
    assert_result(verifier.verify(project).joints[0], "x.test", factor=50)
    assert (max(sizes) == 40) == (batch_cells > 40)

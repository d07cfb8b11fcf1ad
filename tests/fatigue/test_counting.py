"""Rainflow counting, and what must not change the damage."""

from collections import Counter

import fatpack
import numpy as np
import pytest
import rainflow

from duties import EN, block, en_damage, hanger, with_history
from joints import AT, judge
from verifier_checks.fatigue._counting import closed_cycles

FOUR = {"points": [[-40, -40], [40, -40], [-40, 40], [40, 40]], "preload": 30, "preload_scatter": 0.2}
FOUR |= {"joint_constant": 0.2, "hole_diameter": 20.1}


def cycles(series):
    series = np.array(series, dtype=float)
    return Counter(tuple(sorted(pair)) for pair in zip(*(series[ends] for ends in closed_cycles(series)), strict=True))


def test_the_history_of_astm_e1049_repeated():
    assert cycles([-2, 1, -3, 5, -1, 3, -4, 4, -2]) == Counter([(-2, 1), (-1, 3), (-3, 4), (-4, 5)])


def test_the_example_of_iso_12110_2():
    """As the tests of fatpack hold it: the closed cycles, and those of the residue. The first 1 to 12 is of both."""
    history = [4, 7, 2, 10, 5, 9, 3, 4, 2, 12, 5, 11, 1, 4, 3, 10, 6, 12, 4, 8, 1, 9, 4, 6]
    printed = [(5, 9), (3, 4), (2, 10), (5, 11), (3, 4), (6, 10), (4, 8), (1, 12), (4, 6), (4, 7), (2, 9), (1, 12)]
    assert cycles(history) == Counter(printed)


@pytest.mark.parametrize(("series", "count"), [([3, 3, 3], 0), ([0, 9], 1), ([9, 9, 0, 0, 9, 0], 2)])
def test_short_and_flat_series(series, count):
    assert sum(cycles(series).values()) == count


@pytest.mark.parametrize("seed", range(20))
def test_counts_agree_with_fatpack(seed):
    series = np.random.default_rng(seed).integers(0, 33, 200).astype(float)
    series[[50, 150]] = [0, 32]
    closed, residue = fatpack.find_rainflow_cycles(fatpack.find_reversals(series, k=32)[0])
    twice = fatpack.find_reversals(np.tile(residue, 2), k=32)[0]
    theirs = [*closed, *fatpack.find_rainflow_cycles(twice)[0]]
    assert cycles(series) == Counter(tuple(sorted(np.round(pair))) for pair in theirs)


@pytest.mark.parametrize("levels", [5, 10_000])
def test_a_long_series_has_the_cycles_that_the_library_finds_alone(levels):
    series = np.random.default_rng(levels).integers(0, levels, 20_000).astype(float)
    series[[0, -1]] = levels
    theirs = Counter()
    for size, mean, count, _, _ in rainflow.extract_cycles(series):
        theirs[mean - size / 2, mean + size / 2] += count
    assert cycles(series) == theirs


def history(seed):
    random = np.random.default_rng(seed)
    return {key: random.normal(0, size, 40) for key, size in {"fz": 60, "mx": 3000, "fx": 40, "fy": 30}.items()}


def outcome(joint):
    return joint.values["damage"], joint.result("en1993.fatigue").factor


@pytest.mark.parametrize("seed", range(3))
def test_neither_the_starting_point_nor_the_batch_size_matters(seed, monkeypatch):
    loads = history(seed)
    damage, factor = outcome(with_history(hanger(**FOUR), 1000, **loads))
    turned = {key: np.roll(series, 7 + seed) for key, series in loads.items()}
    assert outcome(with_history(hanger(**FOUR), 1000, **turned)) == pytest.approx((damage, factor), rel=1e-9)
    monkeypatch.setattr("verifier._views.duty._CELLS_AT_ONCE", 12)
    monkeypatch.setattr("verifier._engine.batches.BATCH_CELLS", 12)
    assert outcome(with_history(hanger(**FOUR), 1000, **loads)) == pytest.approx((damage, factor), rel=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_the_loads_times_the_factor_use_up_the_life(seed):
    loads = history(seed)
    _, factor = outcome(with_history(hanger(**FOUR), 1000, **loads))
    for scale, fails in ((factor * 0.9999, False), (factor * 1.0001, True)):
        scaled = with_history(hanger(**FOUR), 1000, **{key: scale * series for key, series in loads.items()})
        assert (scaled.values["damage"] > 1) == fails


@pytest.mark.parametrize("seed", range(5))
def test_a_block_split_in_two_does_the_same_damage(seed):
    random = np.random.default_rng(seed)
    blocks = [block(10 ** random.uniform(3, 7), fz=random.uniform(20, 200), fx=random.uniform(0, 90)) for _ in range(3)]
    share = random.uniform()
    halves = [blocks[0] | {"cycle_count": blocks[0]["cycle_count"] * part} for part in (share, 1 - share)]
    whole = judge(hanger(*blocks, **FOUR), ruleset=EN)
    assert whole.values["damage"] > 0
    assert outcome(judge(hanger(*halves, *blocks[1:], **FOUR), ruleset=EN)) == pytest.approx(outcome(whole), rel=1e-9)


@pytest.mark.parametrize("pivot", [{}, {"pivot": {"bottom": -60}}])
def test_a_history_of_two_steps_is_a_block(pivot):
    keys = FOUR | pivot
    blocks = judge(hanger(block(1e5, fz=80, mx=4000), **keys), ruleset=EN)
    assert blocks.values["damage"] > 0
    assert with_history(hanger(**keys), 1e5, fz=[0, 80], mx=[0, 4000]).values["damage"] == pytest.approx(
        blocks.values["damage"]
    )


def test_a_long_history_agrees_with_a_sum_over_another_count():
    forces = np.random.default_rng(1).integers(0, 33, 3000).astype(float)
    closed, residue = fatpack.find_rainflow_cycles(fatpack.find_reversals(forces, k=32)[0])
    rest = fatpack.find_rainflow_cycles(fatpack.find_reversals(np.tile(residue, 2), k=32)[0])[0]
    spectrum = [(50, abs(a - b) * 1000 / AT) for a, b in (*closed, *rest)]
    joint = with_history(hanger(), 50, fz=forces)
    assert joint.values["damage"] == pytest.approx(en_damage(spectrum), rel=1e-3)
    assert "in classes" in joint.result("en1993.fatigue").message


def test_the_series_in_the_manual_of_fatpack():
    """It prints a damage of 9.23e-5 on category 90, counted in 64 classes."""
    stresses = np.random.RandomState(10).normal(size=100_000) * 10
    joint = with_history(hanger(), 1, fz=(stresses * 50 / 90 + 50) * AT / 1000)
    assert joint.values["damage"] == pytest.approx(9.23e-5, rel=0.015)

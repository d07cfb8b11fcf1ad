"""Where AISC's sum of each bolt's least strength serves for an eccentric force. In inches and kip."""

import math

import pytest

from joints import edges

BOLT = 54 * math.pi / 4 * 0.75**2
BEARING = 2.4 * 0.75 * 0.2 * 65
TEAR_OUT = 1.2 * (2 - 13 / 16) * 0.2 * 65
"""Toward the next hole."""
COLUMN = [[0, y] for y in (-3, -1, 1, 3)]
ROW = [[y, x] for x, y in COLUMN]


@pytest.fixture
def fin(judge):
    """Bolts of 3/4 in, 2 in apart, in a plate 0.2 in thick whose edges are too far to tear out."""

    def run(points, load):
        first = {"name": "fin", "material": "A572-50", "thickness": 0.2, "edges": edges(-6, 6, -6, 6)}
        second = {"name": "web", "material": "A992", "thickness": 1, "edges": "none"}
        joint = {"fastener": "3/4-10", "grade": "A325", "points": points, "distribution": "instantaneous-centre"}
        joint |= {"plate": [first, second], "load": [{"level": "factored", **load}]}
        settings = '[check."aisc360.tear-out"]\nbolt_group = "sum"'
        return judge("aisc360-22-lrfd", joint, settings, units={"length": "in", "force": "kip", "moment": "kip*in"})

    return run


@pytest.mark.parametrize("moment", [38, -38])
@pytest.mark.parametrize(("points", "force"), [(COLUMN, {"fy": -10}), (ROW, {"fx": 10})])
def test_each_bolt_tears_out_along_the_load_however_its_own_force_leans(fin, points, force, moment):
    """The check of bolt shear has C times one bolt, and this one C/n times the sum."""
    joint = fin(points, force | {"mz": moment})
    ratio = joint.result("aisc360.tear-out", "fin").factor / joint.result("aisc360.bolt-shear").factor
    assert ratio == pytest.approx((3 * TEAR_OUT + BEARING) / 4 / BOLT, rel=1e-4)


@pytest.mark.parametrize(
    ("points", "load"),
    [
        (COLUMN, {"fy": 10, "mz": 39}),
        (COLUMN, {"fy": 10, "mz": -39}),
        (COLUMN, {"fy": 10, "fx": 2, "mz": 20}),
        (ROW, {"fx": 10, "fy": 2, "mz": 20}),
        (ROW, {"fy": 10, "mz": 20}),
        ([[x, y] for x in (-1, 1) for y in (-1, 1)], {"fy": 10, "mz": 20}),
    ],
)
def test_any_other_eccentric_force_is_judged_on_the_worst_bolt(fin, points, load):
    assert fin(points, load).result("aisc360.tear-out", "fin").message == "The worst bolt."

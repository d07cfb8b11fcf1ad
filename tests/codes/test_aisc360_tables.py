"""Tables J3.1 to J3.5 of AISC 360-22, as the checks use them. None stands for a cell that is not confirmed."""

import math
from typing import NamedTuple

import pytest

from joints import edges
from verifier import InputError


class Row(NamedTuple):
    diameter: float
    standard: float
    oversize: float
    short_slot: float | None
    edge: float | None
    oversize_increment: float
    slot_increment: float | None


ROWS = {
    "1/2-13": Row(1 / 2, 9 / 16, 5 / 8, 11 / 16, 3 / 4, 1 / 16, None),
    "5/8-11": Row(5 / 8, 11 / 16, 13 / 16, 7 / 8, 7 / 8, 1 / 16, None),
    "3/4-10": Row(3 / 4, 13 / 16, 15 / 16, 1, 1, 1 / 16, None),
    "7/8-9": Row(7 / 8, 15 / 16, 1 + 1 / 16, 1 + 1 / 8, 1 + 1 / 8, 1 / 16, None),
    "1-8": Row(1, 1 + 1 / 8, 1 + 1 / 4, None, 1 + 1 / 4, 1 / 8, 1 / 8),
    **{
        size: Row(d, d + 1 / 8, d + 5 / 16, d + 3 / 8, edge, 1 / 8, 3 / 16)
        for size, d, edge in [
            ("1 1/8-7", 1.125, 1.5),
            ("1 1/4-7", 1.25, None),
            ("1 3/8-6", 1.375, 1.25 * 1.375),
            ("1 1/2-6", 1.5, 1.25 * 1.5),
        ]
    },
    "M12": Row(12, 14, 16, 18, 18, 2, 3),
    "M16": Row(16, 18, 20, 22, 22, 2, 3),
    "M20": Row(20, 22, 24, 26, 26, 2, 3),
    "M22": Row(22, 24, 28, 30, 28, 2, 3),
    "M24": Row(24, 27, 30, 32, 30, 3, 3),
    "M27": Row(27, 30, 35, 37, 34, 3, 5),
    "M30": Row(30, 33, 38, 40, 38, 3, 5),
    "M36": Row(36, 39, 44, 46, 46, 3, 5),
}
FRICTION = {"shear_transfer": "friction", "friction": 0.3}


@pytest.fixture
def one_bolt(judge):
    """Through two plates, each a diameter thick. The force runs along an edge of the first, 1.2 diameters away."""

    def run(size, plate=None, **keys):
        d = ROWS[size].diameter
        metric = size.startswith("M")
        steel = {"material": "S355", "thickness": d}
        plates = [steel | {"name": "p", "edges": edges(left=-1.2 * d)} | (plate or {}), steel | {"edges": "none"}]
        joint = {"fastener": size, "grade": "A325M" if metric else "A325", "points": [[0, 0]], "plate": plates}
        joint |= {"load": [{"level": "factored", "fy": 1}], **keys}
        return judge("aisc360-22-lrfd", joint, units={"length": "mm" if metric else "in", "force": "kN"})

    return run


@pytest.mark.parametrize("size", ROWS)
def test_the_greatest_standard_and_oversize_holes(one_bolt, size):
    row = ROWS[size]
    for hole, keys, words in ((row.standard, {}, "oversize holes only"), (row.oversize, FRICTION, "larger than")):
        assert one_bolt(size, hole_diameter=hole, **keys).result("aisc360.scope").status == "not_applicable"
        assert words in one_bolt(size, hole_diameter=1.002 * hole, **keys).result("aisc360.scope").message


@pytest.mark.parametrize("size", [size for size, row in ROWS.items() if row.edge])
def test_the_least_edge_distances(one_bolt, size):
    def least(**keys):
        return 1.2 * row.diameter / one_bolt(size, **keys).result("aisc360.spacing", "p").factor

    row = ROWS[size]
    assert least() == pytest.approx(row.edge)
    assert least(hole_diameter=row.oversize) == pytest.approx(row.edge + row.oversize_increment)
    if row.short_slot and row.slot_increment:
        slot = {"along": "x", "kind": "short"}
        for share, further in ((0.99, 0), (1.002, 0.001 * row.short_slot)):
            found = least(plate={"slot": slot | {"length": share * row.short_slot}})
            assert found == pytest.approx(row.edge + row.slot_increment + further)
        with pytest.raises(InputError, match='Make its kind "long"'):
            least(plate={"slot": slot | {"length": 1.02 * row.short_slot}})


@pytest.mark.parametrize(
    ("grade", "pretensions"),
    [
        ("A325M", {12: 49, 16: 91, 20: 142, 22: 176, 24: 205, 27: 267, 30: 326, 36: 475}),
        ("A490M", {16: 114, 20: 179, 22: 221, 24: 257, 27: 334, 30: 408, 36: 595}),
    ],
)
def test_the_metric_pretensions(one_bolt, grade, pretensions):
    for size, pretension in pretensions.items():
        slip = one_bolt(f"M{size}", grade=grade, **FRICTION).result("aisc360.slip")
        assert slip.factor == pytest.approx(0.3 * 1.13 * pretension)


@pytest.mark.parametrize(
    ("size", "run_out"), list(zip(ROWS, (0.19, 0.22, 0.25, 0.28, 0.31, 0.34, 0.38, 0.44, 0.44), strict=False))
)
def test_the_transition_length_of_asme_b18_2_6_counts_as_thread(one_bolt, size, run_out):
    d = ROWS[size].diameter
    for spare, ksi in ((0.005, 68), (-0.005, 54)):
        joint = one_bolt(size, bolt_length=4 * d, thread_length=3 * d - run_out - spare)
        kilonewtons = 0.75 * ksi * math.pi / 4 * d**2 * 4.44822
        assert joint.result("aisc360.bolt-shear").factor == pytest.approx(kilonewtons, rel=1e-4)


@pytest.mark.parametrize(("spare", "stress"), [(0.1, 470), (-0.1, 370)])
def test_a_metric_bolt_has_a_run_out_of_five_pitches(one_bolt, spare, stress):
    joint = one_bolt("M20", bolt_length=80, thread_length=60 - 5 * 2.5 - spare)
    assert joint.result("aisc360.bolt-shear").factor == pytest.approx(0.75 * stress * math.pi * 100 / 1000)

"""Joints with the same geometry share what follows from it. A value left by another joint could be a false pass."""

import numpy as np
import pytest

import verifier
from verifier._mechanics import caching
from verifier._mechanics.assembly import Assembly

POINTS = [[0, 0], [60, 0], [0, 70], [60, 70]]
EDGES = {"left": -40, "right": 100, "bottom": -40, "top": 110}


def project(joint=(), plate=()):
    plates = [
        {"name": name, "material": "S355", "thickness": 10, "edges": EDGES, **dict(plate)} for name in ("one", "two")
    ]
    load = {"fx": 30e3, "fy": -8e3, "fz": 5e3, "mx": 2e5, "mz": 1e6}
    usual = {"id": "j", "fastener": "M16", "grade": "8.8", "points": POINTS, "plate": plates, "load": [load]}
    units = {"length": "mm", "force": "N", "moment": "N*mm"}
    return verifier.load({"units": units, "joint": [{**usual, **dict(joint)}]})


def findings(project):
    (joint,) = verifier.verify(project).joints
    return [(result.check, result.part, result.status, result.factor) for result in joint.results]


@pytest.mark.parametrize(
    "change",
    [
        {"joint": {"points": [*POINTS[:3], [60, 71]]}},
        {"joint": {"points": [*POINTS[:3], [60, 70, "M12"]]}},
        {"joint": {"fastener": "M12"}},
        {"joint": {"hole_diameter": 20}},
        {"plate": {"edges": {**EDGES, "top": 100}}},
        {"plate": {"edges": {**EDGES, "right": "none"}}},
        {"plate": {"held": ["left"]}},
    ],
)
def test_a_joint_gets_nothing_from_one_that_differs(change, monkeypatch):
    usual = findings(project())
    after_usual = findings(project(**change))
    monkeypatch.setattr(caching, "_MAX_NUMBERS", 0)
    assert after_usual == findings(project(**change))
    assert after_usual != usual


def test_what_joints_share_cannot_be_changed():
    first, second = (Assembly(project()._contents.joints[0]) for _ in range(2))
    outline = first.shapes[0].outline(0)
    assert first.group is second.group
    assert outline is second.shapes[0].outline(0)
    measures = [outline.pitch, outline.gauge, outline.diagonal, outline.side_distance, outline.sections(0.0)]
    for value in (*vars(first.group).values(), *vars(outline).values(), *measures):
        assert not (isinstance(value, np.ndarray) and value.flags.writeable)


def test_the_solver_answers_each_batch_with_its_own_forces():
    solver = Assembly(project()._contents.joints[0]).centre_solver
    for force in (1000.0, 1000.0, 3000.0):
        # Under a concentric force every fastener reaches R/R_ult = 0.9815.
        assert solver(np.array([[force, 0, 0]])).strength == pytest.approx(force / 0.9815, rel=1e-4)

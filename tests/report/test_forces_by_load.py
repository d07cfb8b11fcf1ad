"""Each load's factors agree with the verdict, where a check looks across loads or a mode is checked elsewhere."""

import numpy as np
import pytest

import verifier
from joints import document, link
from verifier import Margin, Sum, check, incomplete, quantity, solved

LOADS = [{"fx": 2}] * 8 + [{"fx": 0}]
"""They add up to 16 kN."""


@check("summed", title="Summed", required=1)
def summed(bolt):
    return Sum(capacity=quantity(10, "kN"), demand=bolt.shear, symbol="S", description="Sum")


@check("reduced", title="Reduced", required=1)
def reduced(bolt):
    total = solved(lambda shear: np.sum(shear) + 0 * shear, bolt.shear, symbol="S", description="Sum", unit="N")
    return Margin(capacity=quantity(10, "kN"), demand=total, where=bolt.shear > 0)


@pytest.mark.parametrize("cells", [2, 1000])
@pytest.mark.parametrize("plugin", [summed, reduced], ids=["Sum", "solved"])
def test_each_load_of_a_failing_sum_fails(plugin, cells, monkeypatch):
    monkeypatch.setattr("verifier._engine.batches.BATCH_CELLS", cells)
    report = verifier.verify(verifier.load(document(link(*LOADS)), plugins=[plugin]))
    batches = list(report.forces("j"))
    factors = np.concatenate([forces.factors[plugin.id] for forces in batches]).ravel()
    assert factors.tolist() == pytest.approx([10 / 16] * 8 + [np.inf])
    assert np.concatenate([forces.fails for forces in batches]).ravel().tolist() == [True] * 8 + [False]


@pytest.mark.parametrize(("declared", "verdict"), [([], "incomplete"), (["prying"], "pass")])
def test_a_mode_that_is_checked_elsewhere_leaves_no_load_unjudged(declared, verdict):
    @check("dent", title="Dent", mode="prying")
    def dent(bolt):
        return Margin(capacity=incomplete(quantity(10, "kN"), True, "No data."), demand=bolt.shear)

    joint = link({"fx": 2}, checked_elsewhere=declared)
    report = verifier.verify(verifier.load(document(joint), plugins=[dent]))
    assert report.verdict == verdict
    assert any(forces.unjudged.any() for forces in report.forces("j")) == (verdict == "incomplete")


def test_a_joint_that_its_method_preloads_has_the_forces_of_its_closed_state():
    @check("tight", title="Tight", required=1, preloads=True)
    def tight(bolt):
        return Margin(capacity=quantity(7, "kN"), demand=bolt.tension)

    # Closed, the upper bolt takes 5/2 + 300/60 = 7.5 kN. Tipped, it would take only (300 + 5·50)·80/(20² + 80²) = 6.5.
    joint = {"id": "j", "fastener": "M12", "grade": "10.9", "points": [[0, -30], [0, 30]], "pivot": {"bottom": -50}}
    report = verifier.verify(verifier.load(document(joint | {"load": [{"fz": 5, "mx": 300}]}), plugins=[tight]))
    [forces] = (forces for forces in report.forces("j") if "tight" in forces.factors)
    assert report.joints[0].result("tight").factor == pytest.approx(7 / 7.5)
    assert forces.factors["tight"][0, 1] == pytest.approx(7 / 7.5)
    assert forces.fails[0, 1]

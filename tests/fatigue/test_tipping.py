"""Two M20 that can tip about an edge, 30 and 130 mm from it. Tipped, a bolt takes (mx + 80·fz)·h/17,800 mm²."""

import pytest

from duties import AISC, block, en_damage, hanger, with_history
from joints import AT, judge
from verifier.testing import assert_result

PIVOTED = {"points": [[0, -50], [0, 50]], "pivot": {"bottom": -80}}
LOW = {"name": "low", "level": "service", "fz": 30, "mx": 1500}


@pytest.mark.parametrize(("preload", "least"), [(2, (1500 + 80 * 30) * 30 / 17_800), (8, 8)])
def test_a_history_follows_the_bolt_into_the_tipped_state(preload, least):
    """The upper bolt stays at 30 kN. The lower rises to 30 from its preload, or from 6.6 kN if the joint tips."""
    joint = with_history(hanger(preload=preload, joint_constant=0.25, **PIVOTED), 1e5, fz=[30, 60], mx=[1500, 0])
    assert joint.values["damage"] == pytest.approx(en_damage([(1e5, 1000 * (30 - least) / AT)]), rel=1e-3)


@pytest.mark.parametrize(
    "clamped", [{"preload": 142}, {"shear_transfer": "friction", "friction": 0.5, "preload": None}]
)
@pytest.mark.parametrize(("low_moment", "swing"), [(1500, 30e3), (2000, 30e3), (1000, 25e3)])
def test_without_credit_the_closed_state_gives_the_low_end_of_a_cycle(clamped, low_moment, swing):
    """Closed, the lower bolt rises to 30 kN from 15 less 15, 20 or 10, but from no less than 0. Tipped, from over 5.

    A washer of aluminium keeps the preload from being credited.
    """
    keys = {"grade": "A325M", **clamped, **PIVOTED}
    joint = hanger(LOW | {"mx": low_moment}, block(1e9, start="low", fz=60), **keys)
    joint["plate"].append({"material": "6061-T6", "thickness": 3, "side": "washer"})
    assert_result(judge(joint, ruleset=AISC), "aisc360.fatigue", factor=7 * 6.89476 / (swing / AT))

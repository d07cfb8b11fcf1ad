"""The textbook's fatigue where several stresses meet, and at the ends of its estimates. In N and mm."""

import math

import pytest

import verifier
from joints import AT, SE, SUT, document, edges, judge, link, plate
from verifier.testing import assert_result

GRIP = {"preload": 100, "shear_transfer": "friction", "friction": 0.5}
STRAP = edges(left=-40, bottom=-50, top=50)


def test_cyclic_tension_adds_to_the_bending_across_a_spacer():
    stack = [plate("a"), plate("spacer", 30, side="washer"), plate("b")]
    joint = judge(link({"fx": 10, "fz": 40, "cycles_from": "zero"}, plate=stack, preload="none"))
    stress = 5000 * 15 / (math.pi * 20**3 / 32) + 20_000 / AT
    assert_result(joint, "shear-fatigue", factor=1 / (stress / SE + stress / SUT))


def test_shear_on_the_net_section_of_a_gripped_plate_counts_by_von_mises():
    joint = judge(link({"fy": 30, "cycles_from": "zero"}, **GRIP))
    stress = math.sqrt(3) * 15_000 / ((100 - 22) * 10)
    assert_result(joint, "plate-fatigue", part="link", factor=1 / (stress / 200 + stress / 500))


@pytest.mark.parametrize(("strength", "specimen", "surface"), [(1600, 700, 57.7 * 1600**-0.718), (250, 125, 1)])
def test_the_caps_on_the_estimated_endurance_strength(strength, specimen, surface):
    stack = [plate("link", material="own", edges=STRAP), plate("frame")]
    data = document(link({"fx": 30, "cycles_from": "zero"}, plate=stack, **GRIP))
    own = {"family": "steel", "yield_strength": 0.8 * strength, "tensile_strength": strength, "modulus": 207_000}
    joint = verifier.verify(verifier.load(data | {"material": data["material"] | {"own": own}})).joints[0]
    endurance = surface * 0.85 * 0.814 * specimen
    assert_result(joint, "plate-fatigue", part="link", factor=1 / (15 / endurance + 15 / strength))


def test_tension_across_a_spacer_is_the_same_from_the_peak_down():
    stack = [plate("a"), plate("spacer", 7, side="washer"), plate("b")]
    loads = [{"name": "peak", "fx": 10, "fz": 40}, {"fx": 0, "cycles_from": "peak"}]
    stress = 5000 * 3.5 / (math.pi * 20**3 / 32) + 20_000 / AT
    joint = judge(link(*loads, plate=stack, preload="none"))
    assert_result(joint, "shear-fatigue", factor=1 / (stress / SE + stress / SUT))

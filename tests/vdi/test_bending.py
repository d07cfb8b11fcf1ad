"""The signs in the stress amplitude of an eccentric joint, scaled from what example B5 prints. In N and mm."""

import pytest

from verifier import add_loads, load, verify

AREA = 244.79
BENDING = (12.5 - 0.057 * 7185 / AREA) / (7185 * (24 + 0.057 * 1.7))
"""The stress for each N·mm: B5 has 12.5 MPa in all, from 7,185 N at a = 24 with s_sym = −1.7 and Φ = 0.057."""
ROTATION = 35 / (205_000 * 112_869)
FAR_FACTOR = 0.28 * (0.2458e-6 + 0.1025e-6 - 300 * 1.7 * ROTATION) / (1.157e-6 + 0.2458e-6 + 1.7**2 * ROTATION)
"""Φ for a = 300, which is −0.084. The tapped thread has 0.33·d/(E·A_N) = 0.1025 × 10⁻⁶ mm/N."""


@pytest.mark.parametrize("offset", [1.7, -1.7])
def test_bending_adds_to_the_amplitude_on_either_side_of_the_axis(example, offset):
    joint = example("B5", load_eccentricity=0, bolt_eccentricity=offset, joint_constant=0.25)
    assert joint.values["stress_amplitude"] == pytest.approx(0.25 * 7185 * (1 / AREA + 1.7 * BENDING), rel=2e-3)


def test_a_load_that_relieves_the_bolt_still_adds_to_its_amplitude(example):
    joint = example("B5", load_eccentricity=300, load=[{"fz": 1, "cycles_from": "zero"}])
    assert joint.values["joint_constant"] == pytest.approx(FAR_FACTOR, rel=0.01)
    amplitude = 500 * (-FAR_FACTOR / AREA + (300 + FAR_FACTOR * 1.7) * BENDING)
    assert joint.values["stress_amplitude"] == pytest.approx(amplitude, rel=0.01)


def test_with_a_negative_load_factor_the_least_step_of_a_history_gives_the_mean_force(document):
    def factor(rolled_after):
        keys = {"load_eccentricity": 300, "preload": 150, "load": [{"fz": 0.1}]}
        project = load(document("B5", rolled_after_heat_treatment=rolled_after, **keys))
        project = add_loads(project, "j", force_unit="kN", repeats=1e9, fz=[0, -1.5])
        return verify(project).joints[0].result("vdi2230.fatigue").factor

    mean = 150_000 + FAR_FACTOR * -1500
    assert factor(True) / factor(False) == pytest.approx(2 - mean / (AREA * 940), rel=5e-5)

"""The forces at the steps of a duty, and whether they vary."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from verifier import Duty, Joint
from verifier_checks.fatigue._counting import Floats, Place

NOISE = 1e-9
"""A change of less than this share of the greatest force comes from rounding."""


def column_of(values: Floats, fastener: int) -> Floats:
    return values[:, min(fastener, values.shape[1] - 1)]


def varying(duty: Duty, forces: Sequence[Floats]) -> NDArray[np.bool_]:
    """The sequences in which any of these forces changes, on any fastener."""
    greatest = np.hstack([np.maximum.reduceat(force, duty.bounds[:-1]) for force in forces])
    least = np.hstack([np.minimum.reduceat(force, duty.bounds[:-1]) for force in forces])
    changing = greatest - least > NOISE * max(greatest.max(), -least.min())
    sequences: NDArray[np.bool_] = changing.any(axis=1) & (duty.counts != 0)
    return sequences


class ShearSteps:
    """The shear on each fastener at every step, along x and y."""

    def __init__(self, duty: Duty) -> None:
        self.duty = duty
        self.x, self.y = duty.steps(lambda bolt: [bolt.shear_x, bolt.shear_y])

    def vectors(self, fastener: int) -> Floats:
        return np.column_stack([column_of(self.x, fastener), column_of(self.y, fastener)])

    def varying(self) -> NDArray[np.bool_]:
        """The sequences in which any fastener's shear changes."""
        return varying(self.duty, [self.x, self.y])

    def reverses(self, place: Place) -> bool:
        """Whether the shear on a fastener ever turns by more than a right angle, so that it crosses its clearance."""
        for fastener in range(max(self.x.shape[1], self.y.shape[1])):
            shear = self.vectors(fastener)[place.steps] @ np.array([1, 1j])
            greatest = shear[abs(shear).argmax()]
            angles = np.angle(shear[abs(shear) > NOISE * abs(greatest)] / greatest)
            if len(angles) and np.ptp(angles) > math.pi / 2 + NOISE:
                return True
        return False


def cycling_shear(joint: Joint, duty: Duty) -> ShearSteps | None:
    """None where no shear varies."""
    if not (joint.has_shear("service") or joint.has_shear("factored")):
        return None
    if not any(sheared.any() for sheared in duty.steps(lambda load: [load.sheared])):
        return None
    shear = ShearSteps(duty)
    return shear if shear.varying().any() else None


def history_shears(joint: Joint, duty: Duty) -> bool:
    """Whether the shear varies in any history."""
    if not duty.is_history.any():
        return False
    shear = cycling_shear(joint, duty)
    return shear is not None and bool(shear.varying()[duty.is_history].any())

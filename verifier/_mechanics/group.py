"""The fastener group as a section: centroid, second moments, and the share of each load that a fastener takes."""

import numpy as np

from verifier._mechanics.caching import cached_property, read_only, shared
from verifier._model.joint import JointSpec
from verifier._model.loads import Floats
from verifier._model.tolerances import RELATIVE_ROUNDING

UNPLACED = "A count alone does not place the holes. Give points, a grid or a circle_diameter."

_FLOAT_PRECISION = 1e-14
"""A share of a coordinate: what a few operations lose of it, which counts for a pattern far from the origin."""
_IN_ONE_LINE = 1e-6
"""A share of the pattern's extent. Fasteners that stray less from a line cannot carry a moment about it."""
_ON_NEUTRAL_AXIS = 1e-12
"""A share of moment / extent. A fastener that takes less stands on the axis, and takes nothing."""
_ROUND = 0.01
_EVENLY_SPACED = 0.02
"""By what share the radii and the angles of a bolt circle may differ, as they do with typed coordinates."""


class Group:
    """The fasteners of a joint, taken together as a section.

    `points` and `offsets` have a row of x and y for each fastener. `x`, `y`, `shares`, `per_mx` and `per_my` have one
    row, with a column for each fastener. Where only a count is known, all fasteners stand at the origin.
    """

    def __init__(self, points: Floats, offsets: Floats, diameters: Floats, holes: Floats, nominal: Floats) -> None:
        """`points` is empty where only a count is known. `nominal` is the diameter of the joint's own size."""
        self.count = len(offsets)
        self.placed = bool(len(points))
        self.points: Floats = points if self.placed else np.zeros((self.count, 2))
        self.radii: Floats = holes / 2
        """Of the joint's holes. A plate's geometry takes them from `PlateShape.holes`."""
        areas = diameters**2
        self.shares: Floats = (areas / areas.sum())[None]
        """A / Σ A."""

        self.centroid: Floats = self.points[0] - offsets[0]
        self.extent = max(float(np.abs(offsets).max()), float(nominal))
        self.slack = RELATIVE_ROUNDING * self.extent + _FLOAT_PRECISION * float(np.abs(self.centroid).max())
        """Lengths below this are rounding."""
        offsets = np.where(np.abs(offsets) < self.slack, 0.0, offsets)
        self.offsets = offsets
        """From the centroid."""
        self.x, self.y = offsets.T[:, None]
        self.polar = float(self.shares[0] @ (offsets**2).sum(axis=1))
        """Σ A·r² / Σ A."""

        # Tension P carries the first moments (Σ P·x, Σ P·y) = (-My, Mx), along the directions that have any inertia.
        inertias, directions = np.linalg.eigh((offsets * self.shares.T).T @ offsets)
        stiff = inertias > (_IN_ONE_LINE * self.extent) ** 2
        self._singular_directions = directions[:, ~stiff]
        inverse = (directions[:, stiff] / inertias[stiff]) @ directions[:, stiff].T
        influence = self.shares.T * (offsets @ inverse)
        influence[np.abs(influence) < _ON_NEUTRAL_AXIS / self.extent] = 0.0
        self.per_mx: Floats = influence[None, :, 1]
        """Each fastener's tension under a unit moment about x."""
        self.per_my: Floats = -influence[None, :, 0] + 0.0  # Adding 0 turns −0 into 0.
        for attribute in vars(self).values():
            if isinstance(attribute, np.ndarray):
                read_only(attribute)

    @cached_property
    def circle_diameter(self) -> float | None:
        """The diameter of the bolt circle, where five or more fasteners are evenly spaced on one."""
        if self.count < 5 or not self.placed:
            return None
        radii = np.hypot(self.x, self.y)
        if np.ptp(radii) > _ROUND * radii.mean():
            return None
        angles = np.sort(np.arctan2(self.y, self.x))
        if not np.allclose(np.diff(angles), 2 * np.pi / self.count, rtol=_EVENLY_SPACED):
            return None
        return float(2 * radii.mean())

    @property
    def carries_any_moment(self) -> bool:
        return not self._singular_directions.size

    def uncarried(self, mx: Floats, my: Floats) -> Floats:
        """The part of a bending moment that lies about a line on which all fasteners stand."""
        uncarried = np.zeros(np.broadcast(mx, my).shape)
        for along_x, along_y in self._singular_directions.T:
            uncarried = np.hypot(uncarried, mx * along_y - my * along_x)
        return uncarried


_shared_group = shared(Group)


def group_of(joint: JointSpec) -> Group:
    sizes = joint.sizes
    diameters = [size.diameter for size in sizes]
    holes = list(map(joint.hole, sizes))
    return _shared_group(joint.pattern.points or [], joint.offsets(), diameters, holes, joint.size.diameter)

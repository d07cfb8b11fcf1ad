"""The instantaneous-centre method of the AISC Manual, part 7, solved for a whole batch of loads at once.

The unknown is the plate's rigid motion (two slides and a turn), not the place of its centre. The centre runs off to
infinity as the eccentricity shrinks, which is where a search for it fails; the motion stays finite for every load.
"""

import math
from typing import NamedTuple

import numpy as np

from verifier._mechanics.arrays import Mask
from verifier._mechanics.caching import read_only
from verifier._mechanics.centroid_loads import CentroidLoads
from verifier._mechanics.distribution import Shear, twist_gaps
from verifier._mechanics.group import Group
from verifier._model.loads import Floats
from verifier._terms.functions import fixed, gap, picked, sqrt, with_gaps
from verifier._terms.internal import raw
from verifier._terms.terms import Term
from verifier._terms.units import LENGTH, NUMBER

_RATE = 10 * 0.34
_POWER = 0.55
"""R = R_ult·(1 − e^(−10·Δ))^0.55, with Δ = 0.34 in at the farthest fastener. Slips here are shares of that."""
FARTHEST = (1 - math.exp(-_RATE)) ** _POWER
"""R/R_ult of the farthest fastener, 0.9815."""

_IMBALANCE_SOUGHT = 1e-12
_IMBALANCE_ACCEPTED = 1e-7
"""Force out of balance, over the group's strength. At a fastener that sits on the centre, rounding leaves 1e-8."""
_LEAST_SLIP = 1e-24
"""A fastener right on the centre still needs a direction."""
_MAX_STEPS = 60
_NO_EQUILIBRIUM = 'The instantaneous-centre method found no equilibrium. Use distribution = "elastic".'


class Solution(NamedTuple):
    """The group at its strength, with a row for each load."""

    x: Floats
    y: Floats
    size: Floats
    """Each fastener's R/R_ult, along x and y and in all."""
    strength: Floats
    """The ΣR_ult that the load needs."""
    balanced: Mask


class _Pattern:
    """The fasteners, with lengths in radii of gyration. `x` and `y` are columns.

    The plate's motion (two slides and a turn) makes a fastener slip by (1, 0, −y)·motion along x, and by
    (0, 1, x)·motion along y. The same two vectors add the fasteners' forces and stiffnesses up to the group's.
    """

    def __init__(self, offsets: Floats, shares: Floats) -> None:
        self.radius = math.sqrt(shares @ (offsets**2).sum(axis=1))
        x, y = offsets.T / (self.radius or 1.0)
        self.x = x[:, None]
        self.y = y[:, None]
        zeros, ones = np.zeros_like(x), np.ones_like(x)
        to_x = np.array([ones, zeros, -y])
        to_y = np.array([zeros, ones, x])
        self._of_x = to_x * shares
        self._of_y = to_y * shares
        self._of_xx = self._of_x[:, None] * to_x
        self._of_xy = self._of_x[:, None] * to_y + self._of_y[:, None] * to_x
        self._of_yy = self._of_y[:, None] * to_y

    def resultant(self, force_x: Floats, force_y: Floats) -> Floats:
        """The group's Fx, Fy and Mz under each load."""
        resultant: Floats = self._of_x @ force_x + self._of_y @ force_y
        return resultant

    def stiffness(self, k_xx: Floats, k_xy: Floats, k_yy: Floats) -> Floats:
        """The group's 3 × 3 stiffness under each load, from that of a spring at each fastener."""
        stiffness: Floats = self._of_xx @ k_xx + self._of_xy @ k_xy + self._of_yy @ k_yy
        return stiffness


class _State:
    """The fasteners under a motion, which is scaled so that the farthest one slips by 1.

    Arrays have a column for each load, since NumPy is slow over rows as short as the fasteners of one load.
    """

    def __init__(self, motion: Floats, pattern: _Pattern) -> None:
        self.pattern = pattern
        slide_x, slide_y, turn = motion
        slip_x = slide_x - turn * pattern.y
        slip_y = slide_y + turn * pattern.x
        slip_x[(slip_x == 0) & (slip_y == 0)] = _LEAST_SLIP
        slip = np.sqrt(slip_x**2 + slip_y**2)
        greatest_slip = slip.max(axis=0)
        self.motion = motion / greatest_slip
        self.slip = slip / greatest_slip
        self.ux = slip_x / slip
        self.uy = slip_y / slip
        self.saturation = -np.expm1(-_RATE * self.slip)
        self.force = self.saturation**_POWER
        self.force_x = self.force * self.ux
        self.force_y = self.force * self.uy
        self.resultant = pattern.resultant(self.force_x, self.force_y)

    def newton(self, load: Floats, flipped: Mask) -> Floats:
        """The motion that would balance a multiple of the load, with the farthest fastener's slip held.

        A fastener has the stiffness of the curve's tangent along its slip, and that of the secant across it. The
        curve is infinitely steep at no slip, so its tangent throws a fastener near the centre to and fro. One
        that has just `flipped` gets its secant, which does not overshoot.
        """
        secant = self.force / self.slip
        tangent = _POWER * _RATE * self.force * (1 - self.saturation) / self.saturation
        extra = tangent - secant
        extra[flipped] = 0.0
        extra_x = extra * self.ux
        stiffness = self.pattern.stiffness(secant + extra_x * self.ux, extra_x * self.uy, secant + extra * self.uy**2)
        by_load, by_resultant = _solved(stiffness, load, self.resultant)
        farthest = self._farthest()
        multiple = (farthest * by_resultant).sum(axis=0) / (farthest * by_load).sum(axis=0)
        motion: Floats = self.motion + by_load * multiple - by_resultant
        return motion

    def _farthest(self) -> Floats:
        """How much further the farthest fastener slips for a unit of each part of the motion."""
        fastener = self.slip.argmax(axis=0)
        ux = self.ux[fastener, np.arange(len(fastener))]
        uy = self.uy[fastener, np.arange(len(fastener))]
        return np.array([ux, uy, self.pattern.x.take(fastener) * uy - self.pattern.y.take(fastener) * ux])


def _solved(stiffness: Floats, *forces: Floats) -> Floats:
    """The motion that each of the forces causes, by Gauss-Jordan elimination for all loads at once.

    A stiffness is positive definite, so no rows need swapping. `np.linalg.solve` is slow on so many small systems.
    """
    rows = np.concatenate([stiffness, np.stack(forces, axis=1)], axis=1)
    for pivot in range(3):
        unit_row = rows[pivot] / rows[pivot, pivot]
        rows -= rows[:, pivot, None] * unit_row
        rows[pivot] = unit_row
    return rows[:, 3:].swapaxes(0, 1)


def solve(offsets: Floats, shares: Floats, loads: Floats) -> Solution:
    """`offsets` run from the centroid, `shares` of the strength add up to 1, and `loads` has rows of Fx, Fy, Mz."""
    pattern = _Pattern(offsets, shares)
    size, direction = _size_and_direction(loads, pattern.radius)
    unit_loads = np.ascontiguousarray(direction.T)
    motion, imbalance = _best_motion(pattern, unit_loads)
    state = _State(motion, pattern)
    carried = (state.resultant * unit_loads).sum(axis=0)
    x, y, resisted = (read_only(force.T) for force in (state.force_x, state.force_y, state.force))
    return Solution(x, y, resisted, strength=size / carried, balanced=imbalance <= _IMBALANCE_ACCEPTED)


def _best_motion(pattern: _Pattern, unit_loads: Floats) -> tuple[Floats, Floats]:
    """Under each load, the motion that leaves the least out of balance, and how much that is."""
    # Measured in radii of gyration, the elastic motion is the load itself. Newton's method starts from there.
    motion = unit_loads
    best_motion = motion.copy()
    least_imbalance = np.full(motion.shape[1], np.inf)
    pending = np.arange(motion.shape[1])  # The loads that are not solved yet.
    last_ux = last_uy = np.zeros(1)
    for _ in range(_MAX_STEPS):
        state = _State(motion, pattern)
        load = unit_loads.take(pending, axis=1)
        carried = (state.resultant * load).sum(axis=0)
        imbalance = np.linalg.norm(state.resultant - np.abs(carried) * load, axis=0)

        better = imbalance < least_imbalance[pending]
        best_motion[:, pending[better]] = motion.compress(better, axis=1)
        least_imbalance[pending[better]] = imbalance[better]

        unsolved = (imbalance > _IMBALANCE_SOUGHT) & (better | (least_imbalance[pending] > _IMBALANCE_ACCEPTED))
        if not unsolved.any():
            break
        flipped = state.ux * last_ux + state.uy * last_uy < 0
        motion = state.newton(load, flipped).compress(unsolved, axis=1)
        pending = pending[unsolved]
        last_ux = state.ux.compress(unsolved, axis=1)
        last_uy = state.uy.compress(unsolved, axis=1)
    return best_motion, least_imbalance


def _size_and_direction(loads: Floats, radius: float) -> tuple[Floats, Floats]:
    """Each load as a vector of Fx, Fy and Mz / radius. A load of nothing points along x."""
    per_radius = 1 / radius if radius else 0
    scaled = loads * [1, 1, per_radius]
    size = np.linalg.norm(scaled, axis=1)
    direction = np.where(size[:, None] > 0, scaled / _or_one(size)[:, None], [1.0, 0.0, 0.0])
    return size, direction


def _or_one(divisor: Floats) -> Floats:
    return np.where(divisor > 0, divisor, 1.0)


class Solver:
    """Solves one group. It keeps its last answer, since checks of several levels often see the same loads."""

    def __init__(self, group: Group) -> None:
        self._group = group
        self._last: dict[bytes, Solution] = {}

    def __call__(self, loads: Floats) -> Solution:
        key = loads.tobytes()
        if key not in self._last:
            self._last = {key: solve(self._group.offsets, self._group.shares[0], loads)}
        return self._last[key]


def instantaneous_shear(load: CentroidLoads, solver: Solver) -> Shear:
    """The farthest fastener gets P/C, so that the group's strength is C times one fastener's, as in the Manual.

    The others get less, in step with their forces. No load is a special case: a concentric one has C = 0.9815·n.
    """
    solution = solver(np.hstack([raw(load.fx), raw(load.fy), raw(load.mz)]))
    gaps = (*twist_gaps(load), *gap(~solution.balanced[:, None], _NO_EQUILIBRIUM))
    size = with_gaps(_shear_size(load, solution), gaps)
    size = load.step(size, "V", "Shear on the fastener", "AISC Manual, part 7")

    def component(axis: str, resisted_along: Floats) -> Term:
        words = f"Share of this fastener's shear that lies along {axis}"
        cosine = fixed(resisted_along / _or_one(solution.size), NUMBER, f"c_{axis}", words)
        return load.step(cosine * size, f"V_{axis}", f"Shear on the fastener along {axis}")

    return Shear(component("x", solution.x), component("y", solution.y), size)


def _shear_size(load: CentroidLoads, solution: Solution) -> Term:
    """Each fastener's shear in the Manual's terms: from the coefficient C, or from C′ under a moment alone."""
    of_group = np.where(solution.strength > 0, solution.strength, np.inf)[:, None]
    strength_needed = np.multiply(of_group, load.group.shares, order="F")
    relative = fixed(solution.size / FARTHEST, NUMBER, "ρ", "This fastener's R/R_ult over that of the farthest one")
    force = load.step(sqrt(load.fx**2 + load.fy**2), "F_s", "Force in the joint face")
    has_force = raw(force) > 0
    about = "Coefficient of the group by the instantaneous centre"
    by_force = fixed(np.where(has_force, raw(force) / strength_needed, 1.0), NUMBER, "C_ic", f"{about}, P/R_ult")
    by_moment = fixed(_or_one(np.abs(raw(load.mz)) / strength_needed), LENGTH, "C′_ic", f"{about}, M/R_ult")
    return picked([relative * abs(load.mz) / by_moment, relative * force / by_force], has_force.astype(int))

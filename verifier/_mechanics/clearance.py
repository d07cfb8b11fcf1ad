"""The clear metal ahead of each hole, in any direction."""

import math
from typing import NamedTuple

import numpy as np

from verifier._mechanics.caching import cached_property, read_only, shared
from verifier._model.loads import Floats, Indices
from verifier._model.tolerances import RELATIVE_ROUNDING

_SECTORS = 256
_SECTOR_OVERLAP = 1e-9
"""In radians. Each sector reaches into its neighbours, so that rounding cannot put a direction outside its own."""
_FEW_LOADS = 4 * _SECTORS
"""Up to so many, trying every pair is quicker than making the table of sectors."""
_MAX_PAIRS = 2e6
"""Up to so many loads × fasteners², trying every pair takes little memory."""


def _sector(ux: Floats, uy: Floats) -> Indices:
    """Which sector of a circle a direction lies in, counted from −x through −y.

    The sectors are equal steps round the square |x| + |y| = 1, since angles take ten times as long to work out.
    """
    x_on_square = ux / (np.abs(ux) + np.abs(uy))
    quarter_turns = np.copysign(1 - x_on_square, uy)
    quarter_turns += 2
    quarter_turns *= _SECTORS / 4
    sector: Indices = quarter_turns.astype(np.intp)
    return sector & (_SECTORS - 1)  # A full turn is sector 0 again.


def _sector_bounds() -> Floats:
    """The angles between the sectors, from −π to π."""
    quarter_turns = np.linspace(-2, 2, _SECTORS + 1)
    x_on_square = 1 - np.abs(quarter_turns)
    bounds: Floats = np.arctan2(np.copysign(1 - np.abs(x_on_square), quarter_turns), x_on_square)
    return bounds


def _travel(ahead: Floats, excess: Floats) -> Floats:
    """How far a hole moves before it touches one whose centre lies so far ahead; NaN if it misses or only grazes it.

    `excess` is the square of the sum of their radii, less the square of the distance between their centres.
    """
    squared = ahead * ahead
    half_chord_squared = squared + excess
    half_chord_squared[(half_chord_squared <= RELATIVE_ROUNDING * squared) | (ahead <= 0)] = np.nan
    travel: Floats = ahead - np.sqrt(half_chord_squared)
    return travel


class BothWays(NamedTuple):
    """The metal between each hole and the next, in a direction and in the opposite one."""

    ahead: Floats
    behind: Floats


class _Candidates(NamedTuple):
    """The holes that may be met first. A slot stands for one hole that moves in one sector of directions."""

    by_rank: Floats
    """The dx, dy and excess of every slot's first candidate, then those of its second, and so on."""
    counts: np.typing.NDArray[np.int16]
    """How many candidates each slot has."""

    def turned(self) -> "_Candidates":
        """Those of the opposite sectors, with dx and dy reversed so that they lie ahead."""
        opposite = np.arange(len(self.counts)) ^ (_SECTORS // 2)
        by_rank = self.by_rank.take(opposite, axis=2)
        by_rank[:, :2] *= -1
        return _Candidates(read_only(by_rank), self.counts[opposite])


class Neighbours:
    """Finds how far each hole can travel before it touches another.

    Trying every pair for every load costs loads × fasteners². For many loads, a table of the few holes that can be
    met first in each sector of directions brings that down to loads × fasteners, with the same result.
    """

    def __init__(self, points: Floats, radii: Floats) -> None:
        self.count = len(points)
        self._holes = points, radii
        # Each of these runs from the hole of its row to the hole of its column.
        self.dx, self.dy = points.T[:, None, :] - points.T[:, :, None]
        self.touch = radii + radii[:, None]
        self.excess = self.touch**2 - self.dx**2 - self.dy**2

    def clear(self, ux: Floats, uy: Floats, loads: int) -> BothWays:
        """For unit directions of some loads × fasteners, out of so many loads in all. Infinite if no hole is met."""
        if loads <= _FEW_LOADS and ux.size * self.count < _MAX_PAIRS:
            both = self._by_pairs(ux, uy)
        else:
            both = self._by_table(ux, uy)
        return BothWays(*(flat.reshape(ux.shape, order="F") for flat in both))

    def _by_pairs(self, ux: Floats, uy: Floats) -> Floats:
        """A row for each way, flattened hole by hole."""
        # By the hole that is met, the hole that moves, and the load.
        ahead = np.multiply(self.dx.T[..., None], ux.T, order="C")
        ahead += self.dy.T[..., None] * uy.T
        in_line = np.flatnonzero(ahead * ahead > -self.excess[..., None])
        ahead = ahead.take(in_line)
        travel = _travel(np.abs(ahead), self.excess.take(in_line // len(ux)))
        travel[np.isnan(travel)] = np.inf
        nearest = np.full(2 * ux.size, np.inf)
        np.minimum.at(nearest, in_line % ux.size + ux.size * (ahead < 0), travel)
        return nearest.reshape(2, -1)

    def _by_table(self, ux: Floats, uy: Floats) -> Floats:
        """A row for each way, flattened hole by hole, so that the look-ups of one hole stay in the cache."""
        slots = (_sector(ux, uy) + np.arange(self.count) * _SECTORS).ravel("F")
        flat_x = ux.ravel("F")
        flat_y = uy.ravel("F")
        both = np.full((2, ux.size), np.inf)
        for nearest, candidates in zip(both, self._table, strict=True):
            counts = candidates.counts.take(slots)
            for rank, (dx, dy, excess) in enumerate(candidates.by_rank):
                pending = np.flatnonzero(counts > rank)
                slot = slots.take(pending)
                ahead = dx.take(slot) * flat_x.take(pending) + dy.take(slot) * flat_y.take(pending)
                nearest[pending] = np.fmin(nearest.take(pending), _travel(ahead, excess.take(slot)))
        return both

    @cached_property
    def _table(self) -> tuple[_Candidates, _Candidates]:
        return _candidates_among(*self._holes)

    def candidates(self) -> tuple[_Candidates, _Candidates]:
        """Those ahead, and those behind."""
        bounds = _sector_bounds()
        of_each_hole = [self._may_meet_first(hole, bounds) for hole in range(self.count)]
        slots = np.concatenate([sectors + hole * _SECTORS for hole, (sectors, _) in enumerate(of_each_hole)])
        moving = slots // _SECTORS
        met = np.concatenate([others for _, others in of_each_hole])
        ranks = np.arange(len(slots)) - np.searchsorted(slots, slots)
        by_rank = np.full((ranks.max(initial=-1) + 1, 3, self.count * _SECTORS), np.nan)
        by_rank[ranks, :, slots] = np.column_stack([pairs[moving, met] for pairs in (self.dx, self.dy, self.excess)])
        counts = np.bincount(slots, minlength=self.count * _SECTORS).astype(np.int16)
        ahead = _Candidates(read_only(by_rank), counts)
        return ahead, ahead.turned()

    def _may_meet_first(self, hole: int, bounds: Floats) -> tuple[Indices, Indices]:
        """Pairs of a sector and another hole that this one may meet first in it, in the order of the sectors."""
        others = np.flatnonzero(np.arange(self.count) != hole)
        dx = self.dx[hole, others]
        dy = self.dy[hole, others]
        touch = self.touch[hole, others]
        apart = np.hypot(dx, dy)

        # Another hole is met in a cone of directions about the line to its centre.
        half_cone = np.arcsin(np.minimum(touch / apart, 1.0))
        half_sector = np.diff(bounds)[:, None] / 2 + _SECTOR_OVERLAP
        middles = (bounds[:-1] + bounds[1:]) / 2
        off_line = math.pi - np.abs(np.abs(middles[:, None] - np.arctan2(dy, dx)) - math.pi)
        sometimes_met = off_line - half_sector <= half_cone
        always_met = off_line + half_sector < half_cone

        # A hole that is met in the whole of a sector hides those behind it.
        farthest_travel = np.where(always_met, apart, np.inf).min(axis=1, initial=np.inf, keepdims=True)
        sectors, columns = np.nonzero(sometimes_met & (apart - touch <= farthest_travel))
        return sectors, others[columns]


_candidates_among = shared(lambda *holes: Neighbours(*holes).candidates(), most_kept=4, most_numbers=math.inf)
"""The table is dear, above all for many holes, and each piece of a large joint needs it."""


def between_slots(points: Floats, halves: Floats, ux: Floats, uy: Floats) -> Floats:
    """As `Neighbours.clear` ahead, for slots that all lie along one axis. `halves` has half their sizes along x and y.

    A slot touches another where its centre enters a larger slot, which has the radii and the straight parts of both.
    """
    axis = int(halves[0, 1] > halves[0, 0])
    radii = halves[:, 1 - axis]
    straights = halves[:, axis] - radii
    lengthwise = (ux, uy)[axis]
    sideways = (ux, uy)[1 - axis]
    nearest = np.full(ux.shape, np.inf)
    for other, point in enumerate(points):
        along = point[axis] - points[:, axis]
        aside = point[1 - axis] - points[:, 1 - axis]
        touch = radii + radii[other]
        straight = straights + straights[other]
        to_flank = (aside - np.sign(aside) * touch) / np.where(sideways * aside > 0, sideways, np.nan)
        travel = np.where((to_flank > 0) & (np.abs(to_flank * lengthwise - along) <= straight), to_flank, np.nan)
        for end in (along - straight, along + straight):
            travel = np.fmin(travel, _travel(lengthwise * end + sideways * aside, touch**2 - end**2 - aside**2))
        travel[:, other] = np.nan
        nearest = np.fmin(nearest, travel)
    return nearest


def to_edge(secant: Floats, lower: Floats, upper: Floats) -> Floats:
    """The way from each centre to the edge ahead on one axis, given its distances to the lower and the upper edge.

    `secant` is 1 over the direction's component along that axis.
    """
    if math.isnan(lower[0] + upper[0]):  # An edge that is not stated matters only to a push toward it.
        return np.where(np.isinf(secant), np.inf, np.where(secant > 0, upper, -lower) * secant)
    way = upper * secant
    return np.maximum(way, -lower * secant, out=way)

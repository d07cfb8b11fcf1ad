"""The holes of a plate as seen along one direction: net widths, spacings, blocks and cuts.

A distance is infinite where the plate runs on, and NaN where its edge is not stated.
"""

import math
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from verifier._mechanics import paths
from verifier._mechanics.arrays import Mask
from verifier._mechanics.caching import cached_property, read_only
from verifier._mechanics.paths import Blocks, CutSection, Hole
from verifier._model.loads import Floats
from verifier._model.tolerances import SAME_POSITION

_T = TypeVar("_T")

_MAX_ALLOWANCES = 8
"""Joints share an outline, and each could bring an allowance of its own."""


class Outline:
    """A plate's holes and edges, turned so that the fasteners push toward the edge at `end`.

    across
      ^   ---------------+  high
      |      o     o     |
      |      o     o     |  --> the push
      |   ---------------+  low
      +--> along        end

    `along` and `across` have an entry for each hole, in the order of the fasteners. `halves` has a row for each, with
    half its size along the push and across it.
    """

    def __init__(self, along: Floats, across: Floats, halves: Floats, end: float, low: float, high: float) -> None:
        self.along = read_only(along)
        self.across = read_only(across)
        self.halves = read_only(halves)
        self.half_lengths, self.half_widths = halves.T
        self.end = float(end)
        self.low = float(low)
        self.high = float(high)
        self.width = self.high - self.low
        if math.isinf(low) or math.isinf(high):
            self.width = math.inf  # Even where the other side is not stated.
        self._blocks: dict[float, Blocks] = {}
        self._sections: dict[float, Floats] = {}
        self._lost_widths: dict[float, float] = {}

    @cached_property
    def holes(self) -> list[Hole]:
        """From the low side to the high."""
        columns = (self.across, self.along, self.half_widths, self.half_lengths)
        return sorted(map(Hole, *(column.tolist() for column in columns)))

    @cached_property
    def lines(self) -> list[list[Hole]]:
        """The holes that stand behind each other, line by line."""
        return paths.lines_of(self.holes)

    @cached_property
    def _mirrored(self) -> "Outline":
        """Holes that are nearly in line group differently from either side, so what rests on lines tries both."""
        return Outline(self.along, -self.across, self.halves, self.end, -self.high, -self.low)

    @cached_property
    def rows(self) -> int:
        """How many fasteners stand behind each other in the longest line."""
        return min(max(map(len, self.lines)), max(map(len, self._mirrored.lines)))

    @cached_property
    def length(self) -> float:
        """From the first hole to the last."""
        return float(np.ptp(self.along))

    @cached_property
    def longest_lever(self) -> float:
        """No lever in a sum of moments about a cut is longer."""
        return float(np.abs(self.along).max() + np.abs(self.across).max() + self.width)

    def _pairs(self) -> tuple[Floats, Floats, Mask]:
        """From each hole (a row) to each other: how far ahead, how far aside, and whether one is in the other's way."""
        ahead = self.along - self.along[:, None]
        aside = np.abs(self.across - self.across[:, None])
        return ahead, aside, aside < self.half_widths + self.half_widths[:, None]

    @cached_property
    def pitch(self) -> Floats:
        """From each hole's centre to the next one ahead that it would run into."""
        ahead, _, in_line = self._pairs()
        return _least(ahead, among=in_line & (ahead > SAME_POSITION))

    @cached_property
    def gauge(self) -> Floats:
        """From each hole's line to the nearest other. A far hole counts as at least a fifth of its distance."""
        ahead, aside, in_line = self._pairs()
        return _least(np.maximum(aside, np.hypot(aside, ahead) / 5), among=~in_line)

    @cached_property
    def diagonal(self) -> Floats:
        """From each hole's centre to the nearest one in another line."""
        ahead, aside, in_line = self._pairs()
        return _least(np.hypot(aside, ahead), among=~in_line)

    @property
    def end_distance(self) -> Floats:
        """From each hole's centre to the end edge."""
        return self.end - self.along

    @cached_property
    def side_distance(self) -> Floats:
        """From each hole's centre to the nearer side edge."""
        return read_only(np.minimum(self.across - self.low, self.high - self.across))

    @property
    def side_margins(self) -> tuple[float, float]:
        """From the outer holes to the low side and to the high."""
        return self.across.min() - self.low, self.high - self.across.max()

    @cached_property
    def off_centre(self) -> bool:
        """Whether the margins at the two sides differ by more than a hole, as they do where one side runs on."""
        return not math.isclose(*self.side_margins, abs_tol=2 * self.half_widths.max() + SAME_POSITION)

    def net_width(self, allowance: float = 0.0) -> float:
        """The least width of any straight or zigzag cut."""
        if not math.isfinite(self.width):
            return self.width
        return max(self.width - self.lost_width(allowance), 0.0)

    def lost_width(self, allowance: float = 0.0) -> float:
        """The most that any straight or zigzag cut loses to holes."""
        return _kept(self._lost_widths, allowance, lambda extra: max(paths.losses(self.holes, extra)))

    def blocks(self, allowance: float = 0.0) -> Blocks:
        """The blocks that could tear out, with each hole wider by the allowance."""
        if math.isinf(self.end):
            return paths.NO_BLOCKS
        return _kept(self._blocks, allowance, self._weakest_blocks)

    def _weakest_blocks(self, allowance: float) -> Blocks:
        blocks = paths.blocks_of(self.lines, self.end, self.low, self.high, allowance)
        if all(line[0].across == line[-1].across for line in self.lines):
            return blocks
        mirror = self._mirrored
        mirrored = paths.blocks_of(mirror.lines, mirror.end, mirror.low, mirror.high, allowance)
        return Blocks(
            between=paths.weakest([blocks.between, mirrored.between]),
            to_low=paths.weakest([blocks.to_low, mirrored.to_high]),
            to_high=paths.weakest([blocks.to_high, mirrored.to_low]),
            to_both=paths.weakest([blocks.to_both, mirrored.to_both]),
        )

    def cut(self, position: float, low: float, high: float, allowance: float) -> CutSection:
        """The straight cut across at `position`, from `low` to `high`."""
        return paths.section_of(self.holes, position, low, high, allowance)

    @cached_property
    def row_positions(self) -> Floats:
        """Each position along the push at which a hole stands, in rising order."""
        positions = sorted(set(self.along.tolist()))  # np.unique would import numpy.ma, which slows the start
        return read_only(np.array(positions))

    def sections(self, allowance: float) -> Floats:
        """The fields of a `CutSection` for each of `row_positions`, and last for a cut that touches no hole."""
        return _kept(self._sections, allowance, self._row_sections)

    def _row_sections(self, allowance: float) -> Floats:
        positions = [*self.row_positions.tolist(), math.inf]
        return read_only(np.array([self.cut(position, self.low, self.high, allowance) for position in positions]))


def _kept(by_allowance: dict[float, _T], allowance: float, work: Callable[[float], _T]) -> _T:
    answer = by_allowance.get(allowance)
    if answer is None:
        answer = work(allowance)
        if len(by_allowance) < _MAX_ALLOWANCES:
            by_allowance[allowance] = answer
    return answer


def _least(distances: Floats, among: Mask) -> Floats:
    """For each hole, the least of the distances that count; infinite if none does."""
    return read_only(np.where(among, distances, np.inf).min(axis=1))

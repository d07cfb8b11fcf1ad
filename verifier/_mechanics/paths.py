"""The ways in which a plate can break through its holes: zigzag cuts, blocks and straight cuts.

Patterns are small, so plain Python is quicker here than NumPy.
"""

import math
from collections.abc import Sequence
from itertools import accumulate
from operator import attrgetter
from typing import NamedTuple

from verifier._model.tolerances import SAME_POSITION, SAME_SIZE

_SHEAR_TO_TENSION = 0.6
"""Every method gives a shear face about this share of the strength of a tension face."""


class Hole(NamedTuple):
    """A hole or a slot as seen along the push. Holes sort from the low side to the high."""

    across: float
    along: float
    half_width: float
    half_length: float

    @property
    def straight(self) -> float:
        """How far from its centre a slot along the push keeps its whole width."""
        return max(self.half_length - self.half_width, 0.0)


class BlockLengths(NamedTuple):
    """The lengths of the faces of a block that tears out."""

    gross_shear: float
    net_shear: float
    net_tension: float


class Blocks(NamedTuple):
    """The four blocks that hold every fastener and leave by the end edge, which is at the top here.

         between          to_low          to_high          to_both
    +--:-----:--+    +--------:--+    +--:--------+    +--:-----:--+
    |  o     o  |    |  o     o  |    |  o     o  |    |  o     o  |      :  shear face
    |  o=====o  |    |==o=====o  |    |  o=====o==|    |==o     o==|      =  tension face
    low      high
    """

    between: BlockLengths
    to_low: BlockLengths
    to_high: BlockLengths
    to_both: BlockLengths


class CutSection(NamedTuple):
    """A cut through a plate of unit thickness. `centre` is its centroid and `reach` the way to its farthest fibre."""

    area: float
    inertia: float
    centre: float
    reach: float
    plastic_modulus: float


NO_BLOCK = BlockLengths(math.inf, math.inf, math.inf)
NO_BLOCKS = Blocks(NO_BLOCK, NO_BLOCK, NO_BLOCK, NO_BLOCK)
UNKNOWN_SECTION = CutSection(math.nan, math.nan, math.nan, math.nan, math.nan)


def losses(holes: Sequence[Hole], allowance: float, in_block: bool = False) -> list[float]:
    """For each hole, the most width that a cut which comes from the first ones and ends in it can lose.

    Each step gains s²/4g. In a block, a step along the push is a shear face, and so gains no more than s/2.
    """
    lost_up_to: list[float] = []
    passed: list[tuple[float, float, float, float]] = []
    for hole in holes:
        across, along, half_width, _ = hole
        straight = hole.straight
        lost_before = 0.0
        for lost, earlier_across, earlier_along, earlier_straight in reversed(passed):
            if lost <= lost_before:
                continue
            gauge = abs(across - earlier_across)
            if gauge <= SAME_SIZE:
                continue
            stagger = abs(along - earlier_along) - straight - earlier_straight
            gain = 0.0
            if stagger > 0:
                gain = stagger * stagger / (4 * gauge)
                if in_block:
                    gain = min(gain, stagger / 2)
            if lost - gain > lost_before:
                lost_before = lost - gain
        lost_up_to.append(lost_before + 2 * half_width + allowance)
        passed.append((lost_up_to[-1], across, along, straight))
    return lost_up_to


def lines_of(holes: Sequence[Hole]) -> list[list[Hole]]:
    """The sorted holes of each line along the push. Holes within a radius of each other share one."""
    least_gauge = min(min(hole.half_width, hole.half_length) for hole in holes) - SAME_POSITION
    lines: list[list[Hole]] = []
    for hole in holes:
        if not lines or hole.across - lines[-1][0].across >= least_gauge:
            lines.append([])
        lines[-1].append(hole)
    return lines


class _ShearFace(NamedTuple):
    """A line of holes, from the centre of its rear hole to the end edge."""

    rear: Hole
    half_hole: float
    gross: float
    net: float

    def less_holes(self, length: float, lost: float) -> float:
        """The net length of a tension face that ends in the rear hole, and so passes through only half of it."""
        return max(length - lost + self.half_hole, 0.0)


def _shear_face(line: Sequence[Hole], end: float, allowance: float) -> _ShearFace:
    rear = min(line, key=attrgetter("along"))
    gross = end - rear.along
    drilled = sum(2 * hole.half_length + allowance for hole in line)
    behind_centre = rear.half_length + allowance / 2
    return _ShearFace(rear, rear.half_width + allowance / 2, gross, net=max(gross - drilled + behind_centre, 0.0))


def _lost_up_to(faces: Sequence[_ShearFace], allowance: float) -> list[float]:
    """For each line, the most that a tension face loses to the rear holes from the first line up to this one."""
    return list(accumulate(losses([face.rear for face in faces], allowance, in_block=True), max))


def _block(net_tension: float, *faces: _ShearFace) -> BlockLengths:
    if math.isinf(net_tension):
        return NO_BLOCK
    gross_shear = net_shear = 0.0
    for face in faces:
        gross_shear += face.gross
        net_shear += face.net
    return BlockLengths(gross_shear, net_shear, net_tension)


def blocks_of(lines: Sequence[Sequence[Hole]], end: float, low: float, high: float, allowance: float) -> Blocks:
    """The blocks of these lines, in a plate with its end edge at `end` and its sides at `low` and `high`."""
    faces = [_shear_face(line, end, allowance) for line in lines]
    lost_from_low = _lost_up_to(faces, allowance)
    lost_from_high = _lost_up_to(faces[::-1], allowance)[::-1]

    # The net tension face from each line out to either side.
    to_low = [face.less_holes(face.rear.across - low, lost) for face, lost in zip(faces, lost_from_low, strict=True)]
    to_high = [face.less_holes(high - face.rear.across, lost) for face, lost in zip(faces, lost_from_high, strict=True)]

    first = faces[0]
    last = faces[-1]
    between = 0.0
    if len(faces) > 1:
        gauge = last.rear.across - first.rear.across
        between = last.less_holes(gauge - lost_from_low[-1] + first.half_hole, 0.0)

    # The plate may split between any two lines, if it has an edge on both sides.
    to_both = NO_BLOCK
    if len(faces) > 1 and not math.isinf(low) and not math.isinf(high):
        to_both = weakest([_block(to_low[i] + to_high[i + 1], faces[i], faces[i + 1]) for i in range(len(faces) - 1)])

    return Blocks(
        between=_block(between, first, last),
        to_low=_block(to_low[-1], last),
        to_high=_block(to_high[0], first),
        to_both=to_both,
    )


def weakest(blocks: Sequence[BlockLengths]) -> BlockLengths:
    return min(blocks, key=lambda block: block.net_tension + _SHEAR_TO_TENSION * block.net_shear)


_Strip = tuple[float, float]
"""Where a stretch of a cut starts and stops, measured from the cut's low end."""


def section_of(holes: Sequence[Hole], position: float, low: float, high: float, allowance: float) -> CutSection:
    """The cut across at `position`, from `low` to `high`, less the whole width of each hole that it touches."""
    depth = high - low
    metal = _metal_between(_openings(holes, position, low, allowance), depth)
    area = sum(stop - start for start, stop in metal)
    if not area:
        return CutSection(area=0.0, inertia=0.0, centre=low + depth / 2, reach=depth / 2, plastic_modulus=0.0)
    centre = sum(stop * stop - start * start for start, stop in metal) / 2 / area
    inertia = sum((stop - centre) ** 3 - (start - centre) ** 3 for start, stop in metal) / 3
    reach = max(centre, depth - centre)
    return CutSection(area, inertia, low + centre, reach, _plastic_modulus(metal, area))


def _openings(holes: Sequence[Hole], position: float, low: float, allowance: float) -> list[_Strip]:
    """The holes that the cut touches, in order. They may overlap, or reach beyond the cut."""
    openings = []
    for hole in holes:
        if abs(hole.along - position) < hole.half_length:
            middle = hole.across - low
            half_hole = hole.half_width + allowance / 2
            openings.append((middle - half_hole, middle + half_hole))
    return sorted(openings)


def _metal_between(openings: Sequence[_Strip], depth: float) -> list[_Strip]:
    metal = []
    reached = 0.0
    for start, stop in openings:
        if min(start, depth) > reached:
            metal.append((reached, min(start, depth)))
        reached = max(reached, stop)
    if depth > reached:
        metal.append((reached, depth))
    return metal


def _plastic_modulus(metal: Sequence[_Strip], area: float) -> float:
    """The first moment of the metal about the line that halves its area."""
    covered = 0.0
    for start, stop in metal:
        covered += stop - start
        if covered >= area / 2:
            break
    neutral = stop - (covered - area / 2)
    arms = [(start - neutral, stop - neutral) for start, stop in metal]
    return sum(stop * abs(stop) - start * abs(start) for start, stop in arms) / 2

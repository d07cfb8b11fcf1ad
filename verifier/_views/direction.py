"""A plate as seen along one direction of the force: the geometry that the design codes share."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from attrs import frozen

from verifier._mechanics.caching import cached_property
from verifier._mechanics.centroid_loads import subscripted
from verifier._mechanics.group import UNPLACED
from verifier._mechanics.outline import Outline
from verifier._mechanics.plate import Wing
from verifier._model.loads import Floats, Indices
from verifier._model.tolerances import RELATIVE_ROUNDING
from verifier._terms.functions import fixed, gap, with_gaps, without_rounding
from verifier._terms.internal import gaps_of, raw
from verifier._terms.terms import Operand, Term, lift
from verifier._terms.units import FORCE, LENGTH, NUMBER, Dimension
from verifier._views.loaded_plate import LoadedPlate, Outlines, bounded


class _BlockKind(NamedTuple):
    """How one of an outline's `Blocks` is shown to a check."""

    name: str
    one_sided: bool


_BLOCK_KINDS = (
    _BlockKind("between the outer lines", one_sided=False),
    _BlockKind("out to one side", one_sided=True),
    _BlockKind("out to the other side", one_sided=True),
    _BlockKind("out to both sides", one_sided=False),
)
_BLOCK_LENGTHS = (("L_gv", "Gross shear length"), ("L_nv", "Net shear length"), ("L_nt", "Net tension length"))
"""The symbol and the words for each field of `BlockLengths`."""


@frozen(eq=False)
class Block:
    """A piece of plate that could tear out with all the fasteners, or with all on one side of a stem.

    Multiply a length by the thickness for its area.
    """

    name: str
    """Which way its tension face runs."""
    exists: Term
    """False where the plate runs on, so that this block cannot come free."""
    gross_shear: Term
    """Length of its shear faces."""
    net_shear: Term
    """The same, less holes."""
    net_tension: Term
    """Length of its tension face, less holes."""
    one_sided: bool
    """Whether it has a single shear face, so that the force on it is eccentric."""
    force: Term
    """The size of the force of its fasteners in this direction."""
    lines: Term
    """How many lines of fasteners it holds."""


class _Piece(NamedTuple):
    """The whole plate, or the part on one side of its stem, with the force that pushes it."""

    where: str
    outlines: Outlines
    force: Term


def _for_each_load(by_outline: Sequence[float], of_load: Indices) -> float | Floats:
    """A column with each load's value, or one number where all outlines agree."""
    if by_outline.count(by_outline[0]) == len(by_outline):
        return by_outline[0]
    return np.array(by_outline).take(of_load)


class Direction:
    """The x or y axis of a plate with `edges`, or the direction of the force for one in the short form."""

    def __init__(self, _plate: LoadedPlate, _axis: int | None) -> None:
        self._plate = _plate
        self._axis = _axis
        self._name = "the force" if _axis is None else "xy"[_axis]
        self._blocks: dict[float, list[Block]] = {}

    def symbol(self, base: str) -> str:
        """A symbol with this direction's axis added to its subscript."""
        if self._axis is None:
            return base
        return subscripted(base, self._name)

    @property
    def name(self) -> str:
        """`x`, `y` or `the force`."""
        return self._name

    @cached_property
    def _component(self) -> Term:
        """The signed force through the stack along this axis."""
        assert self._axis is not None
        return self._plate.components[self._axis]

    @cached_property
    def _outlines(self) -> Outlines:
        """The outlines, and the one that the plate's whole force selects under each load."""
        if self._axis is None:
            return self._plate.facing
        return Outlines(self._plate.shape.outlines(self._axis), self._pushed_toward(raw(self._component)))

    def _pushed_toward(self, shear: Floats) -> Indices:
        """0 where this shear pushes the plate toward its lower edge, and 1 toward its upper."""
        return (self._plate.sign * shear > 0).astype(np.intp)

    def _measured(self, value: Any, symbol: str, description: str, dimension: Dimension = LENGTH) -> Term:
        words = f"{description}, for a push along {self._name}"
        return with_gaps(self._plate.measured(value, dimension, self.symbol(symbol), words), self._plate.bent)

    def _by_load(self, measure: Callable[[Outline], float]) -> float | Floats:
        """A value for each load, in the direction that the whole plate is pushed."""
        outlines, of_load = self._outlines
        return _for_each_load([float(measure(outline)) for outline in outlines], of_load)

    def _by_hole(self, measure: Callable[[Outline], Floats]) -> Floats:
        """A value for each hole, in the direction that this hole is pushed."""
        outlines, index = self._outlines
        if self._axis is not None:
            index = self._pushed_toward(self._plate.forces.direction[self._axis])
        by_outline = np.array([measure(outline) for outline in outlines])
        return by_outline[index, np.arange(self._plate.group.count)]

    def _between_holes(self, value: Any, symbol: str, description: str, dimension: Dimension = LENGTH) -> Term:
        """A measure of the pattern, which a count alone does not give."""
        term = self._measured(value, symbol, description, dimension)
        return with_gaps(term, gap(not self._plate.group.placed, UNPLACED))

    @cached_property
    def force(self) -> Term:
        """The size of the plate's force in this direction."""
        if self._axis is None:
            return self._plate.force
        part = self._plate.part_of(abs(self._component))
        return self._plate.load.step(part, self.symbol("F_p"), f"Force through the plate along {self.name}")

    @cached_property
    def hole_force(self) -> Term:
        """The size, in this direction, of the force with which each fastener pushes the plate."""
        shear = self._plate.forces.shear
        force = shear.size
        if self._axis is not None:
            force = abs(without_rounding(shear[self._axis], raw(shear.size)))
        part = self._plate.part_of(force)
        return self._plate.load.step(part, self.symbol("F_h"), f"Force on the hole along {self.name}")

    @cached_property
    def bounded(self) -> Term:
        """Whether the plate has an edge on both sides, so that it can break across."""
        return bounded(self.gross_width, "bounded", "The plate has an edge on both sides")

    @cached_property
    def gross_width(self) -> Term:
        """Width across this direction."""
        return self._measured(self._by_load(lambda outline: outline.width), "w_g", "Gross width")

    def net_width(self, allowance: Operand = 0) -> Term:
        """The least width of any straight or zigzag cut, with each hole wider by the allowance."""
        extra = float(lift(allowance))
        if self._axis is None:
            width = self._by_load(lambda outline: outline.net_width(extra))
        else:  # It is the same toward either edge.
            width = self._plate.shape.outline(self._axis).net_width(extra)
        return self._measured(width, "w_n", "Least net width")

    def lost_width(self, allowance: Operand = 0) -> Term:
        """The most width that any straight or zigzag cut loses to holes, each wider by the allowance."""
        extra = float(lift(allowance))
        return self._between_holes(self._by_load(lambda outline: outline.lost_width(extra)), "w_h", "Width of holes")

    def _holds(self, where: Any, symbol: str, description: str) -> Term:
        return with_gaps(fixed(where, NUMBER, self.symbol(symbol), description), gaps_of(self._plate.load.fx))

    @cached_property
    def compressed(self) -> Term:
        """Whether the fasteners push toward a side that runs on or is held, and away from a free edge."""
        pushed: Any = False
        if self._axis is not None:
            ends = np.array([self._plate.shape.compressed(self._axis, end) for end in (0, 1)])
            pushed = ends[self._outlines.of_load] & (raw(self._component) != 0)
        return self._holds(pushed, "compressed", "The force leaves the plate in compression")

    @cached_property
    def eccentric(self) -> Term:
        """Whether the load has a moment in the plane, other than that of the force across this direction."""
        load = self._plate.load
        moment = raw(load.mz)
        own = moment
        if self._axis is not None:
            arm = np.nan_to_num(load.points - self._plate.group.centroid)[:, [self._axis]]
            own = moment - (1, -1)[self._axis] * arm * raw(load.parts[1 - self._axis])
        eccentric = (moment != 0) & (abs(own) > RELATIVE_ROUNDING * abs(moment))
        return self._holds(eccentric, "eccentric", "The force is eccentric")

    @cached_property
    def lengthwise(self) -> Term:
        """Whether the member of a plate with a `shape` runs this way. If its edges leave that open, the force does."""
        axes = self._plate.shape.member_axes
        along: Any = self._axis in axes or (self._axis is None and bool(axes))
        if self._axis is not None and len(axes) > 1:
            other = abs(raw(self._plate.components[1 - self._axis]))
            along = abs(raw(self._component)) >= other * (1 - RELATIVE_ROUNDING)
        return self._holds(along, "lengthwise", "The member runs this way")

    @cached_property
    def length(self) -> Term:
        """From the first fastener to the last, along this direction."""
        return self._between_holes(self._by_load(lambda outline: outline.length), "L_j", "Length of the pattern")

    @cached_property
    def rows(self) -> Term:
        """How many fasteners stand behind each other in the longest line."""
        return self._between_holes(self._by_load(lambda outline: outline.rows), "n_r", "Rows of fasteners", NUMBER)

    @cached_property
    def lines(self) -> Term:
        """How many lines of fasteners run along this direction."""
        count = self._by_load(lambda outline: len(outline.lines))
        return self._between_holes(count, "n_l", "Lines of fasteners", NUMBER)

    @cached_property
    def off_centre(self) -> Term:
        """Whether the margins beside the pattern differ by more than a hole, as they do where one side runs on."""
        lopsided = self._by_load(lambda outline: outline.off_centre) > 0
        term = fixed(lopsided, NUMBER, self.symbol("off-centre"), "The fasteners stand off the plate's centre line")
        return with_gaps(term, gaps_of(self.gross_width))

    @cached_property
    def end_distance(self) -> Term:
        """From each hole's centre to the edge that it is pushed toward."""
        return self._measured(self._by_hole(lambda outline: outline.end_distance), "e_1", "End distance")

    @cached_property
    def side_distance(self) -> Term:
        """From each hole's centre to the nearer edge at its side."""
        return self._measured(self._by_hole(lambda outline: outline.side_distance), "e_2", "Distance to the side")

    @cached_property
    def pitch(self) -> Term:
        """From each hole's centre to the next that it is pushed toward; infinite for an end fastener."""
        return self._between_holes(self._by_hole(lambda outline: outline.pitch), "p_1", "Pitch to the next hole")

    @cached_property
    def gauge(self) -> Term:
        """From each hole's line to the nearest beside it, but at least 1/5 of the way to its hole; or infinite."""
        return self._between_holes(self._by_hole(lambda outline: outline.gauge), "p_2", "Gauge to the next line")

    @cached_property
    def diagonal(self) -> Term:
        """From each hole's centre to the nearest one in another line: the gauge, unless the lines are staggered."""
        distance = self._by_hole(lambda outline: outline.diagonal)
        return self._between_holes(distance, "L_d", "Distance to the nearest hole of another line")

    def blocks(self, allowance: Operand = 0) -> list[Block]:
        """The blocks that could tear out: between the outer lines, and out to either side or both.

        No block crosses a stem, so each side of one has these blocks of its own.
        """
        extra = float(lift(allowance))
        self._plate.note_used("held", "hole_diameter")
        if extra not in self._blocks:
            blocks = self._blocks[extra] = []
            for piece in self._pieces:
                blocks += self._blocks_of(piece, extra, first_number=len(blocks) + 1)
        return list(self._blocks[extra])

    @cached_property
    def _pieces(self) -> list[_Piece]:
        if self._axis is None or not self._plate.shape.wings:
            return [_Piece("", self._outlines, self.force)]
        return [self._wing(self._axis, number, wing) for number, wing in enumerate(self._plate.shape.wings, 1)]

    def _wing(self, axis: int, number: int, wing: Wing) -> _Piece:
        shear = self._plate.forces.shear
        total = (raw(shear[axis]) * wing.fasteners).sum(axis=1, keepdims=True)
        words = f"along {self.name} of the fasteners {wing.name}"
        summed = fixed(total, FORCE, self.symbol(f"ΣV_{number}"), f"Sum of the forces {words}")
        summed = without_rounding(summed, raw(shear.size).max(axis=1, keepdims=True))
        summed = with_gaps(summed, gaps_of(self.force))
        force = self._plate.load.step(self._plate.part_of(abs(summed)), self.symbol(f"F_s{number}"), f"Force {words}")
        return _Piece(f", {wing.name}", Outlines(wing.shape.outlines(axis), self._pushed_toward(total)), force)

    def _blocks_of(self, piece: _Piece, allowance: float, first_number: int) -> Iterator[Block]:
        outlines, of_load = piece.outlines
        count = _for_each_load([float(len(outline.lines)) for outline in outlines], of_load)
        by_kind = zip(*(outline.blocks(allowance) for outline in outlines), strict=True)
        for number, (kind, by_outline) in enumerate(zip(_BLOCK_KINDS, by_kind, strict=True), first_number):
            name = kind.name + piece.where
            gross_shear, net_shear, net_tension = (
                self._measured(_for_each_load(lengths, of_load), f"{symbol}{number}", f"{words} of the block {name}")
                for lengths, (symbol, words) in zip(zip(*by_outline, strict=True), _BLOCK_LENGTHS, strict=True)
            )
            exists = bounded(net_tension, "free", "The block can come free")
            exists = with_gaps(exists, (*gaps_of(gross_shear), *self._plate.opposed))
            lines = self._between_holes(count, "n_l", "Lines of fasteners", NUMBER)
            yield Block(name, exists, gross_shear, net_shear, net_tension, kind.one_sided, piece.force, lines)

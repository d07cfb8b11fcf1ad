"""The part of a plate's width that carries a concentrated force."""

from collections.abc import Iterator

import numpy as np

from verifier._mechanics.arrays import Mask
from verifier._mechanics.caching import cached_property
from verifier._mechanics.centroid_loads import subscripted
from verifier._mechanics.whitmore import Spread, spread
from verifier._model.loads import Floats
from verifier._terms.functions import fixed, with_gaps
from verifier._terms.internal import gaps_of, raw
from verifier._terms.terms import Operand, Term, lift
from verifier._terms.units import LENGTH, NUMBER
from verifier._views.direction import Direction
from verifier._views.loaded_plate import LoadedPlate


class WhitmoreSection:
    """The cut through the last row of holes, as wide as the force has spread at 30° from the others.

    It ends at the plate's edges. It is square to x or y, or to the force if the holes stand in no lines along these.
    """

    def __init__(self, _plate: LoadedPlate, _axis: int | None, _compression: bool) -> None:
        self._plate = _plate
        self._axis = _axis
        self._compression = _compression
        self._direction = Direction(_plate, _axis)

    @property
    def name(self) -> str:
        """What the force runs along: `x`, `y` or `the force`."""
        return self._direction.name

    def symbol(self, base: str) -> str:
        """A symbol with this section's axis added to its subscript."""
        return self._direction.symbol(base)

    @property
    def force(self) -> Term:
        """The size of the plate's force square to the section."""
        return self._direction.force

    @cached_property
    def _push(self) -> list[Floats]:
        """The x and y of the fasteners' push on the plate, as far as it crosses this section."""
        push = [self._plate.sign * np.nan_to_num(raw(part)) for part in self._plate.components]
        if self._axis is not None:
            push[1 - self._axis] = np.zeros_like(push[self._axis])
        return push

    @cached_property
    def _spread(self) -> Spread:
        """Compression spreads along the push, and tension against it."""
        shape = self._plate.shape
        sense = -1.0
        beyond = 0.0
        if self._compression:
            sense = 1.0
            beyond = (shape.layer.buckling_length or 0.0) / 2  # A cantilever is only half as long as it buckles.
        if self._axis is None:
            angle = np.arctan2(self._push[1], self._push[0])
            return spread(shape, sense * np.cos(angle).round(15), sense * np.sin(angle).round(15), beyond)
        both_ways = np.outer([-sense, sense], np.eye(2)[self._axis])
        sections = spread(shape, both_ways[:, :1], both_ways[:, 1:], beyond)
        way = (self._push[self._axis][:, 0] > 0).astype(np.intp)
        return Spread._make(field[way] for field in sections)

    @cached_property
    def loaded(self) -> Term:
        """Whether the force can cross it in the sense that was asked for."""
        crossed: Mask = np.zeros(self._push[0].shape, dtype=bool)
        test = self._plate.shape.may_press if self._compression else self._plate.shape.may_pull
        for axis, push in enumerate(self._push):
            crossed = crossed | ((push < 0) & test(axis, 0)) | ((push > 0) & test(axis, 1))
        if not self._compression and crossed.any():
            crossed = crossed & ~self._spread.one_row
        term = fixed(crossed, NUMBER, self.symbol("spread"), "The force crosses the Whitmore section")
        return with_gaps(term, gaps_of(self._plate.load.fx))

    def _measured(self, width: Floats, symbol: str, words: str) -> Term:
        symbol = self.symbol(subscripted("w", symbol))
        return self._plate.measured(width, LENGTH, symbol, f"{words}, for a force along {self.name}")

    @cached_property
    def gross_width(self) -> Term:
        """Its length. In compression, the force of a single row spreads over half the `buckling_length`."""
        return self._measured(self._spread.width, "W", "Whitmore width")

    def net_width(self, allowance: Operand = 0) -> Term:
        """The same less its holes, each wider by the allowance."""
        section = self._spread
        net = np.maximum(section.width - section.lost - section.holes * float(lift(allowance)), 0)
        return self._measured(net, "Wn", "Net Whitmore width")


def whitmore_sections(plate: LoadedPlate, compression: bool) -> Iterator[WhitmoreSection]:
    if plate.layer.short_form or not plate.shape.in_lines:
        yield WhitmoreSection(plate, None, compression)
        return
    for axis in (0, 1):
        yield WhitmoreSection(plate, axis, compression)

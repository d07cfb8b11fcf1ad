"""What crosses a plate inside its pattern, from the forces of the fasteners on one side of each cut."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from verifier._mechanics.arrays import Mask
from verifier._mechanics.outline import Outline
from verifier._mechanics.ways_in import WaysIn
from verifier._model.joint import Stem
from verifier._model.loads import Floats, Indices
from verifier._model.tolerances import CANCELLATION, RELATIVE_ROUNDING, SAME_POSITION
from verifier._terms.gaps import anywhere

_UNBALANCED = 1e-6
"""A share of all the fasteners' forces. The solver for the instantaneous centre leaves less out of balance."""


class Pushes(NamedTuple):
    """The fasteners' forces along an axis and across it, as loads × fasteners.

    `total` adds up the sizes of both for each load. It is the scale of what rounding leaves where they cancel.
    """

    along: Floats
    across: Floats
    total: Floats

    @classmethod
    def of(cls, along: Floats, across: Floats) -> "Pushes":
        return cls(along, across, np.abs(along).sum(axis=1) + np.abs(across).sum(axis=1))

    def turned(self) -> "Pushes":
        """The same for the other axis."""
        return Pushes(self.across, self.along, self.total)


class InnerCut(NamedTuple):
    """A cut inside the pattern and the sizes of what crosses it, in columns with an entry for each load.

    `row` is among the outline's `row_positions`; one past them is the cut through the load's own point.
    """

    row: Indices
    position: Floats
    moment: Floats
    normal: Floats
    shear: Floats


class _Candidate(NamedTuple):
    """A cut to try, with the load on one side of it."""

    row: int
    position: Floats | float
    """One for all loads, or one for each."""
    load_side: int
    """−1 where the load is on the cut's low side, and +1 on its high side."""
    possible: Mask | bool
    """The loads that can be on that side."""


class _Crossing(NamedTuple):
    """What crosses some candidates, with a row for each candidate and a column for each load."""

    moment: Floats
    normal: Floats
    shear: Floats
    stress: Floats
    shear_stress: Floats
    """Both on the net section, for a unit of thickness."""


class WorstCut:
    """Under each load, the candidate with the greatest `measure`, and of equal ones that with the greatest `second`.

    Only those count that are `loaded`. Where none is, all values are 0.
    """

    def __init__(
        self, candidates: list[_Candidate], crossing: _Crossing, loaded: Mask, measure: Floats, second: Floats
    ) -> None:
        self._candidates = candidates
        self._crossing = crossing
        self._measure = measure * loaded
        self._second = second
        self.demand: Floats = self._measure.max(axis=0, initial=0.0)[:, None]
        """The greatest measure, in a column."""

    def cut(self) -> InnerCut:
        greatest = self.demand[:, 0]
        tied = self._measure >= greatest * (1 - RELATIVE_ROUNDING)
        second = self._second * tied
        chosen = _first(tied & (second == second.max(axis=0)))
        cells = chosen * len(chosen) + np.arange(len(chosen))
        positions = np.empty(tied.shape)
        for number, candidate in enumerate(self._candidates):
            positions[number] = candidate.position
        rows = np.array([candidate.row for candidate in self._candidates]).take(chosen)
        crossing = self._crossing
        fields = [field.take(cells) for field in (positions, crossing.moment, crossing.normal, crossing.shear)]
        unloaded = np.flatnonzero(greatest == 0)
        for field in (rows, *fields):
            field[unloaded] = 0
        return InnerCut(rows[:, None], *(field[:, None] for field in fields))


def _first(mask: Mask) -> Indices:
    """The first true row in each column, as `argmax` gives it, which is slow over so few rows."""
    countdown = np.arange(len(mask) - 1, -1, -1, dtype=np.int16)[:, None]
    first: Indices = len(mask) - 1 - (mask * countdown).max(axis=0).astype(np.intp)
    return first


class WorstCuts(NamedTuple):
    """The inner cuts that are worst in each way."""

    bending: WorstCut
    gross_shear: WorstCut
    net_shear: WorstCut


def worst_inner_cuts(outline: Outline, pushes: Pushes, ways: WaysIn) -> WorstCuts | None:
    """The cuts with the greatest normal stress, shear, and shear stress under each load. None if no load crosses any.

    A cut carries the forces of the fasteners that stand in it or behind it, as seen from the load:

                       cut
        +---------------:---------------+
        |   o     o     o     o     o   |  <-- the load
        +---------------:---------------+
            `- carried -'
    """
    candidates = list(_candidates(outline, ways))
    if not candidates:
        return None
    crossing = _crossing(candidates, outline, pushes)
    possible = np.array([candidate.possible for candidate in candidates])
    bent = possible & (crossing.moment > 0)
    # The two sides of a load's point have the same moment but not the same shear, so each breaks the other's tie.
    return WorstCuts(
        bending=WorstCut(candidates, crossing, bent, crossing.stress, crossing.shear),
        gross_shear=WorstCut(candidates, crossing, possible, crossing.shear, crossing.stress),
        net_shear=WorstCut(candidates, crossing, possible, crossing.shear_stress, crossing.stress),
    )


def cuts_beside(stem: Stem, outline: Outline, pushes: Pushes) -> Iterator[tuple[float, InnerCut]]:
    """The cuts through each row of holes and along each face of a stem between them, with their positions."""
    rows = outline.row_positions.tolist()
    faces = [(len(rows), stem.position + side * stem.thickness / 2) for side in (-1, 1)]
    places = [*enumerate(rows), *faces]
    candidates = [_Candidate(row, position, 1 if position < stem.position else -1, True) for row, position in places]
    crossing = _crossing(candidates, outline, pushes)
    column = (len(pushes.total), 1)
    for number, (row, position) in enumerate(places):
        sizes = (field[number, :, None] for field in (crossing.moment, crossing.normal, crossing.shear))
        yield position, InnerCut(np.full(column, row), np.full(column, position), *sizes)


def _candidates(outline: Outline, ways: WaysIn) -> Iterator[_Candidate]:
    """The cuts through each row of holes and through the load's own point, with the load on either side."""
    positions = outline.row_positions.tolist()
    entry = ways.entry[:, 0]
    enters = ~np.isnan(entry)
    any_enters = anywhere(enters)
    sides = ((-1, ways.from_low[:, 0], 0), (1, ways.from_high[:, 0], len(positions) - 1))
    for load_side, from_end, outermost_row in sides:
        if not (any_enters or anywhere(from_end)):
            continue
        for row, position in enumerate(positions):
            possible = load_side * (entry - position) >= 0 if any_enters else enters
            if row != outermost_row:  # A load from the end crosses that row whole, which is no inner cut.
                possible = possible | from_end
            if anywhere(possible):
                yield _Candidate(row, position, load_side, possible)
        if any_enters:
            yield _Candidate(len(positions), np.where(enters, entry, 0.0), load_side, enters)


def _crossing(candidates: list[_Candidate], outline: Outline, pushes: Pushes) -> _Crossing:
    """The forces of the fasteners that each cut carries, and their moment about its centroid."""
    sections = outline.sections(0.0)[[candidate.row for candidate in candidates]]
    area, inertia, centre, reach, _ = sections.T[..., None]
    if not (inertia > 0).all():
        raise ZeroDivisionError("a cut through the holes leaves no metal")
    sums = np.empty((3, len(candidates), len(pushes.total)))
    first = 0
    for _, run in groupby(candidates, key=lambda candidate: isinstance(candidate.position, float)):
        alike = list(run)
        rows = slice(first, first + len(alike))
        sums[0, rows], sums[1, rows], sums[2, rows] = _carried(alike, outline, pushes, centre[rows])
        first = rows.stop
    moment, normal, shear = np.abs(sums, out=sums)
    moment *= moment > CANCELLATION * outline.longest_lever * pushes.total
    sums[1:] *= sums[1:] > _UNBALANCED * pushes.total
    stress = moment * (reach / inertia) + normal / area
    return _Crossing(moment, normal, shear, stress, shear / area)


def _carried(
    candidates: list[_Candidate], outline: Outline, pushes: Pushes, centres: Floats
) -> tuple[Floats, Floats, Floats]:
    """The signed moment, normal force and shear force on cuts that all have one position, or all one for each load."""
    positions = np.array([candidate.position for candidate in candidates]).reshape(len(candidates), -1)
    load_sides = np.array([candidate.load_side for candidate in candidates])[:, None, None]
    along = outline.along[:, None]
    carried = load_sides * (along - positions[:, None]) <= SAME_POSITION
    shear = _summed(pushes.across, carried)
    moment_of_shear = _summed(pushes.across, carried * along)
    moment_of_normal = _summed(pushes.along, carried * (outline.across[:, None] - centres[:, None]))
    return moment_of_shear - moment_of_normal - positions * shear, _summed(pushes.along, carried), shear


def _summed(forces: Floats, weights: Floats | Mask) -> Floats:
    """The weighted sum over the fasteners. `weights` go by cut, fastener and load, or are the same for all loads."""
    if weights.shape[2] == 1:
        return (weights[:, None, :, 0] @ forces.T)[:, 0]
    total: Floats = (weights * forces.T).sum(axis=1)
    return total


def greatest_crossing(positions: Floats, forces: Floats) -> Floats:
    """The signed force along an axis on the cut that carries most, whichever end holds the plate."""
    up_to_cut = forces @ (positions[:, None] <= np.unique(positions) + SAME_POSITION)
    beyond_cut = up_to_cut[:, -1:] - up_to_cut
    crossing = np.hstack([up_to_cut[:, ::-1], beyond_cut])  # The whole force comes first, so that it wins a tie.
    greatest: Floats = np.take_along_axis(crossing, np.abs(crossing).argmax(axis=1)[:, None], 1)
    return greatest

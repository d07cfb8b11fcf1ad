"""From the steps of a duty to its cycles."""

from typing import NamedTuple

import numpy as np
import rainflow
from numpy.typing import NDArray

from verifier import Duty, Load, skip_unless

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

_FEW_TURNS = 500
_WORTHWHILE = 0.02
"""A pass of NumPy is repeated while it finds this many cycles for each turning point."""


class Cycles(NamedTuple):
    """For each cycle: its two ends among the duty's steps, the sequence that it is in, and how often it occurs."""

    starts: Indices
    ends: Indices
    sequences: Indices
    counts: Floats


def closed_cycles(series: Floats) -> tuple[Indices, Indices]:
    """The two ends of each cycle of a series that repeats, by the rainflow method.

    The count starts and ends at the greatest peak, so that no residue is left.
    """
    peak = int(series.argmax())
    turned = np.concatenate([series[peak:], series[: peak + 1]])
    turns = _turning_points(turned)
    pairs = []
    while len(turns) > _FEW_TURNS:
        inner = _inner_cycles(turned[turns])
        if len(inner) < _WORTHWHILE * len(turns):
            break
        pairs.append(np.array([turns[inner], turns[inner + 1]]))
        turns = np.delete(turns, np.concatenate([inner, inner + 1]))
    pairs.append(turns[_counted(turned[turns])])
    starts, ends = (np.hstack(pairs) + peak) % len(series)
    return starts, ends


def _inner_cycles(turns: Floats) -> Indices:
    """Where a range starts that lies within both its neighbours.

    The rainflow method closes each of these, and taking them out changes no other cycle. NumPy finds them all at once,
    which leaves the library's loop little to do.
    """
    ranges = abs(np.diff(turns))
    return np.flatnonzero((ranges[1:-1] < ranges[:-2]) & (ranges[1:-1] <= ranges[2:])) + 1


def _counted(turns: Floats) -> Indices:
    """A row of starts and a row of ends. Half cycles come in pairs, down from the greatest peak and up to it again."""
    cycles = np.array(list(rainflow.extract_cycles(turns.tolist()))).reshape(-1, 5)
    second_halves = np.flatnonzero(cycles[:, 2] < 1)[1::2]
    return np.delete(cycles, second_halves, axis=0)[:, 3:].T.astype(np.intp)


def _turning_points(series: Floats) -> Indices:
    """The first step, and the last of each rise and each fall."""
    changes = np.diff(series)
    if changes.all():  # As in most histories. It spares two arrays of their length.
        rising = changes > 0
        return np.concatenate([[0], np.flatnonzero(rising[:-1] != rising[1:]) + 1, [len(changes)]])
    moving = np.flatnonzero(changes)
    rising = changes[moving] > 0
    last = moving[:-1][rising[:-1] != rising[1:]]
    return np.concatenate([[0], last + 1, moving[-1:] + 1]).astype(np.intp)


class Place:
    """The part of a duty that one joint sees. A detail that serves several locations has a place for each."""

    def __init__(self, duty: Duty, sequences: Indices, counts: Floats) -> None:
        self.duty = duty
        self.sequences = sequences
        self.counts = counts
        """For every sequence of the duty. NaN is a count that is missing."""
        self.steps: slice | NDArray[np.bool_] = slice(None)
        """Picks this place's rows from an array of all steps."""
        if len(sequences) < len(counts):
            self.steps = np.repeat(np.isin(np.arange(len(counts)), sequences), np.diff(duty.bounds))

    def cycles(self, series: Floats) -> Cycles:
        """The cycles of a value that is given for every step of the duty."""
        bounds = self.duty.bounds
        is_history = self.duty.is_history[self.sequences]
        blocks = self.sequences[~is_history]
        blocks = blocks[series[bounds[blocks]] != series[bounds[blocks] + 1]]
        parts = [(bounds[blocks], bounds[blocks] + 1, blocks)]
        for history in self.sequences[is_history]:
            first = bounds[history]
            starts, ends = closed_cycles(series[first : bounds[history + 1]])
            parts.append((first + starts, first + ends, np.full(len(starts), history)))
        starts, ends, sequences = map(np.concatenate, zip(*parts, strict=True))
        return Cycles(starts, ends, sequences, self.counts[sequences])


def places_of(duty: Duty, load: Load) -> list[Place]:
    """Ends the check as not applicable where nothing repeats. A place's only cyclic load may take the default count."""
    occurring = duty.counts != 0
    skip_unless(bool(occurring.any()), "No load is cyclic.")
    locations = np.array(duty.locations)
    places = []
    for location in list(dict.fromkeys(filter(None, duty.locations))) or [""]:
        sequences = np.flatnonzero(occurring & ((locations == location) | (locations == "")))
        counts = duty.counts
        if len(sequences) == 1 and np.isnan(counts[sequences[0]]):
            counts = load.field("cycle_count").value[:, 0]
        if len(sequences):
            places.append(Place(duty, sequences, counts))
    return places

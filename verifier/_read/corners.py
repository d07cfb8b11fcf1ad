"""From rows that bound many loads to the loads at the corners of those bounds."""

import itertools
from collections.abc import Sequence

import numpy as np
from attrs import evolve
from numpy.typing import NDArray

from verifier._errors import Fault, refusal
from verifier._model.loads import COMPONENTS, Floats, Indices, Loads
from verifier._read.conventions import ENVELOPE, UNSIGNED
from verifier._read.loads import MAX_ROWS, Stated

_SAME = 1e-9
"""Bounds that differ by less than this share are one value that a solver rounded in two ways."""


def with_corners(stated: Stated, faults: list[Fault]) -> Stated:
    """Each envelope, and each row of magnitudes, becomes a load for every choice of its greatest and least values."""
    if not (stated.marks & (UNSIGNED | ENVELOPE)).any():
        return stated
    leaders = _leaders(stated.loads, stated.marks)
    _check_envelopes(stated, leaders, faults)
    least, greatest = _bounds(stated, leaders)
    rows = np.unique(leaders)
    varying = _varying(least, greatest)
    counts = 2 ** varying[rows].sum(axis=1)
    if counts.sum() > MAX_ROWS:
        message = f"its envelopes and signs make more than the limit of {MAX_ROWS:,} loads. Keep fewer rows."
        raise refusal(stated.where(0, ""), message)
    names: list[str] = []
    blocks = []
    for row in rows.tolist():
        columns = np.flatnonzero(varying[row]).tolist()
        high = np.array(list(itertools.product((True, False), repeat=len(columns))), dtype=bool)
        block = np.tile(stated.loads.components[row], (len(high), 1))
        block[:, columns] = np.where(high, greatest[row, columns], least[row, columns])
        blocks.append(block)
        names += _names(stated.loads.names[row], columns, bool(stated.marks[row] & UNSIGNED), row)
    corners = stated.taken(np.repeat(rows, counts))
    return evolve(corners, loads=evolve(corners.loads, names=names, components=np.concatenate(blocks)))


def corner_counts(stated: Stated, locations: Sequence[str]) -> Indices:
    """How many loads each row will become, if it stands at its location. An envelope's count is in its first row."""
    if not (stated.marks & (UNSIGNED | ENVELOPE)).any():
        return np.ones(len(stated.loads), np.intp)
    leaders = _leaders(evolve(stated.loads, locations=locations), stated.marks)
    counts = 2 ** _varying(*_bounds(stated, leaders)).sum(axis=1)
    return np.where(leaders == np.arange(len(leaders)), counts, 0)


def _varying(least: Floats, greatest: Floats) -> NDArray[np.bool_]:
    return np.asarray(greatest - least > _SAME * np.maximum(abs(least), abs(greatest)))


def _leaders(loads: Loads, marks: NDArray[np.int8]) -> Indices:
    """For each row, the first row of its envelope, or else itself."""
    leaders = np.arange(len(loads))
    first: dict[tuple[str, str | None], int] = {}
    for row in np.flatnonzero(marks & ENVELOPE).tolist():
        leaders[row] = first.setdefault((loads.names[row].casefold(), loads.location(row)), row)
    return leaders


def _check_envelopes(stated: Stated, leaders: Indices, faults: list[Fault]) -> None:
    loads = stated.loads
    alone = (stated.marks & ENVELOPE != 0) & (np.bincount(leaders)[leaders] == 1)
    message = (
        "this row is one bound of an envelope, and the other is missing. Export both. "
        "If it is a response spectrum, list it under unsigned in the mapping's [loads]."
    )
    faults += stated.faults(alone, "", message)
    unlike = np.zeros(len(loads), dtype=bool)
    places = np.nan_to_num(loads.points, nan=np.inf)
    for column in (stated.marks, loads.levels, *loads.pressures.T, *places.T, *loads.fields.values()):
        unlike |= column != column[leaders]
    message = "this row differs from the other bound of its envelope in more than fx to mz. Make them agree."
    faults += stated.faults(unlike, "", message)


def _bounds(stated: Stated, leaders: Indices) -> tuple[Floats, Floats]:
    """The least and greatest of each component, in the row of each leader."""
    components = stated.loads.components
    unsigned = (stated.marks & UNSIGNED != 0)[:, None]
    least = np.where(unsigned, -abs(components), components)
    greatest = np.where(unsigned, abs(components), components)
    np.minimum.at(least, leaders, least.copy())
    np.maximum.at(greatest, leaders, greatest.copy())
    return least, greatest


def _names(name: str, columns: list[int], unsigned: bool, row: int) -> list[str]:
    """Such as `quake (+fx, -mz)` and `storm (max fx, min mz)`."""
    if not columns:
        return [name]
    words = ("+", "-") if unsigned else ("max ", "min ")
    choices = [[word + COMPONENTS[column] for word in words] for column in columns]
    return [f"{name or f'load {row + 1}'} ({', '.join(corner)})" for corner in itertools.product(*choices)]

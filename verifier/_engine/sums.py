"""Adds a `Sum` up over the batches, and makes an ordinary `Margin` of the total.

It takes two passes. The first adds up each fastener's shares. The second runs the check once more on the batch that
holds the worst fastener's greatest share, so that the working shows that share in full, and the others as numbers.
"""

import numpy as np

from verifier._engine.tally import BatchIndex, Tally, number
from verifier._model.loads import Floats, Indices
from verifier._plugins.check import Margin, Sum
from verifier._terms.functions import fixed, revalued
from verifier._terms.gaps import unknown
from verifier._terms.internal import dimension, gaps_of, label_of, raw
from verifier._terms.terms import Term, lift, shared_dimension

LISTED_SHARES = 20
"""The working lists so many loads, the greatest first, and the rest in one line."""


class RunningSum:
    """One sum of one part. Arrays have a column for each fastener."""

    def __init__(self, fasteners: int) -> None:
        self.total: Floats = np.zeros(fasteners)
        self.capacity: Floats = np.full(fasteners, np.inf)
        self.counted = False
        """Whether `where` held for any load."""
        self.greatest: Floats = np.zeros((0, fasteners))
        self.greatest_loads: Indices = np.zeros((0, fasteners), np.intp)

    def add(self, outcome: Sum, tally: Tally, rows: BatchIndex) -> None:
        capacity = number(outcome.capacity, "capacity")
        share = number(outcome.demand, "demand")
        shared_dimension("compare", capacity, share)
        if raw(capacity).ndim and (raw(capacity) != raw(capacity)[0])[np.isfinite(raw(capacity))].any():
            raise TypeError("the capacity of a Sum differs between loads. Divide each load's demand by it")
        active = tally.where(lift(outcome.where), rows)
        active = tally.known(share, tally.known(capacity, active, rows), rows)
        active = tally.sound_demand(share, active, rows)
        shape = (len(rows.indices), rows.fasteners)
        shares = np.broadcast_to(np.where(active, raw(share), 0.0), shape)
        known = np.where(unknown(gaps_of(capacity)), np.inf, raw(capacity))
        self.capacity = np.minimum(self.capacity, np.broadcast_to(known, shape).min(axis=0))
        self.counted |= bool(np.any(active))
        self.total += shares.sum(axis=0)
        self._keep_greatest(shares, np.broadcast_to(rows.indices[:, None], shape))

    def take(self, later: "RunningSum") -> None:
        """Add the sum over later loads."""
        self.capacity = np.minimum(self.capacity, later.capacity)
        self.counted |= later.counted
        self.total += later.total
        self._keep_greatest(later.greatest, later.greatest_loads)

    def _keep_greatest(self, shares: Floats, their_loads: Indices) -> None:
        candidates = np.concatenate([self.greatest, shares])
        loads = np.concatenate([self.greatest_loads, their_loads])
        order = np.argsort(-candidates, axis=0, kind="stable")[:LISTED_SHARES]
        self.greatest = np.take_along_axis(candidates, order, axis=0)
        self.greatest_loads = np.take_along_axis(loads, order, axis=0)

    @property
    def worst_fastener(self) -> int:
        """Of fasteners that differ only by rounding, the first, whatever the size of the batches."""
        ratios = np.where(self.total > 0, self.capacity / self.total, np.inf)
        return int(np.argmin(np.nan_to_num(ratios, nan=-np.inf).astype(np.float32)))

    @property
    def worst_load(self) -> int:
        """The row, among the joint's loads, of the worst fastener's greatest share."""
        return int(self.greatest_loads[0, self.worst_fastener])

    def margin(self, outcome: Sum, rows: BatchIndex) -> Margin:
        """The total against the capacity, in the batch that holds `worst_load`."""
        here = np.zeros((len(rows.indices), rows.fasteners), dtype=bool)
        here[rows.indices == self.worst_load, self.worst_fastener] = True
        total = self._total(lift(outcome.demand), outcome.symbol, rows)
        total = revalued(total, np.where(here, self.total[self.worst_fastener], 0.0))
        return Margin(
            capacity=outcome.capacity,
            demand=total.named(outcome.symbol, outcome.description),
            where=here,
            required=outcome.required,
            part=outcome.part,
            note=outcome.note,
            reference=outcome.reference,
        )

    def _total(self, share: Term, symbol: str, rows: BatchIndex) -> Term:
        column = self.worst_fastener
        shares = self.greatest[:, column]
        loads = self.greatest_loads[:, column]
        subscript = symbol + ("," if "_" in symbol else "_")
        total = share if label_of(share) else share.named(f"{subscript}1", f'Share of "{rows.names[loads[0]]}"')
        for rank in range(1, np.count_nonzero(shares)):
            words = f'Share of "{rows.names[loads[rank]]}"'
            total = total + fixed(shares[rank], dimension(share), f"{subscript}{rank + 1}", words)
        if np.count_nonzero(shares) == LISTED_SHARES:
            rest = max(self.total[column] - shares.sum(), 0.0)
            total = total + fixed(rest, dimension(share), f"{subscript}rest", "Share of all other loads")
        return total

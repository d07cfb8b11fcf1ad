"""From the spots of one part to its outcome: the sum as terms, the life, the message and the diagram."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from verifier import Joint, Margin, Requirement, Term, incomplete, maximum, quantity, solved, where
from verifier_checks.fatigue._counting import Floats, Indices, Place
from verifier_checks.fatigue._curves import of_fastener
from verifier_checks.fatigue._damage import Spectrum, Spot, total_damage
from verifier_checks.fatigue._diagram import spectrum_diagram
from verifier_checks.fatigue._keys import SERVICE_HOURS

CYCLES_BETWEEN = (
    "Blocks and histories cannot show the cycles between them, of which the overall range is the greatest. "
    "If they alternate often, give those cycles too."
)
MAX_LISTED_CYCLES = 20
"""A longer spectrum is shown in classes."""
_CLASSES = 10
_MAX_NAMED_SHARES = 5
_ELSEWHERE = 1e300
"""The life at the spots that are not the worst, so that the least life is that of the worst."""
_FACTOR = (
    "Multiple of the loads at which the damage reaches 1, or a cycle the fatigue limit. "
    "It comes from a search: after a change, only a new run corrects it and the status"
)
_SAME = 1e-9
"""Of spots that differ by less, the first stays, whatever the units."""


def _fixed(value: object, symbol: str, description: str, unit: str = "") -> Term:
    return solved(lambda: value, symbol=symbol, description=description, unit=unit)


class _Sum(NamedTuple):
    """The spectra whose damage adds up at one spot."""

    place: Place
    fastener: int
    spectra: Sequence[Spectrum]

    @property
    def damage(self) -> float:
        return total_damage(self.spectra, 1.0)

    def shares(self) -> Floats:
        """The damage of each sequence of the duty."""
        shares = np.zeros(len(self.place.counts))
        for spectrum in self.spectra:
            if not spectrum.endless:
                damage = spectrum.plain.damage_per_cycle(spectrum.stated) * spectrum.counts
                shares += np.bincount(spectrum.cycles.sequences, damage, len(shares))
        return shares

    def leading(self) -> int:
        """The sequence that does most damage, or else has the greatest stress."""
        if (shares := self.shares()).any():
            return int(shares.argmax())
        spectrum = max(self.spectra, key=lambda one: one.stated.max() / (one.plain.limit or 1))
        return int(spectrum.cycles.sequences[spectrum.stated.argmax()])


def judged(joint: Joint, spots: Iterable[Spot], part: str | None = None) -> Iterator[Margin | Requirement]:
    """The outcomes of the fasteners, or of the plate `part`. Reports the damage and the life at the worst spot."""
    factors: Floats | None = None
    least = math.inf
    weakest = most_damaged = None
    for spot in spots:
        if factors is None:
            factors = np.full((len(spot.place.counts), 1 if part else int(joint.count.value)), np.inf)
        yield from _limits(spot, part)
        factor, spectra = spot.factor()
        np.minimum.at(factors[:, spot.fastener], spot.place.sequences, factor)
        if factor < least * (1 - _SAME):
            least = factor
            weakest = _Sum(spot.place, spot.fastener, spectra)
        stated = _Sum(spot.place, spot.fastener, spot.worst(1.0))
        if most_damaged is None or stated.damage > most_damaged.damage * (1 + _SAME):
            most_damaged = stated
    if factors is None or weakest is None or most_damaged is None:
        return
    _report(joint, most_damaged, factors.shape)
    yield _margin(weakest, factors, part)


def _limits(spot: Spot, part: str | None) -> Iterator[Margin | Requirement]:
    """What lies beyond the curves, and what is missing."""

    def stop(reason: str) -> Requirement:
        return Requirement(holds=incomplete(True, True, reason, "fatigue"), part=part)

    for spectrum in (spectrum for spectra in spot.stresses for spectrum in spectra):
        curve = spectrum.curve
        if spectrum.lacks_a_count:
            sequence = spectrum.cycles.sequences[(np.isnan(spectrum.cycles.counts) & (spectrum.stated > 0)).argmax()]
            name = spot.place.duty.names[sequence]
            yield stop(f'The damage of several cyclic loads adds up, so each needs its cycle_count. Give "{name}" one.')
        if curve.top is not None and spectrum.stated.max() > of_fastener(curve.top, spot.fastener):
            yield stop(f"{curve.name}: a cycle lies above the curve, where the life is short. Lower its stress.")
        if curve.peak is not None and spectrum.peak > of_fastener(curve.peak, spot.fastener):
            note = f"{curve.name}: the peak of a cycle is above the stress that the code permits."
            permitted = _fixed(of_fastener(curve.peak, spot.fastener), "σ_lim", "Permitted peak stress", "MPa")
            peak = _fixed(spectrum.peak, "σ_peak", "Greatest stress from the loads of the duty", "MPa")
            yield Margin(capacity=permitted, demand=peak, part=part, note=note)


def _margin(weakest: _Sum, factors: Floats, part: str | None) -> Margin:
    # The working is that of one cell, so that cell has to govern among its equals.
    factors[weakest.leading(), weakest.fastener] = np.nextafter(factors.min(), -math.inf)
    counted = _fixed(np.isfinite(factors), "cycling", "The stress varies")
    factor = _fixed(factors, "n", _FACTOR)
    if math.isinf(weakest.damage):
        note = "The mean stress of a cycle reaches the tensile strength."
        return Margin(factor=factor, where=counted, part=part, note=note)
    return Margin(
        factor=factor,
        capacity=_fixed(1.0, "D_max", "Damage that ends the life"),
        demand=_damage_term(weakest, factors.shape),
        where=counted,
        part=part,
        note=_note(weakest),
        diagram=lambda _: spectrum_diagram(weakest.spectra),
    )


def _note(total: _Sum) -> str:
    sentences = [" with ".join(spectrum.curve.name for spectrum in total.spectra) + "."]
    shares = total.shares()
    if not shares.any():
        sentences.append("Every cycle is under the fatigue limit.")
        if any(np.isnan(spectrum.cycles.counts).any() for spectrum in total.spectra):
            sentences.append("A cycle_count for each load may raise the factor.")
        return " ".join(sentences)
    sentences.append(f"The damage is {shares.sum():.3g}")
    if len(total.place.sequences) > 1:
        order = np.argsort(-shares, kind="stable")[: min(np.count_nonzero(shares), _MAX_NAMED_SHARES)]
        names = total.place.duty.names
        sentences[-1] += ": " + ", ".join(f'{shares[row] / shares.sum():.0%} from "{names[row]}"' for row in order)
    sentences[-1] += "."
    if (longest := max(len(spectrum.stated) for spectrum in total.spectra)) > MAX_LISTED_CYCLES:
        sentences.append(f"The working shows its {longest:,} cycles in classes, which give the same sum.")
    return " ".join(sentences)


def _report(joint: Joint, total: _Sum, shape: tuple[int, ...]) -> None:
    if math.isfinite(total.damage) and not any(spectrum.lacks_a_count for spectrum in total.spectra):
        _report_life(joint, total, shape)
    if len(total.place.sequences) > 1:
        joint.assume(CYCLES_BETWEEN)
        overall = max(spectrum.overall for spectrum in total.spectra)
        joint.report("overall_range", _fixed(overall, "Δσ_all", "Overall range of the duty", "MPa"))


def _report_life(joint: Joint, total: _Sum, shape: tuple[int, ...]) -> None:
    damage = _damage_term(total, shape)
    joint.report("damage", damage)
    hours = joint.field(SERVICE_HOURS)
    if not total.damage:
        return

    def report(name: str, duty: Term | float, symbol: str, words: str) -> None:
        life = where(_leading_cell(total, shape), duty / damage, _ELSEWHERE)
        joint.report(name, life.named(symbol, words), least=True)

    if hours.known:
        report("life_hours", hours, "L_h", "Life, in hours")
    if len(total.place.sequences) == 1:
        count = total.place.counts[total.place.sequences[0]]
        report("life_repeats", _fixed(count, "n_d", "Repeats in the duty"), "L_n", "Life, in repeats")
    report("life", 1, "L", "Life, in multiples of the whole duty")


def _leading_cell(total: _Sum, shape: tuple[int, ...]) -> Term:
    """The terms of a sum hold only at its leading sequence and its fastener."""
    here = np.zeros(shape, dtype=bool)
    here[total.leading(), total.fastener] = True
    return _fixed(here, "worst", "The worst spot")


def _damage_term(total: _Sum, shape: tuple[int, ...]) -> Term:
    leading = total.leading()
    marks = ["σ,", "τ,"] if len(total.spectra) > 1 else [""]
    sums = [_spectrum_sum(one, total.place, leading, mark) for one, mark in zip(total.spectra, marks, strict=True)]
    if len(sums) > 1:
        sums = [sums[0].named("D_σ", "Damage in tension") + sums[1].named("D_τ", "Damage in shear")]
    return where(_leading_cell(total, shape), sums[0], 0).named("D", "Damage")


class _Row(NamedTuple):
    """One line of a sum: a cycle, or a class of them."""

    words: str
    cycles: Term
    stress: Term


def _spectrum_sum(spectrum: Spectrum, place: Place, leading: int, mark: str) -> Term:
    curve = spectrum.curve
    varying = np.flatnonzero(spectrum.stated > 0)
    if len(varying) <= MAX_LISTED_CYCLES:
        rows = list(_cycle_rows(spectrum, varying, place, leading, mark))
        greatest = maximum(*(row.stress for row in rows))
    else:
        rows = list(_class_rows(spectrum, varying, mark))
        greatest = _fixed(spectrum.stated.max(), f"{curve.symbol}_max", f"Greatest {curve.measure.lower()}", "MPa")
    shares = []
    for number, row in enumerate(rows, 1):
        life = curve.life(row.stress).named(f"N_{mark}{number}", f"Cycles to failure, {row.words}")
        shares.append(
            curve.above_cut_off(row.stress, row.cycles / life).named(f"D_{mark}{number}", f"Damage, {row.words}")
        )
    total = sum(shares[1:], shares[0])
    return total if curve.limit is None else where(greatest > curve.limit, total, 0)


def _cycle_rows(spectrum: Spectrum, cycles: Indices, place: Place, leading: int, mark: str) -> Iterator[_Row]:
    """The stress of the leading cyclic load is worked out from the load. The others are numbers."""
    duty = place.duty
    curve = spectrum.curve
    for number, cycle in enumerate(cycles, 1):
        sequence = spectrum.cycles.sequences[cycle]
        words = f'"{duty.names[sequence]}"'
        if duty.is_history[sequence]:
            ends = np.array([spectrum.cycles.starts[cycle], spectrum.cycles.ends[cycle]]) - duty.bounds[sequence] + 1
            words += f", steps {ends[0]} and {ends[1]}"
        about = (f"{curve.symbol}_{number}", f"{curve.measure}, {words}")
        stress = _fixed(spectrum.stated[cycle], *about, "MPa")
        if sequence == leading and spectrum.of_blocks is not None and not duty.is_history[sequence]:
            stress = spectrum.of_blocks.named(*about)
        source = "not stated" if np.isnan(duty.counts[sequence]) else "input"
        yield _Row(words, quantity(spectrum.counts[cycle], "", f"n_{mark}{number}", f"Cycles, {words}", source), stress)


def _class_rows(spectrum: Spectrum, cycles: Indices, mark: str) -> Iterator[_Row]:
    """Classes of equal width, split where the curve bends. Each has the one stress that does the same damage."""
    curve = spectrum.curve
    stresses = spectrum.stated[cycles]
    counts = spectrum.counts[cycles]
    floors = np.union1d(
        np.linspace(0, stresses.max(), _CLASSES, endpoint=False), [line.floor for line in spectrum.plain.lines]
    )
    classes = np.searchsorted(floors, stresses, side="right")
    for number, index in enumerate(np.unique(classes)[::-1], 1):
        own = stresses[classes == index]
        weights = counts[classes == index]
        slope = next((line.slope for line in spectrum.plain.lines if own.min() >= line.floor), 1.0)
        mean_power = np.average((own / own.max()) ** slope, weights=weights if weights.any() else None)
        equivalent = max(own.max() * mean_power ** (1 / slope), own.min())
        words = f"class {number}"
        about = f"{curve.measure} of equal damage, {words}"
        count = _fixed(weights.sum(), f"n_{mark}{number}", f"Cycles, {words}")
        yield _Row(words, count, _fixed(equivalent, f"{curve.symbol}_{number}", about, "MPa"))

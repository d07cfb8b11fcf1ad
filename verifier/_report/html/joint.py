"""What the report shows of one joint, and how much of it."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from verifier._report import inputs
from verifier._report.html.chart import draw_chart
from verifier._report.html.plan import draw_plan, governing_result
from verifier._report.html.section import draw_section
from verifier._report.html.svg import Figure, letter
from verifier._report.html.working import Calculation, Sheet
from verifier._report.outcome import MAX_LEADING_VALUES, value_text, values_in_working_order
from verifier._report.pattern import LoadedPattern, loaded_pattern
from verifier._report.selection import Selection, checkers_results, listed_loads
from verifier._report.wording import has_waiver
from verifier._results.basis import RulesetUsed
from verifier._results.inputs import Entry
from verifier._results.report import JointReport, Result, precedence, titled_name
from verifier._terms.units import FORCE, LENGTH, MOMENT, Dimension, figures

MAX_LOADS = 40
"""Of one joint, besides those that govern a check."""


class Row(NamedTuple):
    """A result, with the anchor of its working if that is shown."""

    result: Result
    anchor: str


class Worked(NamedTuple):
    """The working of a result, and whether it is printed by default."""

    result: Result
    anchor: str
    calculation: Calculation
    printed: bool


class Comparison(NamedTuple):
    """For each failure mode, the worst result under each method, or None where the method has no check of it."""

    methods: list[str]
    modes: dict[str, list[Result | None]]


class Table(NamedTuple):
    headers: list[str]
    rows: list[list[str]]


def grouped(results: Iterable[Result]) -> dict[tuple[str, str], list[str]]:
    """The names of checks, by the status and message that they share."""
    found: dict[tuple[str, str], list[str]] = {}
    for result in results:
        found.setdefault((result.status, result.message), []).append(titled_name(result))
    return found


class JointPage:
    """One joint's part of the report.

    `abridged` keeps the working of failures, of the governing check and of the `disputed` checks, whose claims an audit
    did not accept. `everything` lifts the limit on loads. A joint that is not `listed` has only its row in the summary.
    """

    def __init__(self, number: int, report: JointReport, rules: RulesetUsed, selection: Selection) -> None:
        self.number = number
        self.report = report
        self.units = report.units
        self.rules = rules
        self.abridged = selection.brief
        self.everything = selection.prints_all
        self.disputed = selection.disputed.get(report.id, set())
        self.listed = report.id in selection.listed_ids
        self.anchor = f"joint-{number}"
        is_plain = report.verdict == "pass" and not has_waiver(report) and not self.disputed
        self.brief = self.abridged and is_plain and not selection.sampled
        """Only the governing check is shown."""
        leading = report.leading
        self.ranked = sorted(report.results, key=lambda result: (result is not leading, precedence(result)))

    @cached_property
    def rows(self) -> list[Row]:
        """The checks that were evaluated, worst first."""
        judged = [result for result in self.ranked if result.working or result.status in ("pass", "fail", "waived")]
        rows = []
        for index, result in enumerate(judged[:1] if self.brief else judged):
            matters = index == 0 or result.status != "pass" or result.check in self.disputed
            shown = self.listed and result.working and (matters or not self.abridged)
            rows.append(Row(result, f"{self.anchor}-check-{index + 1}" if shown else ""))
        return rows

    def anchor_of(self, result: Result) -> str:
        """That of its working, or else of the joint."""
        return next((row.anchor for row in self.rows if row.result is result and row.anchor), self.anchor)

    @property
    def inapplicable(self) -> dict[tuple[str, str], list[str]]:
        return grouped(result for result in self.ranked if result.status == "not_applicable")

    @property
    def calculations(self) -> tuple[Calculation | None, list[Worked]]:
        """The working of the method's own values, and then that of each check that is shown.

        What is printed comes first, so that it cites no line that is not. The rest keeps the ruleset's order, and so
        does all of a method that goes step by step, which is printed whole.
        """
        sheet = Sheet(self.units)
        method = None
        printed = checkers_results(self.report, self.disputed)
        if self.report.value_steps and not self.abridged:
            method = sheet.add(values_in_working_order(self.report))
            if len(self.report.value_steps) > MAX_LEADING_VALUES:
                printed = list(self.report.results)
        anchors = {id(row.result): row.anchor for row in self.rows}
        checks = []
        for index, result in enumerate([*printed, *self.report.results]):
            working = result.working
            if working and (anchor := anchors.pop(id(result), "")):
                calculation = sheet.add((working.capacity, working.demand, working.outcome), working.outcome)
                checks.append(Worked(result, anchor, calculation, printed=index < len(printed)))
        return method, checks

    def _plugin(self, result: Result) -> str | None:
        check = self.rules.checks.get(result.check)
        return check.plugin if check else None

    def _method(self, result: Result) -> str:
        return self._plugin(result) or self.rules.name

    def _worst_by_mode(self) -> dict[str, dict[str, Result]]:
        """Each method's worst result, for the modes that apply and that some plugin checks."""
        worst: dict[str, dict[str, Result]] = {}
        for result in self.ranked:
            worst.setdefault(result.mode, {}).setdefault(self._method(result), result)
        return {
            mode: by_method
            for mode, by_method in worst.items()
            if any(r.status != "not_applicable" for r in by_method.values())
            and any(map(self._plugin, by_method.values()))
        }

    @property
    def comparison(self) -> Comparison | None:
        """None unless two methods check the same mode. A method is a plugin, or the ruleset for its own rules."""
        worst = self._worst_by_mode()
        if all(len(by_method) == 1 for by_method in worst.values()):
            return None
        present = {name for by_method in worst.values() for name in by_method}
        methods = [name for name in dict.fromkeys(map(self._method, self.report.results)) if name in present]
        return Comparison(methods, {mode: list(map(by_method.get, methods)) for mode, by_method in worst.items()})

    @cached_property
    def pattern(self) -> LoadedPattern | None:
        return loaded_pattern(self.report)

    @cached_property
    def governing_bolt(self) -> int | None:
        result = governing_result(self.report, self.pattern)
        return result.bolt if result else None

    @property
    def plan(self) -> Figure | None:
        return draw_plan(self.report, self.pattern)

    @property
    def section(self) -> Figure | None:
        geometry = self.report.geometry
        fastener = geometry.fasteners[(self.governing_bolt or 1) - 1]
        return draw_section(geometry, fastener, self.units, sheared=self.report.values.get("bolt_shear") != 0)

    @property
    def charts(self) -> list[tuple[Result, Figure]]:
        diagrams = ((result, result.working.diagram) for result in self.report.results if result.working)
        return [(result, draw_chart(diagram, self.units)) for result, diagram in diagrams if diagram]

    @property
    def stated(self) -> list[Entry]:
        return inputs.stated_entries(self.report)

    @property
    def values(self) -> list[tuple[str, str]]:
        labels = {"bolt_shear": "Largest shear on a fastener", "bolt_tension": "Largest tension on a fastener"}
        labels |= {"preload_min": "Least preload", "preload_max": "Greatest preload"}
        entries = inputs.value_entries(self.report)
        return [(labels.get(e.key, e.label), value_text(self.units, float(e.value), e.dimension)) for e in entries]

    @property
    def plates(self) -> list[tuple[str, Sequence[Entry]]]:
        layers = enumerate(self.report.inputs.plates.items())
        return [(f"{letter(index)}: {name}", entries) for index, (name, entries) in layers]

    @property
    def materials(self) -> dict[str, Sequence[Entry]]:
        return {inputs.material_name(material): material.entries for material in self.report.inputs.materials}

    @cached_property
    def loads(self) -> list[tuple[str, Sequence[Entry]]]:
        first = len(self.report.inputs.loads) if self.everything else MAX_LOADS
        return [(load.name, load.entries) for load in listed_loads(self.report, first)]

    @property
    def at_centroid(self) -> str:
        """The drawn load, moved to the centroid."""
        assert self.pattern
        parts = zip(("Fx", "Fy", "Fz", "Mx", "My", "Mz"), self.pattern.applied, [FORCE] * 3 + [MOMENT] * 3, strict=True)
        x, y = (self.units.show(round(value, 9), LENGTH) for value in self.pattern.centroid)
        load = ", ".join(f"{name} = {self.units.show(value, dimension)}" for name, value, dimension in parts if value)
        return f"At the centroid (x = {x}, y = {y}): {load or 'no force'}."

    @property
    def fasteners(self) -> Table | None:
        """Each fastener's place, and its forces under the drawn load."""
        geometry = self.report.geometry
        if not geometry.points:
            return None
        columns = {"No.": [str(n) for n in range(1, len(geometry.fasteners) + 1)]}
        columns["Size"] = [size.name for size in geometry.fasteners]

        def add(name: str, values: Iterable[float], dimension: Dimension, digits: int) -> None:
            unit = self.units.of(dimension)
            columns[f"{name} [{unit.name}]"] = [figures(unit.from_base(round(v, 7)), digits) for v in values]

        for name, values in zip("xy", np.array(geometry.points).T, strict=True):
            add(name, values, LENGTH, 6)
        add("Hole", (size.hole for size in geometry.fasteners), LENGTH, 6)
        if self.pattern and self.pattern.shear is not None and self.pattern.shear.any():
            x, y = self.pattern.shear.T
            for name, values in (("Shear x", x), ("Shear y", y), ("Shear", np.hypot(x, y))):
                add(name, values, FORCE, 4)
        if self.pattern and self.pattern.axial is not None and self.pattern.axial.any():
            add("Axial", self.pattern.axial, FORCE, 4)
        return Table(list(columns), [list(row) for row in zip(*columns.values(), strict=True)])

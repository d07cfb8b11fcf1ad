"""The answers of `capacity` and `size`, as JSON and for the terminal. `report` is that of the joints that they show."""

import math
from collections.abc import Sequence
from typing import Any

from verifier._engine.capacity import Capacity
from verifier._engine.sizing import Sizing, Trial, label
from verifier._errors import listing
from verifier._model.joint import JointSpec
from verifier._report.data import head_data, joint_data, result_data
from verifier._report.screen import Screen
from verifier._report.selection import MAX_JOINTS_IN_FULL
from verifier._report.terminal import MAX_OTHERS, NUMBERS, show_heading, show_scope
from verifier._report.wording import STATUS, counted, tally_text, utilisation_text
from verifier._results.report import Report, titled_name, worst_verdict
from verifier._terms.units import LENGTH, figures

_SCALED = {"fx": "Fx", "fy": "Fy", "fz": "Fz", "mx": "Mx", "my": "My", "mz": "Mz", "pressure": "pressure"}


def capacity_data(report: Report, answers: Sequence[Capacity]) -> dict[str, Any]:
    joints = []
    for answer in answers:
        data = joint_data(answer.stated)
        data["message"] = answer.message
        data["values"]["load_scale"] = answer.load_scale
        if answer.efficiency is not None:
            data["values"]["efficiency"] = answer.efficiency
        joints.append(data | {"limit": result_data(answer.limit) if answer.limit else None})
    return head_data(report) | {"joints": joints}


def _size_values(passing: Trial | None) -> dict[str, Any]:
    if passing is None:
        return {"fastener": None, "count": None}
    joint = passing.joint
    values = {"fastener": joint.size.name, "count": joint.pattern.count, "hole_diameter": joint.hole(joint.size)}
    if joint.pattern.rows:
        values |= {"rows": joint.pattern.rows, "columns": joint.pattern.columns}
    return values


def sizing_data(report: Report, answers: Sequence[Sizing]) -> dict[str, Any]:
    joints = []
    for answer in answers:
        data: dict[str, Any] = {"id": answer.stated.id, "values": {}}
        data |= {"assumptions": [], "not_checked": [], "unused": [], "results": []}
        if shown := answer.passing or answer.closest:
            data = joint_data(shown.report)
        data["values"] |= _size_values(answer.passing)
        joints.append(data | {"verdict": answer.verdict, "message": answer.message})
    return head_data(report) | {"verdict": worst_verdict(answer.verdict for answer in answers), "joints": joints}


def _scaled_load(answer: Capacity, joint: JointSpec) -> str:
    """The limiting load at capacity."""
    if not (answer.load_scale and answer.limit and answer.limit.load):
        return ""
    load = answer.stated.inputs.loads[list(joint.loads.names).index(answer.limit.load)]
    parts = [
        f"{_SCALED[entry.key]} {answer.stated.units.show(entry.value * answer.load_scale, entry.dimension)}"
        for entry in load.entries
        if entry.key in _SCALED and isinstance(entry.value, float)
    ]
    return f"{load.name}: {', '.join(parts)}"


def _rounded_down(scale: float) -> str:
    """To four figures, so that the multiple shown passes too."""
    text = figures(scale)
    return text if float(text) <= scale else figures(float(text) - 10 ** (math.floor(math.log10(scale)) - 3))


def show_capacities(screen: Screen, report: Report, joints: Sequence[JointSpec], answers: Sequence[Capacity]) -> None:
    show_heading(screen, report)
    rows = []
    for joint, answer in zip(joints, answers, strict=True):
        unknown = "no limit" if answer.stated.verdict == "pass" else "unknown"
        scale = unknown if answer.load_scale is None else _rounded_down(answer.load_scale)
        limit = titled_name(answer.limit) if answer.limit else ""
        rows.append([answer.stated.id, scale, limit, _scaled_load(answer, joint), STATUS[answer.stated.verdict]])
    screen.table(
        ["Joint", "Load multiple", "Limited by", "Limiting load at capacity", "As stated"],
        rows,
        ["Load multiple"],
        spare=("As stated",),
    )
    for answer in answers:
        if answer.message:
            screen.line(f"{answer.stated.id}: {answer.message}")
        if answer.efficiency is not None:
            screen.line(f"{answer.stated.id}: efficiency {answer.efficiency:.1%} of the solid plate.")
    show_scope(screen, report)
    if len(answers) > MAX_JOINTS_IN_FULL:
        _recap_capacities(screen, report, answers)


def _recap_capacities(screen: Screen, report: Report, answers: Sequence[Capacity]) -> None:
    """Every joint's answer is wanted, so the table is never cut. What matters most would scroll out of sight."""
    screen.line()
    scales = sorted((answer.load_scale, answer.stated.id) for answer in answers if answer.load_scale is not None)
    if scales:
        lowest = ", ".join(f"{id} ({_rounded_down(scale)})" for scale, id in scales[:MAX_OTHERS])
        screen.line(f"Lowest load multiples: {lowest}.")
    unknown = [answer.stated.id for answer in answers if answer.load_scale is None and answer.stated.verdict != "pass"]
    if unknown:
        screen.line(f"The multiple is unknown for {counted(len(unknown), 'joint')}: {listing(unknown, MAX_OTHERS)}.")
    screen.line(f"As stated, {tally_text(report)}", STATUS[report.verdict])


def _size_cells(passing: Trial | None) -> list[str]:
    worst = passing.report.leading if passing else None
    if passing is None or worst is None:
        return ["none", "", "", "", ""]
    joint = passing.joint
    length = passing.report.values.get("bolt_length")
    return [
        label(joint),
        joint.units.show(joint.hole(joint.size), LENGTH),
        joint.units.show(length, LENGTH) if length else "",
        titled_name(worst),
        utilisation_text(worst),
    ]


def show_sizes(screen: Screen, report: Report, answers: Sequence[Sizing]) -> None:
    show_heading(screen, report)
    screen.table(
        ["Joint", "Stated", "Smallest that passes", "Hole", "Length", "Governing check", "Utilisation"],
        [[answer.stated.id, label(answer.stated), *_size_cells(answer.passing)] for answer in answers],
        NUMBERS,
        spare=("Stated", "Utilisation", "Hole"),
    )
    screen.line()
    for answer in answers:
        if answer.message:
            screen.line(f"{answer.stated.id}: {answer.message}")
    show_scope(screen, report)
    if len(answers) > MAX_JOINTS_IN_FULL:
        _recap_sizes(screen, answers)


def _recap_sizes(screen: Screen, answers: Sequence[Sizing]) -> None:
    unsolved = [answer.stated.id for answer in answers if answer.passing is None]
    text = f"A size passes for {len(answers) - len(unsolved):,} of {len(answers):,} joints."
    if unsolved:
        text += f" None was found for {len(unsolved):,}: {listing(unsolved, MAX_OTHERS)}."
    screen.line()
    screen.line(text, STATUS[worst_verdict(answer.verdict for answer in answers)])

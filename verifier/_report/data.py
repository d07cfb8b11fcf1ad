"""Results as strict JSON, always in N, mm, MPa and N·mm."""

import json
from collections.abc import Iterable, Iterator
from functools import cache
from operator import attrgetter
from typing import Any

from verifier._read.keys import FORMAT
from verifier._results.report import JointReport, Report, Result, WaiverUse
from verifier._version import __version__

_RESULT_KEYS = (
    *("check", "mode", "part", "load", "location", "bolt", "status", "demand", "capacity", "unit"),
    *("factor", "required", "utilisation", "reference", "message", "title", "advisory"),
)
_result_values = attrgetter(*_RESULT_KEYS)
_SCALARS = {str, int, float, bool, type(None)}


def json_pieces(data: object) -> Iterator[str]:
    """The text of `json.dumps(data, indent=1)` and a line end, a little at a time. An iterator stands for a list."""
    yield from _pieces(data, "\n")
    yield "\n"


@cache
def _encoder(new_line: str) -> json.JSONEncoder:
    """With `indent`, Python encodes several times slower. A separator gives the same text, if nothing is nested."""
    return json.JSONEncoder(allow_nan=False, separators=(f",{new_line}", ": "))


def _pieces(data: object, new_line: str) -> Iterator[str]:
    """`new_line` has the indentation of the line on which the value starts."""
    inner = new_line + " "
    encode = _encoder(inner).encode
    if not isinstance(data, dict | list | tuple | Iterator):
        yield encode(data)
    elif not isinstance(data, Iterator) and _SCALARS.issuperset(map(type, _members(data))):
        text = encode(data)
        yield f"{text[0]}{inner}{text[1:-1]}{new_line}{text[-1]}" if data else text
    elif isinstance(data, dict):
        for index, (key, value) in enumerate(data.items()):
            yield f"{',' if index else '{'}{inner}{encode(str(key))}: "
            yield from _pieces(value, inner)
        yield new_line + "}"
    else:
        before = "["
        for value in data:
            yield before + inner + "".join(_pieces(value, inner))
            before = ","
        yield "[]" if before == "[" else new_line + "]"


def _members(data: dict[Any, Any] | list[Any] | tuple[Any, ...]) -> Iterable[Any]:
    return data.values() if isinstance(data, dict) else data


def result_data(result: Result) -> dict[str, Any]:
    return dict(zip(_RESULT_KEYS, _result_values(result), strict=True))


def joint_data(joint: JointReport) -> dict[str, Any]:
    return {
        "id": joint.id,
        "verdict": joint.verdict,
        "message": joint.message,
        "values": dict(joint.values),
        "assumptions": list(joint.assumptions),
        "not_checked": [
            {"name": mode.name, "reason": mode.reason, "checked_elsewhere": mode.elsewhere}
            for mode in joint.not_checked
        ],
        "unused": list(joint.unused),
        "results": [result_data(result) for result in joint.results],
    }


def _waiver_data(use: WaiverUse) -> dict[str, Any]:
    stated = {key: getattr(use.waiver, key) for key in ("joint", "check", "part", "reason", "approved_by")}
    limits = {"expires": use.waiver.expires.isoformat(), "max_utilisation": use.waiver.max_utilisation}
    return stated | limits | {"state": use.state, "message": use.detail}


def head_data(report: Report) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "version": __version__,
        "project": dict(report.project),
        "ruleset": report.rules.name,
        "ruleset_version": report.rules.version,
        "switched_off": list(report.rules.switched_off),
        "advisory": list(report.rules.advisory),
        "not_covered": list(report.rules.not_covered),
        "notes": list(report.notes),
        "verdict": report.verdict,
    }


def report_data(report: Report) -> dict[str, Any]:
    """For `json_pieces`. The joints are an iterator, so that a large run's data is never in memory at once."""
    return head_data(report) | {
        "date": report.date.isoformat(),
        "waivers": [_waiver_data(use) for use in report.waivers],
        "joints": map(joint_data, report.joints),
    }

"""Any built-in key of a joint, a plate or a load as a term, exactly as the user stated it."""

import math
from functools import cache, lru_cache
from typing import Any

from attrs import evolve

from verifier._errors import suggest
from verifier._mechanics.assembly import Assembly
from verifier._mechanics.reading import Key
from verifier._model.fields import Field, Kind
from verifier._model.joint import EDGES, JointSpec, Layer
from verifier._model.loads import COMPONENTS, FROM_ZERO, LEVELS, STATIC, Indices, Loads
from verifier._read.keys import BUILT_IN, DETAILS
from verifier._terms.terms import Term
from verifier._views.fields import as_term

_PATTERN_KEYS = ("count", "rows", "columns", "row_spacing", "column_spacing", "circle_diameter")


def _need_built_in(owner: str, name: str) -> None:
    if name not in BUILT_IN[owner]:
        hint = suggest(name, BUILT_IN[owner], "A field is read with field().")
        raise LookupError(f'a {owner} has no built-in key "{name}". {hint}')


@cache
def _shown(owner: str, name: str, kind: Kind | None = None) -> Field:
    """A built-in key as the working shows it, with another kind if its value is of one."""
    key = BUILT_IN[owner][name]
    if key.kind == "names":
        kind = "text"
    return evolve(key, kind=kind or key.kind, help=name.replace("_", " ").capitalize())


def _term(owner: str, name: str, value: Any, reason: str, kind: Kind | None = None) -> Term:
    """A word in place of a number, and a list of names, become text."""
    if isinstance(value, tuple):
        value = ", ".join(value) or None
    if value is None:
        return _absent(owner, name, reason)
    return as_term(_shown(owner, name, "text" if isinstance(value, str) else kind), value, "input", reason)


@lru_cache(maxsize=1024)
def _absent(owner: str, name: str, reason: str) -> Term:
    """Checks ask for many keys that are not stated, only to learn that."""
    return as_term(_shown(owner, name), None, "input", reason)


def of_joint(assembly: Assembly, name: str) -> Term:
    joint = assembly.joint
    _need_built_in("joint", name)
    is_share = name == "preload" and joint.preload and joint.preload.kind == "share" and joint.preload.amount
    reason = f"The joint needs {name}. Add it."
    return _term("joint", name, _joint_value(joint, name), reason, "share" if is_share else None)


def _joint_value(joint: JointSpec, name: str) -> Any:
    if name in _PATTERN_KEYS:
        return getattr(joint.pattern, name)
    if name.startswith("pivot_"):
        return joint.pivots.get(name.removeprefix("pivot_"))
    if name == "fastener":
        return joint.size.name
    if name == "grade":
        return joint.grade.name
    if name == "preload":
        return joint.preload and joint.preload.amount
    return getattr(joint, name)


def of_layer(assembly: Assembly, index: int | None, name: str, reason: str) -> Term:
    """With an `index` of None, the joint lists no plates."""
    _need_built_in("plate", name)
    if index is None:
        return _term("plate", name, None, reason)
    assembly.log.note_field(detail_key(name, index))
    return _term("plate", name, _layer_value(assembly.joint.layers[index], name), reason)


@lru_cache(maxsize=1024)
def detail_key(name: str, index: int) -> Key:
    """Under what the log notes that a check has used a key of a plate, or any key of its stem, shape or slot.

    The geometry reads these for every method, so reading the attribute says nothing.
    """
    detail = next((detail for detail, keys in DETAILS.items() if name in keys.values()), name)
    return Key("plate", f"built-in {detail}", index)


def _layer_value(layer: Layer, name: str) -> Any:
    if name in EDGES:
        return layer.edges.get(name)
    if name == "edges":
        return "none" if all(math.isinf(layer.edges.get(edge, 0)) for edge in EDGES) else None
    if name == "material":
        return layer.material and layer.material.name
    return getattr(layer, name)


def of_loads(assembly: Assembly, rows: Indices, name: str) -> Term:
    """Row -1 is no load, and states nothing."""
    loads = assembly.joint.loads
    reason = f"The load needs {name}. Add it."
    _need_built_in("load", name)
    return _term("load", name, [None if row < 0 else _load_value(loads, row, name) for row in rows.tolist()], reason)


def _load_value(loads: Loads, row: int, name: str) -> Any:
    if name in COMPONENTS:
        return loads.components[row, COMPONENTS.index(name)]
    if name.startswith("at_"):
        position = loads.points[row, "xyz".index(name[-1])]
        return None if math.isnan(position) else position
    if name.startswith("pressure"):
        return loads.pressures[row, int(name == "pressure_diameter")] or None
    if name == "cycles_from":
        start = int(loads.starts[row])
        return {STATIC: None, FROM_ZERO: "zero"}.get(start, loads.names[max(start, 0)])
    if name == "level":
        return LEVELS[loads.levels[row]] or None
    if name == "name":
        return loads.names[row]
    raise LookupError(f'"{name}" is applied as the loads are read. Use the forces that it gives.')

"""What was not checked in one joint: modes that could occur in it, and keys that no check read."""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import attrs

from verifier._engine.duty import modes_left_open
from verifier._mechanics.reading import Key, ReadLog
from verifier._model.joint import JointSpec, Layer
from verifier._plugins.check import Check
from verifier._plugins.modes import Mode, arguments_wanted, mode_name
from verifier._read.keys import BUILT_IN, DETAILS
from verifier._results.report import NotChecked, Result, decides
from verifier._rulesets.ruleset import Plan, Ruleset, modes_beside
from verifier._terms.functions import ever
from verifier._views.arguments import CheckArguments
from verifier._views.fields import Fields
from verifier._views.stated import detail_key

_GROUPED_KEYS = {"pivots": "pivot", "sections": "sections"}
"""Attributes that hold several keys, and what the user calls them."""

_READ_BY_THE_CORE = {"description", "tags", "hole_diameter", "design_factor", "checked_elsewhere", "locations"}
_READ_BY_THE_CORE |= {"side", "tapped"}

_PLATE_DETAILS: dict[str, tuple[str, ...]] = {name: (name,) for name in ("hole_diameter", "held", "buckling_length")}
_PLATE_DETAILS |= {detail: tuple(keys.values()) for detail, keys in DETAILS.items()}
"""What counts as read only once a check has used it, with the attributes that hold it."""
_READ_BY_THE_CORE |= {name for names in _PLATE_DETAILS.values() for name in names}


def _optional(stated: type, owner: str) -> dict[str, Any]:
    """The attributes that hold optional keys, each with its value where the key is not stated."""
    defaults = {}
    for attribute in attrs.fields(stated):
        is_key = attribute.name in BUILT_IN[owner] or attribute.name in _GROUPED_KEYS
        if is_key and attribute.default is not attrs.NOTHING and attribute.name not in _READ_BY_THE_CORE:
            default = attribute.default
            defaults[attribute.name] = default.factory() if hasattr(default, "factory") else default
    return defaults


_OPTIONAL = {"joint": _optional(JointSpec, "joint"), "plate": _optional(Layer, "plate")}


def unread_keys(joint: JointSpec, log: ReadLog) -> list[Key]:
    """What the joint, its plates and its loads state, and no check has read."""
    unread = list(_unread(joint, "joint", None, log))
    for index, layer in enumerate(joint.layers):
        unread += _unread(layer, "plate", index, log)
        for detail in _PLATE_DETAILS:
            if _stated_of(detail, layer) and not log.has_field(detail_key(detail, index)):
                unread.append(Key("plate", detail, index))
    for name, column in joint.loads.fields.items():
        if not log.has_field(Key("load", name)) and any(value is not None for value in column):
            unread.append(Key("load", name))
    return unread


def _left_to_defaults(joint: JointSpec, ruleset: Ruleset) -> Iterator[Key]:
    """The plugins' fields that take the ruleset's default here. That weakens a joint as a stated value does."""
    for owner, name in ruleset.former_defaults:
        if owner == "plate":
            yield from (Key(owner, name, index) for index, layer in enumerate(joint.layers) if name not in layer.fields)
        elif owner == "joint" and name not in joint.fields:
            yield Key(owner, name)


def _stated_of(detail: str, layer: Layer) -> list[str]:
    return [name for name in _PLATE_DETAILS.get(detail, ()) if getattr(layer, name) not in (None, ())]


def _names_for_modes(key: Key, joint: JointSpec, fields: Fields) -> list[str]:
    """A mode names a detail by any of its flat keys. A company's field that only shares a key's name is not it."""
    is_field = key.name in (joint.fields if key.layer is None else joint.layers[key.layer].fields)
    if is_field or key.owner == "load":
        first_owner = next(owner for owner, name in fields if name == key.name)
        is_namesake = first_owner != key.owner or any(key.name in keys for keys in BUILT_IN.values())
        return [] if is_namesake else [key.name]
    if key.layer is None:
        return [key.name]
    return [key.name, *_stated_of(key.name, joint.layers[key.layer])]


def _unread(stated: JointSpec | Layer, owner: str, index: int | None, log: ReadLog) -> Iterator[Key]:
    for name, default in _OPTIONAL[owner].items():
        if getattr(stated, name) != default and not log.has_attribute(Key(owner, name, index)):
            yield Key(owner, _GROUPED_KEYS.get(name, name), index)
    for name in stated.fields:
        if not log.has_field(Key(owner, name, index)):
            yield Key(owner, name, index)


def key_text(key: Key, joint: JointSpec) -> str:
    if key.layer is not None:
        return f'{key.name} of plate "{joint.layers[key.layer].name}"'
    return f"{key.name} of the loads" if key.owner == "load" else key.name


def _occurrences(mode: Mode, arguments: CheckArguments, known: Container[str | None] = ()) -> Iterator[str | None]:
    """The plates in which a mode could occur under these loads, or None for the joint; but not `known`."""
    wanted = arguments_wanted(mode)
    for plate in arguments.plates if "plate" in wanted else [None]:
        part = (plate.name or None) if plate else None
        if part in known:
            continue
        try:
            views = {name: plate if name == "plate" else getattr(arguments, name) for name in wanted}
            occurs = mode.occurs is None or ever(mode.occurs(**views))
        except Exception:  # What cannot be ruled out is listed.
            occurs = True
        if occurs:
            yield part


class Verdicts(NamedTuple):
    """`stops` are sentences that leave the joint incomplete."""

    not_checked: tuple[NotChecked, ...]
    stops: list[str]


class Sightings(NamedTuple):
    """The parts in which each watched mode could occur so far, and the ruleset's defaults that no check has read."""

    parts: list[dict[str | None, None]]
    unread_defaults: list[Key]


class _Modes(NamedTuple):
    """Those that count beside some checks, and those of them that are `watched` for under every load."""

    counting: list[Mode]
    watched: list[Mode]


@lru_cache(maxsize=64)
def _modes_of(ruleset: Ruleset, checks: tuple[Check, ...]) -> _Modes:
    modes = modes_beside(ruleset.modes, checks)
    watched = dict.fromkeys(mode for mode in modes if mode.occurs and not mode.key)
    return _Modes(modes_left_open(modes, checks), list(watched))


class JointScope:
    """Gathers, batch by batch, the modes that could occur in one joint."""

    def __init__(self, joint: JointSpec, ruleset: Ruleset, plan: Plan) -> None:
        self.joint = joint
        self.ruleset = ruleset
        self.plan = plan
        self.modes, self._watched = _modes_of(ruleset, tuple(task.check for task in plan.tasks))
        self._parts: list[dict[str | None, None]] = [{} for _ in self._watched]
        self._unread_defaults = list(_left_to_defaults(joint, ruleset))

    def watch(self, arguments: CheckArguments) -> None:
        """Call it after the checks have judged this batch."""
        log = arguments.batch.assembly.log
        self._unread_defaults = [key for key in self._unread_defaults if not log.has_field(key)]
        for mode, parts in zip(self._watched, self._parts, strict=True):
            parts |= dict.fromkeys(_occurrences(mode, arguments, parts))

    @property
    def sightings(self) -> Sightings:
        return Sightings(self._parts, self._unread_defaults)

    def take(self, later: Sightings) -> None:
        """Add what was seen under later loads."""
        self._unread_defaults = [key for key in self._unread_defaults if key in later.unread_defaults]
        for parts, more in zip(self._parts, later.parts, strict=True):
            parts |= more

    def close(
        self,
        results: Sequence[Result],
        open_modes: Iterable[str],
        unread: Sequence[Key],
        all_batches: Callable[[], Iterable[CheckArguments]],
    ) -> Verdicts:
        """`open_modes` are those that a check said it could not judge."""
        reasons = dict(self._unjudged(results))
        descriptions = {mode.name: mode.description for mode in reversed(self.ruleset.modes)}
        for name in open_modes:
            reasons.setdefault(name, descriptions.get(name, name) + ".")
        stops = [
            f'The ruleset does not let "{name}" be checked elsewhere. Remove it from checked_elsewhere.'
            for name in dict.fromkeys(map(mode_name, self.joint.checked_elsewhere))
            if name not in self.plan.elsewhere
        ]
        for mode, key in self._weakening([*unread, *self._unread_defaults], all_batches):
            reasons.setdefault(mode.name, f"{mode.description}.")
            if mode.name not in self.plan.elsewhere:
                stops.append(self._stop(mode, key))
        listed = [NotChecked(name, reason, name in self.plan.elsewhere) for name, reason in reasons.items()]
        listed += [NotChecked(text, "The ruleset does not cover it.") for text in self.ruleset.stated_not_covered]
        return Verdicts(tuple(listed), stops)

    def _unjudged(self, results: Sequence[Result]) -> Iterator[tuple[str, str]]:
        """The name and the reason of each mode that could occur where no check of it gave a result."""
        judged = {(result.mode, result.part) for result in results if decides(result)}
        for mode, parts in zip(self._watched, self._parts, strict=True):
            if None in parts:
                if not any(name == mode.name for name, _ in judged):
                    yield mode.name, f"{mode.description}."
            elif (mode.name, None) not in judged:
                plates = [f'"{part}"' for part in parts if (mode.name, part) not in judged]
                if plates:
                    yield mode.name, f"{mode.description}, in {' and '.join(plates)}."

    def _weakening(
        self, unread: Sequence[Key], all_batches: Callable[[], Iterable[CheckArguments]]
    ) -> Iterator[tuple[Mode, Key]]:
        for key in unread:
            plate = None if key.layer is None else self.joint.layers[key.layer].name
            names = _names_for_modes(key, self.joint, self.ruleset.fields)
            for mode in (mode for mode in self.modes if mode.key in names):
                parts = (part for arguments in all_batches() for part in _occurrences(mode, arguments))
                occurs = any(plate is None or part in (None, plate) for part in parts)
                if occurs and not self._is_harmless_default(key, mode, all_batches):
                    yield mode, key

    def _is_harmless_default(self, key: Key, mode: Mode, all_batches: Callable[[], Iterable[CheckArguments]]) -> bool:
        """A default in place of the plugin's own, where the mode does not go by the value: only stating it counts."""
        if key not in self._unread_defaults or self.ruleset.former_defaults[key.owner, key.name] is None:
            return False
        for arguments in all_batches():
            list(_occurrences(mode, arguments))
            if arguments.batch.assembly.log.has_field(key):
                return False
        return True

    def _stop(self, mode: Mode, key: Key) -> str:
        stop = f"{mode.description}: no check here allows for {key_text(key, self.joint)}. Use a ruleset that does"
        if mode.name in self.plan.declarable:
            return f'{stop}, or check it by other means and add checked_elsewhere = ["{mode.name}"].'
        return f"{stop}."

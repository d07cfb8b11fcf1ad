"""Which checks a ruleset switches on, and how its `[check.ID]` tables set them."""

import fnmatch
from collections import ChainMap
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from attrs import frozen

from verifier._errors import Fault, Place, shown, suggest
from verifier._plugins.check import Check
from verifier._read.document import Record
from verifier._read.values import Values
from verifier._rulesets.ruleset import Key, Setting
from verifier._rulesets.ruleset_keys import CHECK


@frozen(eq=False)
class RulesetLayer:
    """A ruleset that has been applied. `defaults` are those that it gives to the checks that it brings in."""

    name: str
    head: Mapping[str, Any]
    defaults: Mapping[str, Setting]
    ancestors: frozenset[str]
    declarable: frozenset[str]
    """The modes that a joint may declare in `checked_elsewhere`."""


def written(raw: object) -> str:
    if isinstance(raw, list | tuple):
        return ", ".join(map(str, raw))
    return str(raw).lower() if isinstance(raw, bool) else str(raw)


def _matches(id: str, pattern: str) -> bool:
    return fnmatch.fnmatchcase(id, pattern.replace("[", "[[]"))


class Configuration:
    """`known` holds every check that may be named, and `checks` those that have been."""

    def __init__(self, installed: Mapping[str, Check], faults: list[Fault]) -> None:
        self.faults = faults
        self.known: ChainMap[str, Check] = ChainMap({}, installed)  # type: ignore[arg-type]  # Only {} is written.
        self.checks: dict[str, Check] = {}
        self.brought_by: dict[str, str] = {}
        self.settings: dict[Key, Setting] = {
            ("", "design_factor"): Setting(1.5, "1.5", "the default"),
            ("", "minimum_design_factor"): Setting(1.0, "1", "the default"),
        }
        self.bans: list[tuple[str, dict[Key, Setting], Setting]] = []
        """Patterns with `waivable = false`, which hold for checks that later rulesets bring in too."""

    def bring(self, check: Check, into: dict[Key, Setting], defaults: Mapping[str, Setting], origin: str) -> None:
        """Add a check with its defaults. One that only an override names is off for other joints."""
        self.checks[check.id], self.brought_by[check.id] = check, origin
        self.settings[check.id, "enabled"] = Setting(False, "false", "")
        into[check.id, "enabled"] = Setting(True, "true", origin)
        self.settings |= {(check.id, name): setting for name, setting in defaults.items()}
        for pattern, settings, ban in self.bans:
            if _matches(check.id, pattern):
                settings[check.id, "waivable"] = ban
        values, record = Values(self.faults), Record(Place(f'check "{check.id}"'))
        record.values = {key.name: key.default for key in check.settings if key.default is not None}
        found = values.read(record, {key.name: key for key in check.settings if key.default is not None})
        self.settings |= {(check.id, k): Setting(v, written(record.values[k]), "the default") for k, v in found.items()}

    def forget(self, id: str, overridden: Iterable[dict[Key, Setting]]) -> None:
        """Remove a check with all its settings, those of overrides too."""
        self.checks.pop(id, None)
        for settings in (self.settings, *overridden):
            for key in [key for key in settings if key[0] == id]:
                del settings[key]

    def configure(
        self, tables: object, place: Place, values: Values, file: RulesetLayer, into: dict[Key, Setting], origin: str
    ) -> None:
        """Apply `[check.ID]` tables. Patterns such as `"en1993.*"` go first, so that a check's own table wins."""
        records = dict(self._check_tables("", tables, place))
        for id, record in records.items():
            if id in self.known:
                self._name(self.known[id], record, file, into, origin)
        for id, record in sorted(records.items(), key=lambda item: "*" not in item[0]):
            if matched := self._matched(id, record, values):
                self._set(id, matched, record, values, file, into, origin)

    def _matched(self, id: str, record: Record, values: Values) -> list[Check]:
        """The checks that an id or a pattern stands for. A pattern brings in new ones only with `enabled = true`."""
        if id in self.known:
            return [self.known[id]]
        is_pattern = "*" in id
        pool = self.checks if is_pattern and record.values.get("enabled") is not True else self.known
        matched = [check for known, check in pool.items() if _matches(known, id)]
        if not matched:
            hint = suggest(id, self.known, "Install its plugin or load it with --plugin; `verifier checks` lists all.")
            values.fault(record, "", f"no such check is {'in this ruleset' if is_pattern else 'installed'}. {hint}")
        return matched

    def _set(
        self,
        id: str,
        checks: list[Check],
        record: Record,
        values: Values,
        file: RulesetLayer,
        into: dict[Key, Setting],
        origin: str,
    ) -> None:
        """Give each check those settings of the table that it has. Every setting must suit at least one."""
        offered = CHECK | {key.name: key for check in checks for key in check.settings}
        if values.read(record, offered).get("waivable") is False and "*" in id:
            self.bans.append((id, into, Setting(False, "false", origin)))
        for check in checks:
            if check.id not in self.checks:
                self.bring(check, into, file.defaults, origin)
            keys = CHECK | {key.name: key for key in check.settings}
            own = Record(record.place, {name: raw for name, raw in record.values.items() if name in keys})
            for name, value in values.read(own, {name: keys[name] for name in own.values}).items():
                into[check.id, name] = Setting(value, written(record.values[name]), origin)

    def _name(self, check: Check, record: Record, file: RulesetLayer, into: dict[Key, Setting], origin: str) -> None:
        """Naming a check switches it on, unless a ruleset has switched it off."""
        if check.id not in self.checks:
            self.bring(check, into, file.defaults, origin)
            return
        if not self.settings[check.id, "enabled"].origin:
            into[check.id, "enabled"] = Setting(True, "true", origin)
        level, other = self.settings[check.id, "level"].value, self.brought_by[check.id]
        if (
            "level" in file.head
            and other not in file.ancestors
            and record.values.get("level", file.head["level"]) != level
        ):
            message = (
                f'"{other}" has this check judge {level} loads. One run cannot do both: extend only one of the two.'
            )
            self.faults.append(Fault(record.place, message))

    def _check_tables(self, id: str, table: object, place: Place) -> Iterator[tuple[str, Record]]:
        """TOML reads `[check.acme.weld]` as nested tables; they are joined up again."""
        nested = (
            {key: value for key, value in table.items() if isinstance(value, dict)} if isinstance(table, dict) else {}
        )
        if not isinstance(table, dict) or (not id and len(nested) < len(table)):
            self.faults.append(Fault(place.inside("check"), "write each check's settings under [check.ID]."))
            return
        if id and (not nested or len(nested) < len(table)):
            yield id, Record(place.inside(f"check {shown(id)}"), {k: v for k, v in table.items() if k not in nested})
        for key, value in nested.items():
            yield from self._check_tables(f"{id}.{key}" if id else key, value, place)

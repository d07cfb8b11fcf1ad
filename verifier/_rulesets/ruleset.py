"""A resolved ruleset, and the plan that it makes for one joint."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from attrs import evolve, field, frozen

from verifier._errors import Fault, InputError, shown, suggest
from verifier._model.joint import JointSpec, Source
from verifier._model.materials import Catalogue
from verifier._plugins.check import Check
from verifier._plugins.modes import Mode, mode_name
from verifier._terms.terms import Term
from verifier._views.fields import Fields

if TYPE_CHECKING:
    from verifier._rulesets.conditions import Condition, Derating
    from verifier._rulesets.formula_names import Mention
    from verifier._rulesets.tables import Table

Key = tuple[str, str]
"""A check's id, or "" for the ruleset as a whole, and the name of a setting."""

_STRICTEST = {"design_factor": max, "minimum_design_factor": max, "required": max, "enabled": max, "waivable": min}
_STRICTEST |= {"advisory": min, "strength_factor": max, "yes_no_waivable": min}


@frozen
class Setting:
    """A value in base units, as it was written, and the ruleset that gave it."""

    value: Any
    written: str
    origin: str


@frozen
class Override:
    """Settings for the joints that have a tag, or that meet a condition. Then `tag` is `when` and the formula."""

    tag: str
    settings: dict[Key, Setting]
    condition: "Condition | None" = None

    @property
    def joints(self) -> str:
        """The words that follow "joints" to say which."""
        return f"where {self.condition.text}" if self.condition else f"tagged {self.tag}"


@frozen(eq=False)
class ConfiguredCheck:
    """One check as a joint is to get it."""

    check: Check
    settings: Mapping[str, Setting]

    def get(self, name: str, default: Any = None) -> Any:
        return self.settings[name].value if name in self.settings else default

    def common(self, name: str) -> Setting | None:
        """A setting that every check has, unless the check has one of its own by that name."""
        if name not in self.settings or any(key.name == name for key in self.check.settings):
            return None
        return self.settings[name]

    @cached_property
    def advisory(self) -> bool:
        setting = self.common("advisory")
        return bool(setting.value) if setting else self.check.advisory

    @property
    def yes_no_waivable(self) -> bool:
        setting = self.common("yes_no_waivable")
        return bool(setting and setting.value)


@frozen
class Plan:
    """What one joint is checked for. `why` tells where the design factor came from."""

    tasks: tuple[ConfiguredCheck, ...]
    design_factor: float
    why: str
    switched_off: tuple[str, ...]
    stated: bool
    """Whether anyone chose the design factor."""
    declarable: frozenset[str]
    """The modes that the ruleset lets a joint declare in `checked_elsewhere`."""
    elsewhere: frozenset[str]
    """Those of them that this joint declares."""
    strength_factor: Setting | None = None
    deratings: tuple[Term, ...] = ()
    """The factors on its materials, unless all are 1."""

    @property
    def preloads(self) -> bool:
        """Whether a method tightens a bolt whose preload is not stated."""
        return any(task.check.preloads for task in self.tasks)


@frozen(kw_only=True, eq=False)
class Ruleset:
    """`name` and `version` are public. `checks` holds each that the ruleset names or that runs under all rulesets.

    `chain` lists the rulesets that were applied, in order. `rules` holds the formulas of each `[[rule]]` as written.
    """

    name: str
    version: str
    description: str
    chain: tuple[str, ...]
    stated_not_covered: tuple[str, ...]
    """What the ruleset's files list under `not_covered`."""
    modes: tuple[Mode, ...]
    declarable: frozenset[str]
    """The names of the modes that `allow_checked_elsewhere` leaves."""
    checks: Mapping[str, Check]
    rules: Mapping[str, Mapping[str, Any]]
    settings: Mapping[Key, Setting]
    overrides: tuple[Override, ...]
    fields: Fields
    former_defaults: Mapping[tuple[str, str], Any] = field(factory=dict)
    """The plugins' fields to which it gives a default of its own, each with the plugin's default or None."""
    catalogue: Catalogue
    sources: tuple[Source, ...]
    """Its files, with the tables, lists and logos that they name."""
    logo: Source | None = None
    """A PNG or JPEG picture."""
    tables: Mapping[str, "Table"] = field(factory=dict)
    deratings: Mapping[str, "Derating"] = field(factory=dict)
    tags: tuple[str, ...] = ()
    """Those that its overrides and formulas know."""
    mentions: Mapping[str, tuple["Mention", ...]] = field(factory=dict)
    """The names that formulas compare with, by the rule or override that they stand in."""
    notes: tuple[str, ...] = ()
    """How its tables and lists were read, and what takes the place of a built-in check or ruleset."""
    _plans: dict[tuple[Any, ...], Plan] = field(factory=dict, init=False, repr=False)

    @property
    def label(self) -> str:
        return f"{self.name}, version {self.version}" if self.version else f"{self.name} (no version)"

    @property
    def not_covered(self) -> tuple[str, ...]:
        """What could occur in some joint and is judged by no check that is on, and what the ruleset itself lists."""
        running = [check for id, check in self.checks.items() if not _off(self.settings, id)]
        judged = {mode for check in running for mode in (check.mode, *check.covers)}
        modes = [mode for mode in modes_beside(self.modes, running) if mode.occurs and not mode.key]
        descriptions = [mode.description for mode in modes if mode.name not in judged]
        return tuple(dict.fromkeys([*descriptions, *self.stated_not_covered]))

    def refuse_unknown_modes(self, joints: Iterable[JointSpec]) -> None:
        known = dict.fromkeys(mode.name for mode in self.modes)
        faults = [
            Fault(joint.place.inside("checked_elsewhere"), f"{shown(name)} is not a mode. {suggest(name, known)}")
            for joint in joints
            for name in joint.checked_elsewhere
            if mode_name(name) not in known
        ]
        if faults:
            raise InputError(faults)

    @property
    def switched_off(self) -> list[str]:
        """The checks that are off, for all joints or for those of a tag."""
        off = []
        for id in (id for id in self.checks if _off(self.settings, id) and self.settings[id, "enabled"].origin):
            on = [o.joints for o in self.overrides if (id, "enabled") in o.settings and not _off(o.settings, id)]
            others = " or ".join(on).replace(" or tagged ", " or ")
            off.append(f"{id} (except joints {others})" if on else id)
        for override in self.overrides:
            off += [f"{id} (joints {override.joints})" for id in self.checks if _off(override.settings, id)]
        return off

    def derated(self, joint: JointSpec) -> JointSpec:
        """The joint as it is to be checked: with the derating on its materials."""
        if not self.deratings:
            return joint
        from verifier._rulesets.conditions import derated

        return derated(joint, self.deratings, self.fields)

    def task(self, id: str) -> ConfiguredCheck:
        found = {name: setting for (check, name), setting in self.settings.items() if check == id}
        return ConfiguredCheck(self.checks[id], found)

    def plan(self, joint: JointSpec) -> Plan:
        """A condition may ask if the joint is preloaded, so it is asked again where a planned check preloads it."""
        plan = self._shared_plan(joint, method_preloads=False)
        if plan.preloads and (again := self._shared_plan(joint, method_preloads=True)).preloads:
            plan = again
        if deratings := _deratings(joint):
            return evolve(plan, deratings=deratings)
        return plan

    def _shared_plan(self, joint: JointSpec, method_preloads: bool) -> Plan:
        """Joints that have the same overrides, design factor and declarations share one."""
        applying = self._overrides_of(joint, method_preloads)
        key = (applying, joint.design_factor, joint.checked_elsewhere)
        if key not in self._plans:
            self._plans[key] = self._plan(joint, self._overridden(self.overrides[index] for index in applying))
        return self._plans[key]

    def _plan(self, joint: JointSpec, settings: Mapping[Key, Setting]) -> Plan:
        own, floor = settings["", "design_factor"], settings["", "minimum_design_factor"]
        factor, why = own.value, f"design factor of {own.origin}"
        if joint.design_factor is not None:
            factor, why = joint.design_factor, "the joint's design_factor"
        if factor < floor.value:
            factor, why = floor.value, f"minimum design factor of {floor.origin}, in place of {factor:g}"
        by_check: dict[str, dict[str, Setting]] = {}
        for (id, name), setting in settings.items():
            by_check.setdefault(id, {})[name] = setting
        tasks = tuple(
            ConfiguredCheck(check, by_check[id]) for id, check in self.checks.items() if not _off(settings, id)
        )
        stated = joint.design_factor is not None or {own.origin, floor.origin} != {"the default"}
        switched_off = tuple(id for id in self.checks if _off(settings, id))
        elsewhere = self.declarable.intersection(map(mode_name, joint.checked_elsewhere))
        return Plan(
            tasks,
            factor,
            why,
            switched_off,
            stated,
            self.declarable,
            elsewhere,
            strength_factor=settings.get(("", "strength_factor")),
        )

    def _overrides_of(self, joint: JointSpec, method_preloads: bool) -> tuple[int, ...]:
        """Their places. One whose condition is not known is left out; the check of the conditions stops the joint."""
        tags = {tag.casefold() for tag in joint.tags}
        views = {}
        if any(override.condition for override in self.overrides):
            from verifier._rulesets.conditions import views_of

            views = dict(views_of(joint, self.fields, method_preloads))
        return tuple(
            index
            for index, override in enumerate(self.overrides)
            if (override.condition.answer(views) is True if override.condition else override.tag.casefold() in tags)
        )

    def _overridden(self, overrides: Iterable[Override]) -> Mapping[Key, Setting]:
        """Between the overrides of different tags or conditions, the stricter wins where one is; else the later."""
        by_tag: dict[str, dict[Key, Setting]] = {}
        for override in overrides:
            by_tag.setdefault(override.tag.casefold(), {}).update(override.settings)
        chosen: dict[Key, Setting] = {}
        for key, setting in (item for settings in by_tag.values() for item in settings.items()):
            rivals = (setting, chosen.get(key, setting))
            chosen[key] = _STRICTEST[key[1]](rivals, key=lambda s: s.value) if key[1] in _STRICTEST else setting
        return {**self.settings, **chosen}


def _deratings(joint: JointSpec) -> tuple[Term, ...]:
    materials = (joint.grade, *(layer.material for layer in joint.layers))
    factors = tuple(material.derating for material in materials if material and material.derating is not None)
    return factors if any(not factor.known or factor < 1 for factor in factors) else ()


def modes_beside(modes: Iterable[Mode], checks: Iterable[Check]) -> list[Mode]:
    """The modes that count while these checks run: those of no method, and those of the checks' methods."""
    methods = {check.id.partition(".")[0] for check in checks}
    return [mode for mode in modes if not mode.method or mode.method in methods]


def _off(settings: Mapping[Key, Setting], id: str) -> bool:
    return (id, "enabled") in settings and not settings[id, "enabled"].value

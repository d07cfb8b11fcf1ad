"""Takes a job and its joints to a worker in another process, and brings the answers back.

The worker gets the resolved ruleset and the bytes of each `--plugin` file. It finds the installed plugins for itself.
It reads no input, unless a plugin's reader did: that reader runs again, since it may leave data for a check.
"""

import pickle
import threading
import uuid
from collections.abc import Callable, Hashable, Sequence
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import Any, NamedTuple

from verifier._engine.project import Project
from verifier._errors import InputError
from verifier._files import read_bytes
from verifier._model.joint import JointSpec
from verifier._plugins.discovery import Registry, discover
from verifier._read.files import Reader, read_by_plugin
from verifier._rulesets.ruleset import Ruleset
from verifier._workers.installation import difference, installation, own_installation
from verifier._workers.jobs import UnfitWorkerError
from verifier._workers.packing import AnswerPacker, Named, RulesetPacker, packed, unpacked
from verifier._workers.plugin_modules import helper_hashes, other_helper, variables

_OPENING = threading.Lock()
"""Loading a plugin's file changes `sys.modules`, and a worker of a cluster may have several threads."""


def _of_the_task(ruleset: Ruleset, joints: Sequence[JointSpec]) -> Named:
    named: dict[Hashable, object] = {"ruleset": ruleset, "fields": ruleset.fields}
    for index, joint in enumerate(joints):
        named["joint", index] = joint
        named["loads", index] = joint.loads
    return named


class _Cargo(NamedTuple):
    """`helpers` has the hashes of the modules that plugins may import, or is None if all plugins are built in."""

    run: str
    files: bytes
    ruleset: bytes
    helpers: dict[str, str] | None
    watch_variables: bool


class Shipment:
    """What a worker needs of a project, besides joints. It is packed once, and only if a task leaves this process.

    With `watch_variables`, a worker is unfit if a check changes a variable of its module.
    """

    def __init__(self, project: Project, watch_variables: bool) -> None:
        self.ruleset = project._ruleset
        self._registry = project._registry
        self._sources = project._sources
        self._watch_variables = watch_variables

    @cached_property
    def installed(self) -> dict[str, str]:
        return installation(self._registry)

    @cached_property
    def cargo(self) -> _Cargo:
        """Each run loads a company's plugins anew, since what they read as they load may have changed."""
        try:
            ruleset = packed(RulesetPacker, (self.ruleset, self._readings()), self._of_plugins())
        except Exception as error:
            message = f"a check cannot be sent to a worker: {error}. Load its plugin from a file, or use no workers."
            raise UnfitWorkerError(message) from error
        files = pickle.dumps([plugin for plugin in self._registry.plugins if plugin.source])
        if self._registry.all_built_in:
            return _Cargo("", files, ruleset, None, watch_variables=False)
        return _Cargo(uuid.uuid4().hex, files, ruleset, helper_hashes(), self._watch_variables)

    def _readings(self) -> list[tuple[Reader, Path, bytes]]:
        """The files that a plugin's reader has read, if any plugin has a check to hand their data to."""
        registry = self._registry
        if not registry.checks.added:
            return []
        joint_files = (source for source in self._sources if source.role == "joints")
        return [
            (reader, source.path.absolute(), source.data)
            for source in joint_files
            if (reader := registry.readers.get(source.path.suffix.lower()))
        ]

    def _of_plugins(self) -> Named:
        """What a worker finds for itself. That of a plugin that is only an object is sent."""
        registry = self._registry
        found = {plugin.name for plugin in registry.plugins if plugin.source or plugin.module}
        named: dict[Hashable, object] = {
            ("checks", id): check for id, check in self.ruleset.checks.items() if registry.owner_of(check) in found
        }
        for suffix, reader in registry.readers.items():
            if registry.owners["reader", suffix] in found:
                named["readers", suffix] = reader
        if all(plugin.source or plugin.module for plugin in registry.plugins):
            named |= {("modes", index): mode for index, mode in enumerate(registry.modes)}
        return named


def _offered(registry: Registry, name: tuple[str, Any]) -> object:
    kind, key = name
    return getattr(registry, kind)[key]


@lru_cache(maxsize=2)
def _opened(run: str, files: bytes, packed_ruleset: bytes) -> tuple[Registry, Ruleset]:
    registry = discover(pickle.loads(files))
    ruleset, readings = unpacked(packed_ruleset, partial(_offered, registry))
    for reader, path, data in readings:
        if read_bytes(path) != data:
            raise UnfitWorkerError(f"its {path}, which a plugin's reader reads, is not the run's.")
        read_by_plugin(reader, path)
    return registry, ruleset


class _Call:
    """Unpickling it calls the function."""

    def __init__(self, function: Callable[..., object], *arguments: object) -> None:
        self.call = function, arguments

    def __reduce__(self) -> tuple[Any, ...]:
        return self.call


class Task:
    """A job for some joints. A thread calls it as it is; pickled for a process, it becomes a call of `run_packed`."""

    def __init__(
        self, shipment: Shipment, job: Callable[[JointSpec, Ruleset], object], joints: Sequence[JointSpec]
    ) -> None:
        self.shipment = shipment
        self.job = job
        self.joints = joints

    def __call__(self) -> list[Any]:
        return [self.job(joint, self.shipment.ruleset) for joint in self.joints]

    def __reduce__(self) -> tuple[Any, ...]:
        """Nothing of ours is imported until the task runs, so a worker that lacks it fails the task, and lives."""
        work = pickle.dumps((self.shipment.cargo, self.job, self.joints), pickle.HIGHEST_PROTOCOL)
        return partial, (pickle.loads, pickle.dumps(_Call(run_packed, self.shipment.installed, work)))

    def answers(self, returned: list[Any] | bytes | str | None) -> list[Any]:
        """One for each joint, from what the executor returned."""
        if isinstance(returned, str):
            raise UnfitWorkerError(f"a worker is refused: {returned}")
        if returned is None:
            return self()
        if isinstance(returned, bytes):
            returned = unpacked(returned, _of_the_task(self.shipment.ruleset, self.joints).__getitem__)
        assert isinstance(returned, list)
        assert len(returned) == len(self.joints)
        return returned


def run_packed(wanted: dict[str, str], work: bytes) -> bytes | str | None:
    """The packed answers; or why the worker is refused; or None where an answer cannot travel, and is to be redone.

    A worker of another release must get as far as its refusal, so this name and these plain types have to stay.
    """
    try:
        with _OPENING:
            if differs := difference(wanted, own_installation()):
                return differs
            cargo, job, joints = pickle.loads(work)
            registry, ruleset = _opened(cargo.run, cargo.files, cargo.ruleset)
    except InputError as error:
        return f"it cannot load the plugins: {error}"
    before = variables(registry) if cargo.watch_variables else {}
    answers = [job(joint, ruleset) for joint in joints]
    if cargo.helpers is not None and (helper := other_helper(cargo.helpers)):
        return f'its module "{helper}" is not the one of this run. Give all the same file, and start them again.'
    if cargo.watch_variables and variables(registry) != before:
        return "a check keeps notes in a variable of its module."
    try:
        return packed(AnswerPacker, answers, _of_the_task(ruleset, joints))
    except Exception:
        return None

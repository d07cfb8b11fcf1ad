"""Takes a job and its joints to a worker in another process, and brings the answers back.

The worker gets the resolved ruleset and the bytes of each `--plugin` file, so it reads no input of its own. It finds
the installed plugins for itself. What both sides have, such as a check or a joint of the task, travels by name.
"""

import io
import pickle
import threading
from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cached_property, lru_cache, partial
from typing import Any

import cloudpickle

from verifier._engine.project import Project
from verifier._errors import InputError, refusal
from verifier._model.joint import JointSpec
from verifier._plugins.discovery import Registry, discover
from verifier._results.holders import Deferred
from verifier._rulesets.ruleset import Ruleset
from verifier._workers.installation import difference, installation, own_installation

_Named = Mapping[Hashable, object]
_OPENING = threading.Lock()
"""Loading a plugin's file changes `sys.modules`, and a worker of a cluster may have several threads."""


class _Packer(cloudpickle.Pickler):  # type: ignore[misc]
    """Formulas are closures, which the standard pickler refuses."""

    def __init__(self, file: io.BytesIO, named: _Named) -> None:
        super().__init__(file)
        self._names = {id(value): name for name, value in named.items()}

    def persistent_id(self, value: object) -> Hashable:
        return self._names.get(id(value))


class _AnswerPacker(pickle.Pickler):
    """Leaves unmade what a report makes only when it is read."""

    def __init__(self, file: io.BytesIO, named: _Named) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self._names = {id(value): name for name, value in named.items()}
        self.dispatch_table = {Deferred: _as_it_stands}

    def persistent_id(self, value: object) -> Hashable:
        return self._names.get(id(value))


def _as_it_stands(deferred: Deferred[Any]) -> Any:
    if deferred.recipe:
        return Deferred, deferred.recipe
    return deferred.__reduce_ex__(pickle.HIGHEST_PROTOCOL)


def _packed(packer: type[pickle.Pickler], value: object, named: _Named) -> bytes:
    file = io.BytesIO()
    packer(file, named).dump(value)  # type: ignore[arg-type]
    return file.getvalue()


class _Unpacker(pickle.Unpickler):
    def __init__(self, data: bytes, find: Callable[[Any], object]) -> None:
        super().__init__(io.BytesIO(data))
        self._find = find

    def persistent_load(self, name: Any) -> object:
        return self._find(name)


def _of_the_task(ruleset: Ruleset, joints: Sequence[JointSpec]) -> _Named:
    named: dict[Hashable, object] = {"ruleset": ruleset, "fields": ruleset.fields}
    for index, joint in enumerate(joints):
        named["joint", index] = joint
        named["loads", index] = joint.loads
    return named


class Shipment:
    """What a worker needs of a project, besides joints. It is packed once, and only if a task leaves this process."""

    def __init__(self, project: Project) -> None:
        self.ruleset = project._ruleset
        self._registry = project._registry

    @cached_property
    def packed(self) -> tuple[dict[str, str], bytes, bytes]:
        """What must be installed, the plugins' files, and the ruleset."""
        registry = self._registry
        files = [plugin.source for plugin in registry.plugins if plugin.source]
        try:
            ruleset = _packed(_Packer, self.ruleset, self._of_plugins())
        except Exception as error:
            message = f"a check cannot be sent to a worker: {error}. Load its plugin from a file, or use no workers."
            raise refusal("", message) from error
        return installation(registry), pickle.dumps(files), ruleset

    def _of_plugins(self) -> _Named:
        """The checks and modes that a worker finds for itself. Those of a plugin that is only an object are sent."""
        registry = self._registry
        found = {plugin.name for plugin in registry.plugins if plugin.source or plugin.module}
        named: dict[Hashable, object] = {
            ("check", id): check for id, check in self.ruleset.checks.items() if registry.owner_of(check) in found
        }
        if all(plugin.source or plugin.module for plugin in registry.plugins):
            named |= {("mode", index): mode for index, mode in enumerate(registry.modes)}
        return named


def _offered(registry: Registry, name: tuple[str, Any]) -> object:
    kind, key = name
    return registry.checks[key] if kind == "check" else registry.modes[key]


@lru_cache(maxsize=2)
def _opened(files: bytes, ruleset: bytes) -> Ruleset:
    opened: Ruleset = _Unpacker(ruleset, partial(_offered, discover(pickle.loads(files)))).load()
    return opened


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
        work = pickle.dumps((self.job, self.joints), pickle.HIGHEST_PROTOCOL)
        return partial, (run_packed, *self.shipment.packed, work)

    def answers(self, returned: list[Any] | bytes | str | None) -> list[Any]:
        """One for each joint, from what the executor returned."""
        if isinstance(returned, str):
            raise refusal("", returned)
        if returned is None:
            return self()
        if isinstance(returned, bytes):
            returned = _Unpacker(returned, _of_the_task(self.shipment.ruleset, self.joints).__getitem__).load()
        assert isinstance(returned, list)
        assert len(returned) == len(self.joints)
        return returned


def run_packed(wanted: dict[str, str], files: bytes, packed_ruleset: bytes, work: bytes) -> bytes | str | None:
    """The packed answers; or why the worker is refused; or None where an answer cannot travel, and is to be redone.

    A worker of another release must get as far as its refusal, so this name and these plain types have to stay.
    """
    try:
        with _OPENING:
            if differs := difference(wanted, own_installation()):
                return differs
            ruleset = _opened(files, packed_ruleset)
    except InputError as error:
        return f"a worker is refused, as it cannot load the plugins: {error}"
    job, joints = pickle.loads(work)
    answers = [job(joint, ruleset) for joint in joints]
    try:
        return _packed(_AnswerPacker, answers, _of_the_task(ruleset, joints))
    except Exception:
        return None

"""Pickling in which what both processes have, such as a check or a joint of the task, travels by name."""

import io
import pickle
from collections.abc import Callable, Hashable, Mapping
from typing import Any

import cloudpickle

from verifier._results.holders import Deferred

Named = Mapping[Hashable, object]


class RulesetPacker(cloudpickle.Pickler):  # type: ignore[misc]
    """Formulas are closures, which the standard pickler refuses."""

    def __init__(self, file: io.BytesIO, named: Named) -> None:
        super().__init__(file)
        self._names = {id(value): name for name, value in named.items()}

    def persistent_id(self, value: object) -> Hashable:
        return self._names.get(id(value))


class AnswerPacker(pickle.Pickler):
    """Leaves unmade what a report makes only when it is read."""

    def __init__(self, file: io.BytesIO, named: Named) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self._names = {id(value): name for name, value in named.items()}
        self.dispatch_table = {Deferred: _as_it_stands}

    def persistent_id(self, value: object) -> Hashable:
        return self._names.get(id(value))


def _as_it_stands(deferred: Deferred[Any]) -> Any:
    if deferred.recipe:
        return Deferred, deferred.recipe
    return deferred.__reduce_ex__(pickle.HIGHEST_PROTOCOL)


def packed(packer: type[pickle.Pickler], value: object, named: Named) -> bytes:
    file = io.BytesIO()
    packer(file, named).dump(value)  # type: ignore[arg-type]
    return file.getvalue()


def unpacked(data: bytes, find: Callable[[Any], object]) -> Any:
    """`find` gives the object behind a name."""
    return _Unpacker(data, find).load()


class _Unpacker(pickle.Unpickler):
    def __init__(self, data: bytes, find: Callable[[Any], object]) -> None:
        super().__init__(io.BytesIO(data))
        self._find = find

    def persistent_load(self, name: Any) -> object:
        return self._find(name)

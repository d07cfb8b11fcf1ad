"""Notes which of the things that a joint states are read, so that the rest can be listed beside it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, cast

from verifier._model.joint import JointSpec


class Key(NamedTuple):
    """An attribute or a company field, of the `joint`, a `load`, or the `plate` that is this `layer` of the stack."""

    owner: str
    name: str
    layer: int | None = None


Reads = list[set[str]]
"""The names that were read: of the joint, of the loads, and of each layer."""


class _Watched:
    """Stands in for a joint or a layer, and notes the name of each attribute that is read."""

    def __init__(self, target: object, names: set[str]) -> None:
        self._target = target
        self._names = names

    def __getattr__(self, name: str) -> Any:
        """Python asks here only for what the instance lacks, so once for each name."""
        self._names.add(name)
        value = vars(self)[name] = getattr(self._target, name)
        return value


class ReadLog:
    """`joint` behaves as the stated joint. Whatever mechanics and checks read through it is noted."""

    def __init__(self, joint: JointSpec) -> None:
        self._of_joint: set[str] = set()
        self._of_layers: list[set[str]] = [set() for _ in joint.layers]
        self._of_loads: set[str] = set()
        self.reads: Reads = [self._of_joint, self._of_loads, *self._of_layers]
        watched = _Watched(joint, self._of_joint)
        layers = vars(watched)["layers"] = tuple(map(_Watched, joint.layers, self._of_layers))
        self._remembered: list[dict[str, Any]] = [vars(watched), {}, *(vars(layer) for layer in layers)]
        """What each stand-in would hand out again without a note, in the order of `reads`."""
        self.joint = cast(JointSpec, watched)

    def _names(self, key: Key) -> set[str]:
        if key.layer is not None:
            return self._of_layers[key.layer]
        return self._of_loads if key.owner == "load" else self._of_joint

    def note_field(self, key: Key) -> None:
        self._names(key).add(f"field {key.name}")

    def has_attribute(self, key: Key) -> bool:
        return key.name in self._names(key)

    def has_field(self, key: Key) -> bool:
        return f"field {key.name}" in self._names(key)

    @contextmanager
    def set_aside(self) -> Iterator[Reads]:
        """What is first read meanwhile does not count, unless the `Reads` that this yields are later restored."""
        before = [set(names) for names in self.reads]
        aside: Reads = []
        yield aside
        for names, earlier, remembered in zip(self.reads, before, self._remembered, strict=True):
            aside.append(names - earlier)
            names -= aside[-1]
            for name in aside[-1]:
                remembered.pop(name, None)

    def restore(self, reads: Reads) -> None:
        for names, read in zip(self.reads, reads, strict=True):
            names |= read

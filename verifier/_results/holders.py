"""Ways in which a report holds what is not plain data, so that none of it is pickled."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Generic, Self, TypeVar

T = TypeVar("T")


class Deferred(Generic[T]):
    """Plain data that is made when it is first read or pickled. Most reports of a large run never ask for it.

    Until then, `recipe` holds the function that makes it, followed by its arguments.
    """

    __slots__ = ("_value", "recipe")
    _value: T

    def __init__(self, make: Callable[..., T], *arguments: object) -> None:
        self.recipe: tuple[Any, ...] | None = (make, *arguments)

    def get(self) -> T:
        if recipe := self.recipe:
            make, *arguments = recipe
            self._value = make(*arguments)
            self.recipe = None
        return self._value

    def __getstate__(self) -> dict[str, Any]:
        return {"_value": self.get()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._value = state["_value"]
        self.recipe = None


class DeferredMapping(Mapping[str, T]):
    """Its keys are known, and its values are made when one is first read."""

    def __init__(self, keys: Iterable[str], values: Deferred[Mapping[str, T]]) -> None:
        self._keys = tuple(keys)
        self._values = values

    def __getitem__(self, key: str) -> T:
        return self._values.get()[key]

    def __contains__(self, key: object) -> bool:
        return key in self._keys

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)


class Live(Generic[T]):
    """Something of the process that made a report. A copy of the report shares it, and a pickled one has None."""

    def __init__(self, value: T | None = None) -> None:
        self.value = value

    def __reduce__(self) -> tuple[Any, ...]:
        return Live, ()

    def __deepcopy__(self, memo: object) -> Self:
        return self

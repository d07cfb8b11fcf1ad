"""Ways to work a thing out only once: for one object, and for all joints that have the same geometry."""

import functools
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from verifier._model.loads import Floats

__all__ = ["cached_property", "read_only", "reuse_freed_memory", "shared"]

_T = TypeVar("_T")

_MAX_KEPT = 64
_MAX_NUMBERS = 300
"""In all arguments together. What follows from a larger pattern takes too much memory to keep."""

if TYPE_CHECKING or sys.version_info >= (3, 12):
    from functools import cached_property
else:

    class cached_property(functools.cached_property):
        """As from Python 3.12. That of 3.11 has one lock for all instances, which makes threads wait for each other."""

        def __get__(self, instance, owner=None):
            if instance is None:
                return self
            value = self.func(instance)
            setattr(instance, self.attrname, value)
            return value


@functools.cache
def reuse_freed_memory() -> None:
    """Has the C library keep the memory of one batch for the next, and not map it anew page by page.

    glibc gives free memory back once it exceeds twice the largest block freed so far, where blocks count up to 32 MB.
    So one such block is made and freed. It is never written to, and takes no memory.
    """
    np.empty(32_000_000, dtype=np.uint8)


def read_only(array: Floats) -> Floats:
    """The same array, which now raises an error at any attempt to change it."""
    array.setflags(write=False)
    return array


def shared(
    function: Callable[..., _T], most_kept: int = _MAX_KEPT, most_numbers: float = _MAX_NUMBERS
) -> Callable[..., _T]:
    """Keeps the latest answers of a function of arrays, for other joints and threads.

    The function must read nothing else, and make the arrays of its answer `read_only`. It gets its arguments rebuilt
    from the key, which is their bytes. So an answer is the same whichever joint asked first, and −0 is not 0.
    """

    def answer(*packed: tuple[bytes, tuple[int, ...]]) -> _T:
        return function(*(np.frombuffer(numbers).reshape(shape) for numbers, shape in packed))

    kept = functools.lru_cache(maxsize=most_kept)(answer)

    def call(*arguments: ArrayLike) -> _T:
        arrays = [np.asarray(argument, dtype=float) for argument in arguments]
        packed = [(array.tobytes(), array.shape) for array in arrays]
        if sum(array.size for array in arrays) > most_numbers:
            return answer(*packed)
        return kept(*packed)

    return call

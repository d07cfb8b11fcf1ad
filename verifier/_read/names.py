"""The fasteners, grades and materials that a joint names."""

import math
from collections.abc import Mapping
from functools import cache
from typing import Any

from verifier._errors import BadValueError, shown
from verifier._model.fastener_names import NamedFastener, read_fastener
from verifier._model.materials import Catalogue, CatalogueKind, Material
from verifier._model.threads import Size
from verifier._read.document import Record
from verifier._read.values import Values

SAME_LENGTH = 0.06
"""In mm. It lets a length in inches agree with the same length to a tenth of a millimetre."""


class Names:
    """Looks names up in the catalogue. A name that is not known is a fault, and gives None."""

    def __init__(self, catalogue: Catalogue, values: Values) -> None:
        self.values = values
        self._find = cache(catalogue.find)

    def fastener_and_grade(self, record: Record, stated: dict[str, Any]) -> tuple[Size | None, Material | None]:
        """Takes both keys out of `stated`, the joint's values, and puts in those that the names imply."""
        fastener = self._fastener(record, stated.pop("fastener", None))
        kinds: tuple[CatalogueKind, ...] = ("grade", "material")
        if fastener and fastener.size.kind == "bolt":
            kinds = ("grade",)
        grade = self.material(record, "grade", stated.pop("grade", None), *kinds)
        if not fastener:
            return None, grade
        self._imply(record, "fastener", fastener.implies, stated)
        if not grade:
            return fastener.size, None
        self._imply(record, "grade", grade.implies, stated)
        if fastener.note:
            grade = grade.noting(fastener.note)
        return fastener.size, grade

    def size(self, record: Record, name: str | None) -> Size | None:
        """The size of one point of a pattern."""
        fastener = self._fastener(record, name)
        if not fastener:
            return None
        if fastener.implies or fastener.note:
            remedy = f'Write "{fastener.size.name}", and state any length on the joint.'
            self.values.fault(record, "fastener", f"a point takes a size with its thread, and no more. {remedy}")
        return fastener.size

    def material(self, record: Record, key: str, name: str | None, *kinds: CatalogueKind) -> Material | None:
        try:
            return None if name is None else self._find(name, *kinds)
        except BadValueError as error:
            self.values.fault(record, key, str(error))
            return None

    def _fastener(self, record: Record, name: str | None) -> NamedFastener | None:
        try:
            return None if name is None else read_fastener(name)
        except BadValueError as error:
            self.values.fault(record, "fastener", str(error))
            return None

    def _imply(self, record: Record, source: str, implied: Mapping[str, Any], stated: dict[str, Any]) -> None:
        """Adds what the name under the key `source` says. A stated value that differs is a fault."""
        for key, value in implied.items():
            if _agree(stated.setdefault(key, value), value):
                continue
            said = f"{value:g} mm" if isinstance(value, float) else shown(value)
            message = f"the {source} {shown(record.values[source])} means that {key} is {said}. Correct one of them."
            self.values.fault(record, key, message)


def _agree(stated: object, implied: object) -> bool:
    if isinstance(stated, float) and isinstance(implied, float):
        return math.isclose(stated, implied, abs_tol=SAME_LENGTH)
    return stated == implied

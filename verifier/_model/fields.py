"""The description of one input key: built in, a company's own, or a check's setting."""

import math
import re
from typing import Literal, get_args

from attrs import field, frozen

from verifier._terms.units import DIMENSIONS, NUMBER, Dimension

Kind = Literal[
    "length",
    "area",
    "inertia",
    "force",
    "moment",
    "stress",
    "stiffness",
    "temperature",
    "temperature_change",
    "expansion",
    "number",
    "share",
    "count",
    "text",
    "names",
    "boolean",
    "date",
]
KINDS: tuple[str, ...] = get_args(Kind)
Owner = Literal["joint", "plate", "load", "material", "grade"]
OWNERS: tuple[Owner, ...] = get_args(Owner)
Resize = Literal["keep", "confirm", "scale", "drop"]


@frozen
class Field:
    """An input key, or a check's setting.

    `choices` are the only values of a text, or the words that may stand for a number. `default` is written as in
    a file (`"2 mm"`). `above`, `least` and `most` bound a number, in N, mm, MPa and °C. `on` says whose key it is;
    a setting ignores it.

    `resize` says what `size` does with a key of the joint or a plate when it tries another fastener: `keep` it,
    keep it and ask to `confirm` it, `scale` a length with the diameter, or `drop` it where each size has a default.
    """

    name: str
    kind: Kind
    help: str = ""
    on: Owner = field(default="joint", kw_only=True)
    default: str | float | bool | None = field(default=None, kw_only=True)
    choices: tuple[str, ...] = field(default=(), kw_only=True)
    above: float | None = field(default=None, kw_only=True)
    least: float | None = field(default=None, kw_only=True)
    most: float | None = field(default=None, kw_only=True)
    required: bool = field(default=False, kw_only=True)
    symbol: str = field(default="", kw_only=True)
    resize: Resize = field(default="keep", kw_only=True)

    def __attrs_post_init__(self) -> None:
        if not re.fullmatch(r"[a-z][a-z0-9_]*", self.name):
            raise ValueError(f'the name "{self.name}" must be lower-case letters, digits and underscores')
        if self.kind not in KINDS:
            raise ValueError(f'"{self.name}" has the unknown kind "{self.kind}". Use one of: {", ".join(KINDS)}')
        if self.on not in OWNERS:
            raise ValueError(f'"{self.name}" must be on one of: {", ".join(OWNERS)}')
        if self.resize not in get_args(Resize):
            raise ValueError(f'"{self.name}" must have one of these as resize: {", ".join(get_args(Resize))}')
        if self.resize == "scale" and self.kind != "length":
            raise ValueError(f'"{self.name}" is not a length, so it cannot scale with the diameter')


class LaterField(Field):
    """A field that a built-in plugin gained after release 0.1. A company's field of its name takes its place."""


def dimension_of(key: Field) -> Dimension:
    return DIMENSIONS.get(key.kind, NUMBER)


def blank_of(key: Field) -> str | float:
    """What stands for its value in a gap."""
    blanks: dict[str, str | bool] = {"text": "", "boolean": False}
    return blanks.get(key.kind, math.nan)

"""What limits the verdicts of a very large run, said once for all the joints that share it."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from verifier._report.scope import scope_of
from verifier._report.wording import counted
from verifier._results.report import JointReport

ASSUMED = "Assumptions"
GUIDE = (
    "Joints with the same assumptions, unchecked modes and unused keys form a group. "
    "Anything that holds for all joints comes first, and is not repeated."
)

Statements = dict[str, list[str]]
"""Texts by their heading."""


class Group(NamedTuple):
    """Joints with the same statements. Those that hold for all joints are left out."""

    number: int
    ids: list[str]
    statements: Statements

    @property
    def name(self) -> str:
        return f"Group {self.number}"

    @property
    def size(self) -> str:
        return counted(len(self.ids), "joint")


class Groups:
    """Each joint is in one of the `groups`, of which the smallest come first. `common` holds for all of them."""

    def __init__(self, joints: Sequence[JointReport]) -> None:
        alike: dict[Hashable, list[JointReport]] = {}
        for joint in joints:
            alike.setdefault((joint.assumptions, joint.not_checked, joint.unused), []).append(joint)
        members = sorted(alike.values(), key=len)
        statements = [_statements_of(some[0]) for some in members]
        shared = set.intersection(*map(_pairs, statements))
        self.common = _sifted(statements[0], shared, keep=True)
        self.groups = [
            Group(number, [joint.id for joint in some], _sifted(own, shared, keep=False))
            for number, (some, own) in enumerate(zip(members, statements, strict=True), 1)
        ]
        self.of = {id: group for group in self.groups for id in group.ids}


def _statements_of(joint: JointReport) -> Statements:
    return {ASSUMED: list(joint.assumptions), **scope_of(joint)}


def _pairs(statements: Statements) -> set[tuple[str, str]]:
    return {(heading, text) for heading, texts in statements.items() for text in texts}


def _sifted(statements: Statements, shared: set[tuple[str, str]], keep: bool) -> Statements:
    """With only the `shared` texts, or with only the others."""
    sifted: Statements = {}
    for heading, texts in statements.items():
        if kept := [text for text in texts if ((heading, text) in shared) == keep]:
            sifted[heading] = kept
    return sifted

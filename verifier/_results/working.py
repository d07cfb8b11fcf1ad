"""The working behind a result."""

from typing import NamedTuple

from attrs import field, frozen

from verifier._results.diagram import Diagram
from verifier._results.holders import Deferred
from verifier._terms.expression import Step, lines


class FinalSteps(NamedTuple):
    """The steps that a working ends in, and its diagram."""

    outcome: Step
    capacity: Step | None
    demand: Step | None
    diagram: Diagram | None = None


@frozen(kw_only=True, eq=False)
class Working:
    """How a result was worked out, at the load and fastener that govern it.

    `outcome` is the `Step` of the factor, or of the truth of a yes/no rule. `capacity`, `demand` and `required` are
    steps too, or None; the `source` of `required` says who set it. `steps` lists the outcome and all that it rests
    on, each after those that it uses. `row` is the load's place in `Inputs.loads`, or None if the load makes no
    difference. `even` says that other loads give the same. `diagram` is the check's `Diagram`, if it has one.
    `upper_limit` says that the demand is what the joint has and the capacity its limit, not the other way round.
    """

    _final: Deferred[FinalSteps] = field(repr=False)
    required: Step | None = None
    row: int | None = None
    even: bool = False
    upper_limit: bool = False

    @property
    def outcome(self) -> Step:
        return self._final.get().outcome

    @property
    def capacity(self) -> Step | None:
        return self._final.get().capacity

    @property
    def demand(self) -> Step | None:
        return self._final.get().demand

    @property
    def diagram(self) -> Diagram | None:
        return self._final.get().diagram

    @property
    def steps(self) -> list[Step]:
        return lines(step for step in (self.capacity, self.demand, self.outcome) if step)


def final_steps(working: Working) -> Deferred[FinalSteps]:
    """The part of a working that takes room."""
    return working._final

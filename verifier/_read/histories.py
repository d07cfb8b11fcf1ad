"""Makes a history of loads that follow each other in time."""

from collections.abc import Container

import numpy as np
from attrs import evolve

from verifier._errors import Fault
from verifier._model.loads import CYCLE_COUNT
from verifier._read.conventions import ENVELOPE, UNSIGNED
from verifier._read.loads import Stated

_NOT_A_STEP = "each row of a table with repeats is one step of a history. Put {} in a table of their own."


def unused_name(wanted: str, taken: Container[str]) -> str:
    """A name that none of the joint's histories has yet. `taken` holds theirs, casefolded."""
    name = wanted
    number = 1
    while name.casefold() in taken:
        number += 1
        name = f"{wanted} {number}"
    return name


def step_faults(steps: Stated, filled: np.typing.NDArray[np.int16]) -> list[Fault]:
    """What keeps some rows from being one history. `filled` has a bit for each amount that a row states."""
    loads = steps.loads
    cyclic = np.array([bool(text) for text in steps.cycles]) | ~np.isnan(loads.cycle_counts) | steps.ranged
    gap = "this step leaves a load blank that other steps give. A history has no gaps: fill it in, with 0 if it is 0."
    return [
        *steps.faults(filled != np.bitwise_or.reduce(filled), "", gap),
        *steps.faults(cyclic, "", _NOT_A_STEP.format(f"loads with cycles_from, a range or a {CYCLE_COUNT}"))[:1],
        *steps.faults(steps.marks & (UNSIGNED | ENVELOPE) != 0, "", _NOT_A_STEP.format("envelopes and magnitudes"))[:1],
        *steps.faults(loads.levels != loads.levels[0], "level", "a history has one level. Correct it.")[:1],
    ]


def as_history(steps: Stated, name: str, repeats: float, faults: list[Fault]) -> Stated:
    """The loads as one history. Each step is named by its number, and by its own name if it has one."""
    loads = steps.loads
    if len(loads) < 2:
        faults.append(Fault(steps.where(0, ""), "this history has only one step. Add the others, or remove repeats."))
    names = [f"{name}, step {number}" + (own and f" ({own})") for number, own in enumerate(loads.names, 1)]
    return evolve(steps, loads=evolve(loads, names=names).as_history(name, repeats))

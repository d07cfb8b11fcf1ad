"""VDI 2230 Part 1 (2015), highly stressed joints with one bolt. Each factor is a safety as the guideline prints it."""

from verifier import Field, Mode, hookimpl
from verifier_checks._modes import MODES
from verifier_checks.fatigue._keys import CYCLE_COUNT
from verifier_checks.vdi2230._keys import FIELDS
from verifier_checks.vdi2230._modes import OWN_MODES


def may_have_check(id: str) -> bool:
    return id.startswith("vdi2230.")


@hookimpl
def register_fields() -> list[Field]:
    return [*FIELDS, CYCLE_COUNT]


@hookimpl
def register_modes() -> list[Mode]:
    return [*MODES, *OWN_MODES]

"""VDI 2230 Part 1 (2015), highly stressed joints with one bolt. Each factor is a safety as the guideline prints it."""

from verifier import Field, Mode, hookimpl
from verifier_checks._modes import MODES
from verifier_checks.fatigue._keys import CYCLE_COUNT
from verifier_checks.vdi2230._keys import FIELDS
from verifier_checks.vdi2230._modes import OWN_MODES
from verifier_checks.vdi2230.assembly import assembly
from verifier_checks.vdi2230.engagement import engagement
from verifier_checks.vdi2230.fatigue import fatigue
from verifier_checks.vdi2230.scope import scope
from verifier_checks.vdi2230.shear import shear
from verifier_checks.vdi2230.slip import slip
from verifier_checks.vdi2230.surface_pressure import surface_pressure
from verifier_checks.vdi2230.working_stress import working_stress

__all__ = ["assembly", "engagement", "fatigue", "scope", "shear", "slip", "surface_pressure", "working_stress"]


@hookimpl
def register_fields() -> list[Field]:
    return [*FIELDS, CYCLE_COUNT]


@hookimpl
def register_modes() -> list[Mode]:
    return [*MODES, *OWN_MODES]

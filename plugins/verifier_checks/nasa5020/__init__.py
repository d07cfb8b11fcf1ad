"""NASA-STD-5020B, threaded fastening systems in spaceflight hardware. A factor is the margin of safety plus 1."""

from verifier import Field, Mode, hookimpl
from verifier_checks._fields import COUNTERSINK_DEPTH
from verifier_checks._modes import MODES
from verifier_checks.nasa5020._keys import FRICTION_BASIS, LUBRICATED, RATED_TENSION, SEPARATION_CRITICAL
from verifier_checks.nasa5020._modes import OWN_MODES
from verifier_checks.nasa5020.clamped_parts import clamped_parts
from verifier_checks.nasa5020.interaction import interaction
from verifier_checks.nasa5020.scope import scope
from verifier_checks.nasa5020.separation import separation
from verifier_checks.nasa5020.shear import shear
from verifier_checks.nasa5020.slip import slip
from verifier_checks.nasa5020.tension import tension_yield, ultimate_tension

__all__ = [
    "clamped_parts",
    "interaction",
    "scope",
    "separation",
    "shear",
    "slip",
    "tension_yield",
    "ultimate_tension",
]


@hookimpl
def register_fields() -> list[Field]:
    return [LUBRICATED, SEPARATION_CRITICAL, FRICTION_BASIS, RATED_TENSION, COUNTERSINK_DEPTH]


@hookimpl
def register_modes() -> list[Mode]:
    return [*MODES, *OWN_MODES]

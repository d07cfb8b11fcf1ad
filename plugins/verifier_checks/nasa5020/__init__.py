"""NASA-STD-5020B, threaded fastening systems in spaceflight hardware. A factor is the margin of safety plus 1."""

from verifier import Field, Mode, hookimpl
from verifier_checks._fields import COUNTERSINK_DEPTH
from verifier_checks._modes import MODES
from verifier_checks.nasa5020._keys import FRICTION_BASIS, LUBRICATED, RATED_TENSION, SEPARATION_CRITICAL
from verifier_checks.nasa5020._modes import OWN_MODES


def may_have_check(id: str) -> bool:
    return id.startswith("nasa5020.")


@hookimpl
def register_fields() -> list[Field]:
    return [LUBRICATED, SEPARATION_CRITICAL, FRICTION_BASIS, RATED_TENSION, COUNTERSINK_DEPTH]


@hookimpl
def register_modes() -> list[Mode]:
    return [*MODES, *OWN_MODES]

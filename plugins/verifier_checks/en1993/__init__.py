"""EN 1993-1-8:2005, bolted connections, with the plate checks of EN 1993-1-1 and bolt fatigue by EN 1993-1-9."""

from verifier import Field, Mode, hookimpl
from verifier_checks._fields import STEELWORK
from verifier_checks._modes import MODES
from verifier_checks._steelwork import DETAIL_MODES
from verifier_checks.en1993._keys import SLIP_CATEGORY
from verifier_checks.en1993._modes import OWN_MODES


def may_have_check(id: str) -> bool:
    return id.startswith("en1993.")


@hookimpl
def register_fields() -> list[Field]:
    return [*STEELWORK, SLIP_CATEGORY]


@hookimpl
def register_modes() -> list[Mode]:
    return [*MODES, *DETAIL_MODES, *OWN_MODES]

"""ANSI/AISC 360-22, chapter J: bolts and connecting elements, by LRFD or ASD."""

from verifier import Field, Mode, hookimpl
from verifier_checks._fields import STEELWORK
from verifier_checks._modes import MODES
from verifier_checks._steelwork import DETAIL_MODES
from verifier_checks.aisc360._modes import OWN_MODES


def may_have_check(id: str) -> bool:
    return id.startswith("aisc360.")


@hookimpl
def register_fields() -> list[Field]:
    return list(STEELWORK)


@hookimpl
def register_modes() -> list[Mode]:
    return [*MODES, *DETAIL_MODES, *OWN_MODES]

"""The textbook method: Shigley's Mechanical Engineering Design, chapter 8."""

from verifier import Mode, hookimpl
from verifier_checks._modes import MODES


def may_have_check(id: str) -> bool:
    return "." not in id or id.startswith("shigley.")


@hookimpl
def register_modes() -> list[Mode]:
    return MODES

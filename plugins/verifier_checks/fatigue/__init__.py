"""Fatigue life under a duty: what the methods share, and the checks that belong to no design code."""

from verifier import Bolt, Duty, Fastener, Field, Joint, Mode, Term, hookimpl
from verifier_checks._modes import cyclic_bearing
from verifier_checks.fatigue._keys import CYCLE_COUNT, SERVICE_HOURS
from verifier_checks.fatigue._steps import history_shears

_MEMBERS = "Fatigue of the plates in shear, away from their holes, and where they run on at a side"


def _bolts_bear_a_history(joint: Joint, duty: Duty) -> bool:
    return not joint.friction_grip and history_shears(joint, duty)


def _shear_cycles(joint: Joint, bolt: Bolt, duty: Duty) -> Term:
    return bolt.shear_cycles | history_shears(joint, duty)


def _history_loosens(joint: Joint, fastener: Fastener, duty: Duty) -> bool:
    return fastener.kind == "bolt" and history_shears(joint, duty)


def may_have_check(id: str) -> bool:
    return id in ("finite-life", "own-curve")


@hookimpl
def register_fields() -> list[Field]:
    return [CYCLE_COUNT, SERVICE_HOURS]


@hookimpl
def register_modes() -> list[Mode]:
    return [
        Mode("fatigue", "Fatigue under a history, which [check.finite-life] judges by the textbook", key="repeats"),
        Mode("shear-fatigue", "Fatigue of the fasteners under a history", key="repeats", occurs=_bolts_bear_a_history),
        Mode("plate-fatigue", "Fatigue of the plates under a history", key="repeats", occurs=history_shears),
        *(Mode("member-fatigue", _MEMBERS, method=code, occurs=_shear_cycles) for code in ("en1993", "aisc360")),
        Mode("self-loosening", "Self-loosening under cyclic shear", occurs=_history_loosens),
        Mode("fatigue", "Fatigue under a counted cycle", key="cycle_count", occurs=lambda load: load.cyclic),
        Mode("shear-fatigue", "Fatigue of the fasteners under counted shear", key="cycle_count", occurs=cyclic_bearing),
        Mode("plate-fatigue", "Fatigue of the plates under counted shear", key="cycle_count", occurs=cyclic_bearing),
    ]

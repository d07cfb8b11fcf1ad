"""What the guideline leaves out, and those of its keys that weaken a joint under a method that does not read them."""

from collections.abc import Callable

from verifier import Bolt, Duty, Field, Joint, Load, Mode, Term
from verifier_checks.fatigue._steps import history_shears, varying
from verifier_checks.vdi2230 import _keys as keys

_METHOD = "vdi2230"


def _stated(key: Field) -> Callable[[Joint], bool]:
    """A company's field of the same name and another meaning does not count."""
    return lambda joint: joint.field(key).known


def _above_zero(joint: Joint, key: Field) -> bool:
    value = joint.field(key)
    return value.known and bool(value > 0)


def _pried(joint: Joint, bolt: Bolt) -> Term:
    return bolt.pulled & _above_zero(joint, keys.LOAD_ECCENTRICITY)


def _scatter_lost(key: Field) -> Callable[[Joint], Term]:
    """A torque has a scatter by default, and a preload has none."""

    def occurs(joint: Joint) -> Term:
        allowed_for = joint.scatter_stated | joint.stated("torque").known
        return joint.preloaded & ~allowed_for & joint.field(key).known

    return occurs


def _embedding_lost(joint: Joint) -> Term:
    return joint.preloaded & (_above_zero(joint, keys.EMBEDDING) and not joint.stated("relaxation").known)


def _friction_lost(joint: Joint) -> bool:
    """The default nut factor of 0.20, with its scatter of 30%, covers friction from about 0.11 to 0.22."""
    friction = joint.field(keys.THREAD_FRICTION)
    by_default = joint.stated("torque").known and not joint.stated("nut_factor").known
    return by_default and friction.known and not 0.11 <= float(friction) <= 0.22


def _weaker_thread(joint: Joint, bolt: Bolt, duty: Duty) -> Term:
    in_a_history = False
    if duty.is_history.any():
        forces = duty.steps(lambda bolt: [bolt.axial_force, bolt.tension])
        in_a_history = bool(varying(duty, forces)[duty.is_history].any())
    return (bolt.tension_cycles | in_a_history) & joint.field(keys.ENDURANCE_AMPLITUDE).known


def _sheared(load: Load) -> Term:
    return load.sheared


def _slip_unjudged(joint: Joint, duty: Duty) -> bool:
    """It is the check of fatigue that stops a history's alternating shear, and a joint can declare that one away."""
    declared = joint.stated("checked_elsewhere")
    if not declared.known or "fatigue" not in declared.value.casefold().split(", "):
        return False
    return bool(joint.friction_grip) and history_shears(joint, duty)


OWN_MODES = [
    Mode("slip", "Slip under a history, with a safety of 1.8", method=_METHOD, key="repeats", occurs=_slip_unjudged),
    Mode("net-section", "The strength of the clamped parts in their plane", method=_METHOD, occurs=_sheared),
    Mode("reduced-shank", "A waisted bolt", key=keys.WAIST_DIAMETER.name, occurs=_stated(keys.WAIST_DIAMETER)),
    Mode("hollow-bolt", "A hollow bolt", key=keys.BORE_DIAMETER.name, occurs=_stated(keys.BORE_DIAMETER)),
    Mode("prying", "Prying by an eccentric load", key=keys.LOAD_ECCENTRICITY.name, occurs=_pried),
    Mode(
        "leakage",
        "A clamp load that must remain",
        key=keys.RESIDUAL_CLAMP.name,
        occurs=lambda joint: _above_zero(joint, keys.RESIDUAL_CLAMP),
    ),
    *(
        Mode("preload-scatter", "Scatter, with no preload_scatter", key=key.name, occurs=_scatter_lost(key))
        for key in (keys.TIGHTENING_FACTOR, keys.TIGHTENING)
    ),
    Mode("preload-scatter", "Friction, with no nut_factor", key=keys.THREAD_FRICTION.name, occurs=_friction_lost),
    Mode("embedding", "Embedding, with no relaxation", key=keys.EMBEDDING.name, occurs=_embedding_lost),
    Mode("fatigue", "A thread's own endurance limit", key=keys.ENDURANCE_AMPLITUDE.name, occurs=_weaker_thread),
]

"""The checks of this method."""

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

"""The checks of this method."""

from verifier_checks.vdi2230.assembly import assembly
from verifier_checks.vdi2230.engagement import engagement
from verifier_checks.vdi2230.fatigue import fatigue
from verifier_checks.vdi2230.scope import scope
from verifier_checks.vdi2230.shear import shear
from verifier_checks.vdi2230.slip import slip
from verifier_checks.vdi2230.surface_pressure import surface_pressure
from verifier_checks.vdi2230.working_stress import working_stress

__all__ = ["assembly", "engagement", "fatigue", "scope", "shear", "slip", "surface_pressure", "working_stress"]

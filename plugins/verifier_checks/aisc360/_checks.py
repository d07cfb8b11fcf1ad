"""The checks of this method."""

from verifier_checks.aisc360.bearing import bearing
from verifier_checks.aisc360.block_shear import block_shear
from verifier_checks.aisc360.bolt_shear import bolt_shear
from verifier_checks.aisc360.bolt_tension import bolt_tension
from verifier_checks.aisc360.buckling import buckling
from verifier_checks.aisc360.fatigue import fatigue
from verifier_checks.aisc360.net_section import net_section
from verifier_checks.aisc360.plate_bending import plate_bending
from verifier_checks.aisc360.prying import prying
from verifier_checks.aisc360.scope import scope
from verifier_checks.aisc360.slip import slip
from verifier_checks.aisc360.spacing import spacing
from verifier_checks.aisc360.tear_out import tear_out

__all__ = [
    "bearing",
    "block_shear",
    "bolt_shear",
    "bolt_tension",
    "buckling",
    "fatigue",
    "net_section",
    "plate_bending",
    "prying",
    "scope",
    "slip",
    "spacing",
    "tear_out",
]

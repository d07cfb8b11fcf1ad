"""The checks of this method."""

from verifier_checks.en1993.bearing import bearing
from verifier_checks.en1993.block_tearing import block_tearing
from verifier_checks.en1993.bolt_shear import bolt_shear
from verifier_checks.en1993.bolt_tension import bolt_tension
from verifier_checks.en1993.buckling import buckling
from verifier_checks.en1993.fatigue import fatigue
from verifier_checks.en1993.net_section import net_section
from verifier_checks.en1993.plate_bending import plate_bending
from verifier_checks.en1993.plate_shear import plate_shear
from verifier_checks.en1993.punching import punching
from verifier_checks.en1993.scope import scope
from verifier_checks.en1993.shear_tension import shear_tension
from verifier_checks.en1993.slip import slip
from verifier_checks.en1993.spacing import spacing
from verifier_checks.en1993.t_stub import t_stub

__all__ = [
    "bearing",
    "block_tearing",
    "bolt_shear",
    "bolt_tension",
    "buckling",
    "fatigue",
    "net_section",
    "plate_bending",
    "plate_shear",
    "punching",
    "scope",
    "shear_tension",
    "slip",
    "spacing",
    "t_stub",
]

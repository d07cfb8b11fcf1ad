"""The checks of this method."""

from verifier_checks.shigley.bearing import bearing, bolt_bearing
from verifier_checks.shigley.block_shear import block_shear
from verifier_checks.shigley.bolt_length import bolt_length
from verifier_checks.shigley.bolt_shear import bolt_shear
from verifier_checks.shigley.bolt_spacing import bolt_spacing
from verifier_checks.shigley.combined import combined
from verifier_checks.shigley.edge_distance import edge_distance
from verifier_checks.shigley.edge_tear_out import edge_tear_out
from verifier_checks.shigley.fatigue import fatigue
from verifier_checks.shigley.lap_bending import bolt_bending, lap_bending
from verifier_checks.shigley.net_section import net_section
from verifier_checks.shigley.overload import overload
from verifier_checks.shigley.plate_bending import plate_bending
from verifier_checks.shigley.preload_limit import preload_limit
from verifier_checks.shigley.proof import proof
from verifier_checks.shigley.scope import scope
from verifier_checks.shigley.separation import separation
from verifier_checks.shigley.shear_fatigue import plate_fatigue, shear_fatigue
from verifier_checks.shigley.slip import slip
from verifier_checks.shigley.spacer_bending import spacer_bending
from verifier_checks.shigley.thread_stress import thread_bearing, thread_root
from verifier_checks.shigley.thread_stripping import thread_stripping

__all__ = [
    "bearing",
    "block_shear",
    "bolt_bearing",
    "bolt_bending",
    "bolt_length",
    "bolt_shear",
    "bolt_spacing",
    "combined",
    "edge_distance",
    "edge_tear_out",
    "fatigue",
    "lap_bending",
    "net_section",
    "overload",
    "plate_bending",
    "plate_fatigue",
    "preload_limit",
    "proof",
    "scope",
    "separation",
    "shear_fatigue",
    "slip",
    "spacer_bending",
    "thread_bearing",
    "thread_root",
    "thread_stripping",
]

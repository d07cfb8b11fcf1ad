"""The checks of this method."""

from verifier_checks.fatigue.finite_life import finite_life
from verifier_checks.fatigue.own_curve import own_curve

__all__ = ["finite_life", "own_curve"]

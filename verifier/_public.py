"""The names of the package `verifier`, which imports them when the first is used."""

from verifier._api import load, verify
from verifier._arrays import add_loads
from verifier._engine.project import Project
from verifier._errors import InputError
from verifier._model.fields import Field
from verifier._plugins.check import Check, Margin, NotApplicable, Requirement, Sum, check, skip_unless
from verifier._plugins.conditions import needs_bolt, needs_shear, needs_tension, outside
from verifier._plugins.hooks import hookimpl
from verifier._plugins.modes import Mode
from verifier._report.formats import write
from verifier._results.diagram import Diagram
from verifier._results.report import JointReport, Report, Result
from verifier._terms.functions import (
    acos,
    asin,
    atan,
    cos,
    ever,
    exp,
    greatest,
    incomplete,
    least,
    log,
    log10,
    maximum,
    minimum,
    pi,
    quantity,
    sin,
    solved,
    sqrt,
    tan,
    where,
)
from verifier._terms.terms import Incomplete, Term
from verifier._version import __version__
from verifier._views.cut import Cut
from verifier._views.direction import Block, Direction
from verifier._views.duty import Duty
from verifier._views.fastener import Fastener
from verifier._views.grade import Grade
from verifier._views.joint import Joint
from verifier._views.layer import Layer
from verifier._views.loads import Bolt, Load
from verifier._views.plate import Plate
from verifier._views.whitmore import WhitmoreSection

__all__ = [
    "Block", "Bolt", "Check", "Cut", "Diagram", "Direction", "Duty", "Fastener", "Field", "Grade", "Incomplete",
    "InputError", "Joint", "JointReport", "Layer", "Load", "Margin", "Mode", "NotApplicable", "Plate", "Project",
    "Report", "Requirement", "Result", "Sum", "Term", "WhitmoreSection", "__version__", "acos", "add_loads", "asin",
    "atan", "check", "cos", "ever", "exp", "greatest", "hookimpl", "incomplete", "least", "load", "log", "log10",
    "maximum", "minimum", "needs_bolt", "needs_shear", "needs_tension", "outside", "pi", "quantity", "sin",
    "skip_unless", "solved", "sqrt", "tan", "verify", "where", "write",
]  # fmt: skip

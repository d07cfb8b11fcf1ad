"""What a ruleset works out for a joint before its checks run: which overrides apply, and how far strengths fall."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from attrs import evolve

from verifier._errors import BadValueError
from verifier._mechanics.assembly import Assembly
from verifier._model.joint import JointSpec
from verifier._model.materials import Material
from verifier._plugins.check import Check, NotApplicable, Outcome
from verifier._rulesets.formula import compile_formula
from verifier._rulesets.formula_names import JOINT_VIEWS, Definitions, Names, Views
from verifier._terms.freezing import Freezer
from verifier._terms.functions import given, missing, step
from verifier._terms.internal import dimension, gaps_of, raw
from verifier._terms.terms import ROUNDING, Incomplete, Term
from verifier._terms.units import NUMBER, TEMPERATURE
from verifier._views.fastener import Fastener
from verifier._views.fields import Fields
from verifier._views.grade import Grade
from verifier._views.identity import material_of
from verifier._views.joint import Joint
from verifier._views.layer import Layer

CHECK_ID = "ruleset.conditions"


def views_of(joint: JointSpec, fields: Fields, method_preloads: bool = False) -> Views:
    assembly = Assembly(joint, method_preloads)
    return {"joint": Joint(assembly, fields), "fastener": Fastener(assembly), "grade": Grade(assembly, fields)}


class Condition:
    """The `when` of an override."""

    def __init__(self, text: str, definitions: Definitions) -> None:
        self.text = text
        remedy = "cannot choose an override, which holds for the whole joint. Use a name or a field of the joint."
        self.names = Names(definitions, JOINT_VIEWS, remedy)
        self._formula = compile_formula(text, self.names, condition=True)

    def answer(self, views: Views) -> bool | str:
        """Whether it holds, or else a sentence that says why that is not known."""
        lead = f"It is not known whether the override for {self.text} applies."
        answers = set()
        for reading, remark in self.names.readings(views):
            with np.errstate(all="ignore"):
                holds = self._formula(reading)
            if not holds.known:
                return " ".join([lead, *(gap.reason for gap in gaps_of(holds))])
            answers |= set(np.ravel(raw(holds)).tolist())
            if len(answers) > 1 and remark:
                return f"{lead} {remark} Use the catalogue's entry, or have the override name this one."
            if len(answers) > 1:
                return f"{lead} It holds for only some of the fasteners. Give them one size, or use a tag."
        return bool(answers.pop())


class Derating:
    """One formula of `[derating]`. Its `subject` is `grade` or `plate`."""

    def __init__(self, subject: str, text: str, definitions: Definitions, origin: str) -> None:
        self.subject = subject
        self.origin = origin
        views = JOINT_VIEWS | {"plate": Layer} if subject == "plate" else JOINT_VIEWS
        remedy = f"cannot be used here: the {subject} has one derating, for all loads. Use a field of the joint."
        self.names = Names(definitions, views, remedy)
        self._formula = compile_formula(text, self.names, condition=False)
        if dimension(self.names.tried[self._formula]) != NUMBER:
            raise BadValueError("this must be a plain number from 0 to 1. Remove its unit.")

    def factor(self, views: Views) -> Term:
        """The least over the fasteners, and over all that the materials may be taken for."""
        about = _about(self.subject, views[self.subject])
        with np.errstate(all="ignore"):
            terms = [self._formula(reading) for reading, _ in self.names.readings(views)]
        if reasons := dict.fromkeys(gap.reason for term in terms for gap in gaps_of(term)):
            return missing(NUMBER, *about, " ".join(["The ruleset's derating is not known.", *reasons]))
        for value in (value for term in terms for value in np.ravel(raw(term))):
            if not 0 <= value <= 1 + ROUNDING:
                reason = f"The ruleset's derating is {value:g} here, and must be from 0 to 1. Have it corrected."
                return missing(NUMBER, *about, reason)
        least = min(terms, key=lambda term: raw(term).min())
        frozen = Freezer(0, int(raw(least).argmin()), {})(least)
        return step(frozen, *about, f"derating of {self.origin}")

    def _goes_by_heat(self, views: Views) -> bool:
        """Whether it reads a temperature that the joint's `temperature_rise` does not belie."""
        rise = raw(views["joint"].temperature_rise)
        values = (read(views) for (view, _), read in self.names.read.items() if view in ("joint", "plate"))
        return any(dimension(value) == TEMPERATURE and raw(value) >= rise * (1 - ROUNDING) for value in values)

    def applied(self, material: Material, views: Views) -> Material:
        return evolve(material, derating=self.factor(views), derated_for_heat=self._goes_by_heat(views))


def derated(joint: JointSpec, deratings: Mapping[str, Derating], fields: Fields) -> JointSpec:
    """The joint with a derating on each of its materials, so that no strength can be read without it."""
    views = views_of(joint, fields)

    def applied(subject: str, material: Material, view: object) -> Material:
        if subject in deratings:
            return deratings[subject].applied(material, {**views, subject: view})
        return evolve(material, derating=given(1.0, NUMBER, *_about(subject, view), "the ruleset has none"))

    layers = [
        evolve(layer, material=layer.material and applied("plate", layer.material, view))
        for layer, view in zip(joint.layers, views["joint"].layers, strict=True)
    ]
    return evolve(joint, grade=applied("grade", joint.grade, views["grade"]), layers=tuple(layers))


def _about(subject: str, view: Any) -> tuple[str, str]:
    if subject == "plate":
        return "k_T,p", f"Derating of {view.name}"
    return "k_T", "Derating of the fastener"


def _is_outdated(material: Material | None, derating: Derating, views: Views) -> bool:
    """A search for a size changes the joint after its derating has been worked out."""
    if material is None:
        return False
    in_use = math.inf if material.derating is None else raw(material.derating)
    return bool(raw(derating.factor(views)) < in_use * (1 - ROUNDING))


def conditions_check(conditions: Sequence[Condition], deratings: Mapping[str, Derating]) -> Check:
    """Asks the same of the joint as its checks see it, so that the keys count as read and defaults are printed."""

    def judge(**views: Any) -> Outcome:
        answers = {condition.text: condition.answer(views) for condition in conditions}
        doubts = [answer for answer in answers.values() if isinstance(answer, str)]
        subjects = [("grade", views["grade"]), *(("plate", layer) for layer in views["joint"].layers)]
        outdated = [
            _is_outdated(material_of(view), deratings[subject], views | {subject: view})
            for subject, view in subjects
            if subject in deratings
        ]
        if any(outdated):
            doubts.append("The derating is greater than in the joint as it is stated. State this one, and check it.")
        if doubts:
            raise Incomplete(" ".join(doubts))
        applying = "; ".join(text for text, answer in answers.items() if answer)
        raise NotApplicable(f"Overrides apply for {applying}." if applying else "No condition of an override holds.")

    return Check(
        id=CHECK_ID,
        title="Conditions of the ruleset",
        reference="",
        mode=CHECK_ID,
        doc="The joint states what the ruleset's overrides and its derating depend on.",
        required=1.0,
        opt_in=True,
        detailing=True,
        function=judge,
        arguments=tuple(JOINT_VIEWS),
    )

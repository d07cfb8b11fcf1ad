"""Turns what the engine found in one joint into the report's data."""

from collections.abc import Mapping
from functools import lru_cache

from verifier._engine.drawing import drawn_load, geometry_of
from verifier._engine.stated import inputs_of
from verifier._engine.tally import Tally
from verifier._model.joint import JointSpec
from verifier._results.holders import Deferred
from verifier._results.report import JointReport, NotChecked, Result
from verifier._rulesets.ruleset import Plan, Ruleset
from verifier._terms.expression import Expressions, Step
from verifier._terms.terms import Term
from verifier._terms.units import AREA, FORCE, LENGTH, MOMENT, NUMBER, STIFFNESS

_DIMENSIONS = {
    "tensile_area": AREA,
    "torque": MOMENT,
    **dict.fromkeys(("grip", "bolt_length"), LENGTH),
    **dict.fromkeys(("bolt_stiffness", "member_stiffness"), STIFFNESS),
    **dict.fromkeys(("preload", "preload_min", "preload_max", "bolt_shear", "bolt_tension"), FORCE),
}
"""Of the values that come without a term."""


def result_of(tally: Tally, ruleset: Ruleset, expressions: Expressions) -> Result:
    """The results of one joint share their `expressions`, so that a step that several use is one object."""
    check = tally.task.check
    facts, draft = tally.conclude()
    detailing = check.detailing
    working = None
    if draft is not None:
        required = facts.get("required")
        is_rule = not required or check.id in ruleset.rules
        if is_rule and not detailing:
            detailing = facts.get("load") is None or not draft.rests_on_a_load()
        about = "Required factor" if draft.why == tally.plan.why else f"Required factor for {check.id}"
        working = draft.plain(expressions, _required(required, about, draft.why) if required else None)
    return Result(
        check=check.id,
        title=check.title,
        mode=check.mode,
        part=tally.part,
        detailing=detailing,
        waivable=bool(tally.task.get("waivable", True)),
        working=working,
        **facts,
    )


@lru_cache(maxsize=1024)
def _required(factor: float, about: str, why: str) -> Step:
    return Step("", (), float(factor), NUMBER, "n_req", about, "given", why)


def joint_report(
    joint: JointSpec,
    ruleset: Ruleset,
    plan: Plan,
    *,
    results: tuple[Result, ...],
    values: Mapping[str, float],
    value_terms: Mapping[str, Term],
    expressions: Expressions,
    assumptions: tuple[str, ...],
    message: str,
    unjudged_loads: str,
    not_checked: tuple[NotChecked, ...],
    unused: tuple[str, ...],
    working: bool,
) -> JointReport:
    """`value_terms` holds the frozen term of each of the `values` that a method reported itself."""
    steps = {
        name: expressions.step(term, name.replace("_", " "), name.replace("_", " ").capitalize())
        for name, term in value_terms.items()
        if name in values
    }
    dimensions = {name: _DIMENSIONS.get(name, NUMBER) for name in values}
    dimensions |= {name: step.dimension for name, step in steps.items()}
    return JointReport(
        id=joint.id,
        results=results,
        values=values,
        value_dimensions=dimensions,
        value_steps=steps if working else {},
        assumptions=assumptions,
        message=message,
        not_checked=not_checked,
        unused=unused,
        unjudged_loads=unjudged_loads,
        switched_off=plan.switched_off,
        units=joint.units,
        inputs=Deferred(inputs_of, joint, ruleset.fields),
        geometry=Deferred(geometry_of, joint),
        drawn_load=Deferred(drawn_load, joint, results, plan.preloads),
    )

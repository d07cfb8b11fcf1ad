"""From what the checks found in a joint to its report: results, scope, stops, assumptions and values."""

from collections.abc import Iterator

import numpy as np
from attrs import evolve
from numpy.typing import NDArray

from verifier._engine.batches import Group, batch_index, batch_of, batch_rows, judged_rows
from verifier._engine.duty import COUNT_KEY, HISTORY_KEY, misplaced
from verifier._engine.evaluation import Evaluation
from verifier._engine.reporting import joint_report, result_of
from verifier._engine.run import CheckRun
from verifier._engine.scope import Verdicts, key_text, unread_keys
from verifier._engine.values import joint_values
from verifier._errors import listing, shown
from verifier._mechanics.assembly import Assembly
from verifier._mechanics.reading import Key
from verifier._mechanics.tightening import is_preloaded
from verifier._model.joint import JointSpec
from verifier._model.loads import CYCLE_COUNT, LEVELS, Indices, Loads
from verifier._results.report import JointReport, Result, decides
from verifier._rulesets.ruleset import ConfiguredCheck, Plan, Ruleset
from verifier._terms.expression import Expressions
from verifier._terms.terms import Term
from verifier._views.arguments import CheckArguments

_ByRun = dict[CheckRun, list[Result]]


def concluded(evaluation: Evaluation) -> JointReport:
    joint = evaluation.joint
    expressions = Expressions()
    by_run = {
        run: [result_of(tally, evaluation.ruleset, expressions) for tally in run.tallies.values()]
        for run in evaluation.runs
    }
    results = tuple(result for results in by_run.values() for result in results)
    applying = _applying(evaluation, by_run)
    judged = judged_rows(joint.loads, applying)
    unjudged_loads = _names_left_out(joint.loads, judged)
    unjudged_keys, unread = _unread(evaluation, by_run)
    not_checked, stops = _scope_of(evaluation, by_run, unjudged_keys)
    stops += _overloads(evaluation, by_run)
    _note_choices(evaluation.assembly, evaluation.plan, unjudged_loads)
    values, value_terms, assumptions = _values(evaluation, applying)
    return joint_report(
        joint,
        evaluation.ruleset,
        evaluation.plan,
        results=results,
        values=values,
        value_terms=value_terms,
        expressions=expressions,
        assumptions=assumptions,
        message=" ".join([*joint.doubts, *stops, _why_unjudged(joint.loads, judged, results)]).strip(),
        unjudged_loads=unjudged_loads,
        not_checked=not_checked,
        unused=tuple(key_text(key, joint) for key in unread),
        working=evaluation.working,
    )


def _unread(evaluation: Evaluation, by_run: _ByRun) -> tuple[list[Key], list[Key]]:
    """The keys that no deciding number rests on, and those that nothing read at all."""
    log = evaluation.assembly.log
    commented = []
    for run, results in by_run.items():
        for reads in evaluation.side_reads.get(run.task.check.id, ()):
            if any(decides(result) and result.factor is not None for result in results):
                log.restore(reads)
            elif any(reads):
                commented.append(reads)
    unjudged = unread_keys(evaluation.joint, log)
    if not commented:
        return unjudged, unjudged
    for reads in commented:
        log.restore(reads)
    return unjudged, unread_keys(evaluation.joint, log)


def _scope_of(evaluation: Evaluation, by_run: _ByRun, unread: list[Key]) -> Verdicts:
    loads = evaluation.joint.loads
    results = [result for results in by_run.values() for result in results]
    for run, own in by_run.items():
        results += [evolve(result, mode=mode) for mode in run.task.check.covers for result in own]
    open_modes = [mode for run in evaluation.runs for tally in run.tallies.values() for mode in tally.found.open_modes]
    duties = [group for group in evaluation.groups if group.duty]
    counts_are_ours = bool(duties) or COUNT_KEY in unread
    keys = [key for key in unread if key != COUNT_KEY]
    if loads.histories:
        keys.append(HISTORY_KEY)
    if counts_are_ours and CYCLE_COUNT in loads.fields:  # One check's reading it does not answer for every mode.
        keys.append(COUNT_KEY)
    not_checked, stops = evaluation.scope.close(results, open_modes, keys, evaluation.all_batches)
    if loads.histories or CYCLE_COUNT in loads.fields:
        stops += misplaced(loads, judged_rows(loads, duties), counts_are_ours)
    return Verdicts(not_checked, stops)


def _overloads(evaluation: Evaluation, by_run: _ByRun) -> Iterator[str]:
    """The checks on factored loads leave a static service load aside, unless it is too much even as it is."""
    loads = evaluation.joint.loads
    for group, runs in evaluation.groups.items():
        if group.level != "factored" or group.duty or not (loads.levels == LEVELS.index("factored")).any():
            continue
        aside = np.flatnonzero(~judged_rows(loads, [group]))
        sound = [run.task for run in runs if all(result.status != "fail" for result in by_run[run])]
        for result in _failures(evaluation.joint, evaluation.ruleset, evaluation.plan, sound, group, aside)[:1]:
            yield (
                f"The service load {shown(result.load)} fails {result.check} even without load factors. "
                "Add its factored combination."
            )


def _applying(evaluation: Evaluation, by_run: _ByRun) -> list[Group]:
    """The groups in which some check bears on the verdict."""
    return [group for group, runs in evaluation.groups.items() if any(decides(r) for run in runs for r in by_run[run])]


def _values(evaluation: Evaluation, applying: list[Group]) -> tuple[dict[str, float], dict[str, Term], tuple[str, ...]]:
    """The joint's values, the terms of the methods' own, and all assumptions."""
    assumptions = tuple(evaluation.assembly.assumptions)
    values, terms = joint_values(evaluation.assembly, ((run.task.check.id, run.values) for run in evaluation.runs))
    if is_preloaded(evaluation.joint):  # The torque and the extremes of preload in `values` rest on defaults too.
        assumptions = tuple(evaluation.assembly.assumptions)
    for name, peak in _largest([evaluation.peaks[group] for group in applying or evaluation.groups]).items():
        values.setdefault(name, peak)
    return values, terms, assumptions


def _failures(
    joint: JointSpec, ruleset: Ruleset, plan: Plan, tasks: list[ConfiguredCheck], group: Group, rows: Indices
) -> list[Result]:
    """The failures of strength under some loads, from a run that leaves no assumption behind."""
    if not len(rows):
        return []
    assembly = Assembly(joint, plan.preloads)
    runs = [CheckRun(task, plan, working=False) for task in tasks if not task.check.detailing]
    for part in batch_rows(rows, joint.pattern.count):
        batch = batch_of(assembly, part, group)
        arguments = CheckArguments(batch, ruleset.fields)
        for run in runs:
            run.judge(arguments, batch_index(batch, len(part)))
    results = (result_of(tally, ruleset, Expressions()) for run in runs for tally in run.tallies.values())
    return [result for result in results if result.status == "fail" and result.load and result.factor is not None]


def _names_left_out(loads: Loads, judged: NDArray[np.bool_]) -> str:
    if not judged.any():
        return ""
    return listing((loads.names[row] for row in np.flatnonzero(~judged).tolist()), 20)


def _largest(peaks: list[dict[str, float]]) -> dict[str, float]:
    """Over the loads that were judged. A force that is not known under one of them is left out."""
    names = dict.fromkeys(name for group in peaks for name in group)
    largest = {name: float(np.max([group[name] for group in peaks if name in group])) for name in names}
    return {name: peak for name, peak in largest.items() if np.isfinite(peak)}


def _note_choices(assembly: Assembly, plan: Plan, unjudged_loads: str) -> None:
    joint = assembly.joint
    if joint.layers and joint.loads.shearing.any():
        for bolt in assembly.clamps:  # Plate geometry uses the holes as bare numbers, which prints no assumption.
            _ = bolt.hole_diameter
    if unjudged_loads:
        assembly.assume(f"Left aside, as no check that applies here judges loads of their level: {unjudged_loads}.")
    if joint.friction is not None and joint.shear_transfer != "friction":
        assembly.assume('Shear is carried by bearing, so slip is not checked. Add shear_transfer = "friction" for it.')
    if joint.design_factor is not None and joint.design_factor < plan.design_factor:
        assembly.assume(f"The design factor is {plan.design_factor:g}: the {plan.why}.")


def _why_unjudged(loads: Loads, judged: NDArray[np.bool_], results: tuple[Result, ...]) -> str:
    if not len(loads):
        return "The joint has no load. Add one."
    if not judged.any() or not any(map(decides, results)):
        return "No check applies to these loads, so nothing was evaluated."
    if not loads.acting[judged].any():
        return "Every load that this ruleset judges is zero. Give the real loads."
    return ""

"""Runs the checks of a ruleset on one joint."""

from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from verifier._engine.batches import Piece, is_large, pieces_of
from verifier._engine.conclusion import concluded
from verifier._engine.evaluation import Evaluation, PieceFindings
from verifier._model.joint import JointSpec
from verifier._results.report import JointReport
from verifier._rulesets.ruleset import Ruleset

JudgePieces = Callable[[JointSpec, Ruleset, Sequence[Piece], bool], Iterable[PieceFindings]]
"""Has the pieces of a large joint judged, here or by workers, and gives their findings in the same order."""


def in_turn(joint: JointSpec, ruleset: Ruleset, pieces: Sequence[Piece], working: bool) -> Iterator[PieceFindings]:
    """Each piece starts afresh, so that its findings are the same wherever it is judged."""
    for piece in pieces:
        with np.errstate(all="ignore"):
            evaluation = Evaluation(joint, ruleset, working)
            evaluation.judge(piece)
            findings = evaluation.findings(piece.group)
        yield findings


def evaluate(
    joint: JointSpec,
    ruleset: Ruleset,
    working: bool = True,
    judge_pieces: JudgePieces = in_turn,
    frozen: bool = True,
) -> JointReport:
    """Without `working`, only the verdict and the numbers are wanted, as in a search for capacity or size.

    A working that is not `frozen` holds on to its batch of loads until it is read, and saves the work if it never is.
    """
    with np.errstate(all="ignore"):
        evaluation = Evaluation(joint, ruleset, working)
        pieces = {group: pieces_of(joint, group, evaluation.groups) for group in evaluation.groups}
        findings = None
        if is_large(joint):
            findings = iter(judge_pieces(joint, ruleset, [one for own in pieces.values() for one in own], working))
        for group, own in pieces.items():
            for piece in own:
                if findings is None:
                    evaluation.judge(piece)
                else:
                    evaluation.take(group, next(findings))
            evaluation.finish(group, own)
        if frozen:
            for run in evaluation.runs:
                run.freeze()
        return concluded(evaluation)

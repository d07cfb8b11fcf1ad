"""A job for each joint of a project, and how much work that is."""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeVar

from verifier._engine.batches import Piece
from verifier._engine.engine import JudgePieces, in_turn
from verifier._engine.evaluation import PieceFindings
from verifier._engine.project import Project
from verifier._errors import Fault, InputError, Place
from verifier._model.joint import JointSpec
from verifier._rulesets.ruleset import Ruleset

if TYPE_CHECKING:
    from concurrent.futures import Executor

Answer_co = TypeVar("Answer_co", covariant=True)
Answer = TypeVar("Answer")
Progress = Callable[[float], None]
"""Is told how much more `effort` is done."""

CELLS_OF_AN_EFFORT = 35_000
"""So many loads × fasteners take as long as a joint does before its loads matter."""


class Job(Protocol[Answer_co]):
    """It must pickle, and so must its answer."""

    def __call__(self, joint: JointSpec, ruleset: Ruleset, *, judge_pieces: JudgePieces) -> Answer_co: ...


class Workers(NamedTuple):
    """An executor, and how many tasks it can run at once. `watch` is called during a wait, and raises to end it.

    Nobody asked for workers that are `optional`, so a run whose plugins do not suit them goes without.
    """

    executor: "Executor"
    size: int
    watch: Callable[[], None] = lambda: None
    optional: bool = False


class UnfitWorkerError(InputError):
    """A worker might not judge as this process does."""

    def __init__(self, message: str) -> None:
        super().__init__([Fault(Place(), message)])


def effort(joint: JointSpec) -> float:
    """In joints with few loads."""
    return 1 + len(joint.loads) * joint.pattern.count / CELLS_OF_AN_EFFORT


def total_effort(project: Project) -> float:
    return sum(map(effort, project._contents.joints))


def each_joint(project: Project, job: Job[Answer], workers: Workers | None, progress: Progress) -> list[Answer]:
    """The job's answers, in the order of the joints."""
    if workers is not None:
        from verifier._workers.sharing import Sharing

        try:
            return Sharing(project, workers, progress).each_joint(job)
        except UnfitWorkerError:
            if not workers.optional:
                raise
    return [done_here(job, joint, project._ruleset, in_turn, progress) for joint in project._contents.joints]


def done_here(
    job: Job[Answer], joint: JointSpec, ruleset: Ruleset, judge_pieces: JudgePieces, progress: Progress
) -> Answer:
    """The first pass over the pieces of a large joint counts as its progress."""
    left = effort(joint)

    def counted(joint: JointSpec, ruleset: Ruleset, pieces: Sequence[Piece], working: bool) -> Iterator[PieceFindings]:
        nonlocal left
        for findings in judge_pieces(joint, ruleset, pieces, working):
            share = min(effort(joint) / len(pieces), left)
            left -= share
            progress(share)
            yield findings

    answer = job(joint, ruleset, judge_pieces=counted)
    progress(left)
    return answer

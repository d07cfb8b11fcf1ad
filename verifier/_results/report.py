"""What a run found. Numbers are in N, mm, MPa and N·mm."""

import datetime
import math
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import Literal, Protocol

from attrs import field, frozen

from verifier._errors import refusal
from verifier._model.joint import Waiver
from verifier._results.basis import FileUsed, PluginUsed, RulesetUsed
from verifier._results.forces import Forces
from verifier._results.geometry import DrawnLoad, Geometry
from verifier._results.holders import Deferred, Live
from verifier._results.inputs import Inputs
from verifier._results.remedy import Remedy
from verifier._results.working import Working
from verifier._terms.expression import Step
from verifier._terms.units import BASE, NUMBER, Dimension, Units

Status = Literal["pass", "fail", "not_applicable", "incomplete", "error", "waived", "advisory"]
Verdict = Literal["pass", "fail", "incomplete"]
EXIT_CODES: dict[Verdict, int] = {"pass": 0, "fail": 1, "incomplete": 3}
_SEVERITY = {"fail": 0, "error": 1, "incomplete": 2, "waived": 3, "advisory": 4, "pass": 5, "not_applicable": 6}


@frozen(kw_only=True)
class Result:
    """One check of one part: the worst over all loads and fasteners. `bolt` counts from 1.

    It has a `title`, and each key of a result in the JSON. `dimension` is that of `demand` and `capacity`, and
    `working` is a `Working`, or None where nothing was evaluated. `unjudged` says that some load or fastener could
    not be evaluated, besides the one that fails. `waivable` says whether the ruleset allows a waiver, and `waiver` is
    the one in force, as in `WaiverUse`. `traceback` is that of a check that raised. `advisory` marks a check that is
    only advice: a miss then has the status `advisory`, and leaves the verdict alone. `detailing` marks a rule of
    practice, as against a strength: a check that says so, or a ruleset's or yes/no rule with no load behind it.
    """

    check: str
    title: str
    mode: str
    part: str | None
    status: Status
    reference: str
    message: str = ""
    load: str | None = None
    location: str | None = None
    """The location that the load belongs to, where one detail serves several."""
    bolt: int | None = None
    demand: float | None = None
    capacity: float | None = None
    factor: float | None = None
    required: float | None = None
    dimension: Dimension = field(default=NUMBER, repr=False)
    working: Working | None = field(default=None, eq=False, repr=False)
    advisory: bool = field(default=False, repr=False)
    detailing: bool = field(default=False, repr=False)
    unjudged: bool = field(default=False, repr=False)
    waivable: bool = field(default=False, repr=False)
    waiver: Waiver | None = field(default=None, repr=False)
    traceback: str = field(default="", eq=False, repr=False)

    @property
    def unit(self) -> str:
        """The unit of `demand` and `capacity`."""
        return BASE.of(self.dimension).name

    @property
    def utilisation(self) -> float | None:
        """`required / factor`; None where there is no factor, or no capacity left."""
        return self.required / self.factor if self.factor and self.required else None


def decides(result: Result) -> bool:
    """Whether a result bears on the verdict. Advice does only where its check is broken."""
    return result.status == "error" or not (result.advisory or result.status == "not_applicable")


def rounded_factor(factor: float) -> float:
    """Down to two places, so that a failure never shows as enough."""
    return math.floor(factor * 100 + 1e-9) / 100


def titled_name(result: Result) -> str:
    """Such as `Edge distance (lug) [edge-distance]`. A rule with no title has only its id."""
    part = f" ({result.part})" if result.part else ""
    if result.title == result.check:
        return result.check + part
    return f"{result.title}{part} [{result.check}]"


def rank(result: Result) -> tuple[int, float]:
    """A sort key that puts the worst result first."""
    usage = result.utilisation
    return _SEVERITY[result.status], -(usage or (math.inf if result.status == "fail" else 0.0))


def precedence(result: Result) -> tuple[int, bool, float]:
    """A sort key like `rank`, which within each status puts strength before detailing."""
    severity, usage = rank(result)
    return severity, result.detailing, usage


def worst_verdict(verdicts: Iterable[Verdict]) -> Verdict:
    distinct = set(verdicts)
    if "fail" in distinct:
        return "fail"
    return "pass" if distinct == {"pass"} else "incomplete"


@frozen
class NotChecked:
    """A failure mode that could occur in one joint and was not judged: its `name`, and the `reason`.

    `elsewhere` marks one that the joint declares in `checked_elsewhere`.
    """

    name: str
    reason: str
    elsewhere: bool = False


@frozen(kw_only=True)
class JointReport:
    """All `results` of one joint. `message` says why it is incomplete where no single result does.

    It has an `id`, a `verdict`, its `assumptions`, and the ids of the checks that are `switched_off` for it.
    `governing` is its worst result. `leading`, which the reports show, puts strength before detailing.
    `remedy` is a failing joint's `Remedy`, or None where none was sought.
    `not_checked` has a `NotChecked` for each mode that was not judged. `unused` names what the joint states and no
    running check read, and `unjudged_loads` is a text that names the loads of a level that no check judged.

    `values` are as in the JSON. `value_dimensions` has the dimension of each, and `value_steps` the `Step` of each
    that a method worked out itself. A dimension holds the powers of `length`, `force` and `temperature`. `units` are
    those of the joint's input: `units.show(value, dimension)` is a text in them, and `units.of(dimension)` is a unit
    with a `name` and a `size` in N, mm and MPa.

    `inputs` are its `Inputs`. The drawings need its `geometry`, a `Geometry`, and its `drawn_load`, a `DrawnLoad` or
    None.
    """

    id: str
    results: tuple[Result, ...]
    values: Mapping[str, float]
    assumptions: tuple[str, ...]
    message: str = ""
    not_checked: tuple[NotChecked, ...] = ()
    unused: tuple[str, ...] = ()
    unjudged_loads: str = field(default="", repr=False)
    switched_off: tuple[str, ...] = field(repr=False)
    value_dimensions: Mapping[str, Dimension] = field(repr=False)
    value_steps: Mapping[str, Step] = field(eq=False, repr=False)
    units: Units = field(eq=False, repr=False)
    _inputs: Deferred[Inputs] = field(eq=False, repr=False)
    _geometry: Deferred[Geometry] = field(eq=False, repr=False)
    _drawn_load: Deferred[DrawnLoad | None] = field(eq=False, repr=False)
    _remedy: Deferred[Remedy] | None = field(default=None, eq=False, repr=False)

    @property
    def inputs(self) -> Inputs:
        return self._inputs.get()

    @property
    def geometry(self) -> Geometry:
        return self._geometry.get()

    @property
    def drawn_load(self) -> DrawnLoad | None:
        return self._drawn_load.get()

    @property
    def remedy(self) -> Remedy | None:
        return self._remedy.get() if self._remedy else None

    @cached_property
    def verdict(self) -> Verdict:
        statuses = {result.status for result in self.results}
        if "fail" in statuses:
            return "fail"
        evaluated = any(result.status in ("pass", "waived") and not result.advisory for result in self.results)
        return "incomplete" if self.message or statuses & {"incomplete", "error"} or not evaluated else "pass"

    @cached_property
    def governing(self) -> Result | None:
        """The worst result that bears on the verdict, or None if no check applies."""
        return min(filter(decides, self.results), key=rank, default=None)

    @cached_property
    def leading(self) -> Result | None:
        """The result that reports lead with: as `governing`, but a detailing rule that passes comes last."""
        return min(filter(decides, self.results), key=precedence, default=None)

    def result(self, check: str, part: str | None = None) -> Result:
        """The worst result of a check, for one part or for any."""
        found = [r for r in self.results if r.check == check and part in (None, r.part)]
        if not found:
            raise KeyError(f'joint "{self.id}" has no result for "{check}"' + (f', part "{part}"' if part else ""))
        return min(found, key=rank)


@frozen
class WaiverUse:
    """What became of a `waiver`: its `state`, and the `detail` in a sentence.

    The state is `in force`, `expired`, `outgrown`, `refused` or `unused`. The waiver has the attributes `joint`,
    `check`, `part`, `reason`, `approved_by`, `expires` and `max_utilisation`.
    """

    waiver: Waiver
    state: Literal["in force", "expired", "outgrown", "refused", "unused"]
    detail: str


@frozen(kw_only=True)
class Finding:
    """A claim of an audited sheet that does not agree with our result.

    `label` is the outcome in words, such as `TOO HIGH`. `verdict` is what the claim alone makes of the audit.
    `claimed` and `found` are texts in the claim's own terms: a factor, a utilisation or a margin. It names its
    `joint`, `check` and `cell`, and has a `message`.
    """

    joint: str
    check: str
    label: str
    verdict: Verdict
    claimed: str
    found: str
    cell: str
    message: str


@frozen(kw_only=True)
class AuditSummary:
    """What an audit found: its `verdict`, and a `summary` in a sentence.

    `claims` counts all that were compared, and `findings` has each `Finding`, the worst first.
    """

    verdict: Verdict
    summary: str
    claims: int
    findings: tuple[Finding, ...] = ()


@frozen(kw_only=True)
class WriterOptions:
    """What the command line asked of every writer: `all_working`, and the `paper`, which is `a4`, `letter` or None.

    `fingerprint` is that of the run's record, or empty if none is written.
    """

    fingerprint: str = ""
    all_working: bool = False
    paper: Literal["a4", "letter"] | None = None


class Run(Protocol):
    """What only the process that made a report can do."""

    def forces(self, id: str) -> Iterator[Forces]: ...


@frozen(kw_only=True)
class Report:
    """The outcome of a run: its `joints`, `verdict` and `notes`. `date` is the day on which waivers were judged.

    `project` is the joint file's project table. `rules` is the `RulesetUsed`, `plugins` has each `PluginUsed`,
    `files` each `FileUsed`, and `waivers` each `WaiverUse`. `audit` is an `AuditSummary`, which can fail where every
    joint passes, or None. `options` are the `WriterOptions`.

    `forces(id)` gives one joint's `Forces` under every load, a batch at a time, by running its checks again. A report
    that has been pickled cannot do that, and raises `InputError`.
    """

    joints: tuple[JointReport, ...]
    date: datetime.date
    notes: tuple[str, ...] = ()
    project: Mapping[str, str] = field(eq=False, repr=False)
    rules: RulesetUsed = field(eq=False, repr=False)
    plugins: tuple[PluginUsed, ...] = field(eq=False, repr=False)
    files: tuple[FileUsed, ...] = field(eq=False, repr=False)
    waivers: tuple[WaiverUse, ...] = field(default=(), repr=False)
    audit: AuditSummary | None = None
    options: WriterOptions = field(factory=WriterOptions, eq=False, repr=False)
    _run: Live[Run] = field(eq=False, repr=False)

    @property
    def ruleset(self) -> str:
        """The name of the ruleset."""
        return self.rules.name

    @property
    def verdict(self) -> Verdict:
        verdicts = [joint.verdict for joint in self.joints]
        if self.audit:
            verdicts.append(self.audit.verdict)
        return worst_verdict(verdicts)

    @property
    def exit_code(self) -> int:
        """0 if every joint passes, 1 if a check fails, else 3."""
        return EXIT_CODES[self.verdict]

    def joint(self, id: str) -> JointReport:
        for joint in self.joints:
            if joint.id == id:
                return joint
        raise KeyError(f'there is no joint "{id}"')

    def forces(self, id: str) -> Iterator[Forces]:
        """Every fastener's forces and factors. They would not fit in memory, so they are worked out anew."""
        if self._run.value is None:
            raise refusal("", "a pickled report cannot give each fastener's forces. Verify the project again for them.")
        return self._run.value.forces(id)

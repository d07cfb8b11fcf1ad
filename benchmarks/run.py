"""Measures speed and memory as ratios within one run: `python benchmarks/run.py [NAME...]`.

Each time is the least of a few tries. It needs the extra `bench`.
"""

import contextlib
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from pathlib import Path
from typing import Any

import psutil
import tomli_w
import workloads

import verifier

Row = tuple[str, str]
"""The work, and what was measured."""

HERE = Path(__file__).resolve().parent
PEER_CSV = """
import csv, sys
from bolt_pattern_elastic_method import AppliedLoad, Bolt, BoltPatternAnalysis
bolts = [Bolt(x, y) for x, y in {points}]
rows = csv.reader(open("loads.csv")); next(rows)
print(max(r.F_shear for row in rows for r in BoltPatternAnalysis(bolts, [AppliedLoad(*map(float, row[2:]))]).solve()))
"""


def seconds(work: Callable[[], object], clock: Callable[[], float] = time.perf_counter) -> float:
    start = clock()
    work()
    return clock() - start


def side_by_side(
    *works: Callable[[], object], tries: int = 3, clock: Callable[[], float] = time.perf_counter
) -> list[float]:
    """They take turns, so that a slow spell of the machine falls on all."""
    rounds = [[seconds(work, clock) for work in works] for _ in range(tries)]
    return [min(times) for times in zip(*rounds, strict=True)]


def gigabytes(*arguments: str) -> str:
    """The peaks of Python's process and of each of its workers, added up. Shared libraries count in each."""
    peaks: dict[int, int] = {}
    with psutil.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL) as run:
        while run.poll() is None:
            with contextlib.suppress(psutil.NoSuchProcess):
                for process in (run, *run.children(recursive=True)):
                    peaks[process.pid] = max(peaks.get(process.pid, 0), process.memory_info().rss)
            time.sleep(0.01)
    assert run.returncode == 0
    return f"{sum(peaks.values()) / 1e9:.2f} GB"


def python(*arguments: str) -> Callable[[], object]:
    return lambda: subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)


def check(*arguments: str) -> Callable[[], object]:
    """The whole process. It must exit with 0, so that no joint was cut short."""
    return python("-m", "verifier", "check", *arguments)


def in_memory(
    loads: int, fasteners: int = 12, ruleset: str = "shigley", executor: Executor | None = None, **keys: Any
) -> Callable[[], object]:
    project = verifier.load(workloads.document(workloads.joint(fasteners, **keys)), ruleset=ruleset)
    columns = dict(zip(workloads.COMPONENTS, workloads.loads(loads).T, strict=True))
    level = "service" if ruleset == "shigley" else "factored"

    def work() -> None:
        report = verifier.verify(verifier.add_loads(project, "joint", level=level, **columns), executor=executor)
        assert report.verdict != "incomplete"

    return work


def faster(ours: float, theirs: float) -> str:
    return f"{theirs / ours:,.1f}× as fast ({ours:.2f} s, {theirs:.2f} s)"


def share(ours: float, base: float) -> str:
    return f"{ours / base:.2f}× the time ({ours:.2f} s, {base:.2f} s)"


def memory_loads() -> Iterator[Row]:
    from bolt_pattern_elastic_method import AppliedLoad, Bolt, BoltPatternAnalysis

    bolts, table = [Bolt(x, y) for x, y in workloads.points()], workloads.loads(100_000).tolist()

    def peer() -> None:
        for row in table:
            BoltPatternAnalysis(bolts, [AppliedLoad(*row)]).solve()

    with ProcessPoolExecutor() as pool:
        alone, shared, theirs = side_by_side(in_memory(100_000), in_memory(100_000, executor=pool), peer, tries=5)
    yield (
        "12 bolts × 100,000 loads in memory, against bolt-pattern-elastic-method's forces alone",
        faster(alone, theirs),
    )
    yield "The same, on a pool of processes that is already running", faster(shared, theirs)


def csv_loads() -> Iterator[Row]:
    Path("joint.toml").write_text(tomli_w.dumps(workloads.document(workloads.joint())))
    workloads.write_csv(Path("loads.csv"), 300_000)
    peer = python("-c", PEER_CSV.format(points=workloads.points()))
    ours, theirs = side_by_side(check("joint.toml", "--loads", "loads.csv"), peer)
    yield "300,000 loads, CSV to workbook, against that peer reading the CSV", faster(ours, theirs)


def centre() -> Iterator[Row]:
    from ezbolt import BoltGroup

    def peer(fx: float, fy: float, mz: float) -> float:
        group = BoltGroup()
        group.add_bolts(0, 0, 3 * workloads.PITCH / 25.4, 2 * workloads.PITCH / 25.4, 4, 3)
        with contextlib.redirect_stdout(None):
            return seconds(lambda: group.solve(fx / 4448.2, fy / 4448.2, mz / 112_985, verbose=False))

    # The median, because the peer spends seconds on each load that it fails to solve.
    each = statistics.median(peer(fx, fy, mz) for fx, fy, *_, mz in workloads.loads(2000)[:21])
    keys = {"fastener": "3/4-10", "grade": "A325", "distribution": "instantaneous-centre", "preload": None}
    [ours] = side_by_side(in_memory(2000, ruleset="aisc360-22-lrfd", checked_elsewhere=["prying", "buckling"], **keys))
    yield "Instantaneous centre, 12 bolts × 2,000 loads, against ezbolt", faster(ours, each * 2000)


def plant() -> Iterator[Row]:
    workloads.write_plant(Path("plant.xlsx"), 1000, 100)
    workloads.write_plant(Path("unit.xlsx"), 100, 100)
    import openpyxl

    def opening() -> None:
        openpyxl.load_workbook("plant.xlsx")

    alone, tenth = check("plant.xlsx", "--jobs", "1"), check("unit.xlsx", "--jobs", "1")
    ours, base, alone_time, tenth_time = side_by_side(check("plant.xlsx"), opening, alone, tenth)
    yield "1,000 joints × 100 loads, workbook to workbook, against `openpyxl.load_workbook`", share(ours, base)
    yield "The same, against `--jobs 1`", share(ours, alone_time)
    yield "Ten times the joints (1,000 against 100), with `--jobs 1`", share(alone_time, tenth_time)


def start() -> Iterator[Row]:
    load = dict(zip(workloads.COMPONENTS, workloads.loads(1)[0].tolist(), strict=True))
    Path("one.toml").write_text(tomli_w.dumps(workloads.document(workloads.joint(load=[load]))))
    ours, base = side_by_side(check("one.toml"), python("-c", "import numpy"), tries=15)
    yield "One joint, TOML to workbook, against `import numpy`", share(ours, base)


def scaling() -> Iterator[Row]:
    usual, loads, fasteners = side_by_side(in_memory(100_000), in_memory(1_000_000), in_memory(100_000, 120))
    yield "Ten times the loads (1,000,000 against 100,000)", share(loads, usual)
    yield "Ten times the fasteners (120 against 12)", share(fasteners, usual)


def under_history(steps: int) -> Callable[[], object]:
    """A run with the fatigue check of EN 1993-1-9 and no other."""
    Path("fatigue.toml").write_text('[check."en1993.fatigue"]')
    project = verifier.load(workloads.document(workloads.joint(preload_scatter=0.2)), ruleset="fatigue.toml")
    project = verifier.add_loads(project, "joint", level="service", repeats=100, **workloads.history(steps))

    def work() -> None:
        assert verifier.verify(project).joints[0].values["damage"] > 0

    return work


def fatigue() -> Iterator[Row]:
    import rainflow

    loads, points = workloads.history(1_000_000), workloads.points()
    about_y, about_x = (sum(point[axis] ** 2 for point in points) for axis in (0, 1))
    series = [loads["fz"] / len(points) + loads["mx"] * y / about_x - loads["my"] * x / about_y for x, y in points]

    def peer() -> None:
        for forces in series:
            list(rainflow.extract_cycles(forces.tolist()))

    ours, theirs, tenth = side_by_side(under_history(1_000_000), peer, under_history(100_000), clock=time.process_time)
    yield "Fatigue of 12 bolts × 1,000,000 steps, against `rainflow` on the raw series alone", share(ours, theirs)
    yield "Ten times the steps (1,000,000 against 100,000)", share(ours, tenth)


def memory() -> Iterator[Row]:
    command = ("-m", "verifier", "check")
    workloads.write_plant(Path("site.xlsx"), 10_000, 10)
    peak = gigabytes(*command, "site.xlsx", "-o", "site.compliance.xlsx")
    size = Path("site.compliance.xlsx").stat().st_size / 1e6
    yield "10,000 joints × 10 loads, workbook to workbook", f"{peak}, and a workbook of {size:.1f} MB"
    Path("joint.toml").write_text(tomli_w.dumps(workloads.document(workloads.joint())))
    workloads.write_csv(Path("million.csv"), 1_000_000)
    yield "12 bolts × 1,000,000 loads, CSV to workbook", gigabytes(*command, "joint.toml", "--loads", "million.csv")
    code = f"import sys; sys.path.insert(0, {str(HERE)!r}); import run; run.under_history(1_000_000)()"
    yield "Fatigue of 12 bolts × 1,000,000 steps", gigabytes("-c", code)


BENCHMARKS = (memory_loads, csv_loads, centre, plant, start, scaling, fatigue, memory)


def main(names: list[str]) -> None:
    known = {benchmark.__name__: benchmark for benchmark in BENCHMARKS}
    if unknown := set(names) - set(known):
        sys.exit(f"There is no benchmark {', '.join(unknown)}. Use any of: {', '.join(known)}.")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed program starts from compiled files.
    print("| Work | Measured |\n|---|---|")
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name in names or known:
            for work, measured in known[name]():
                print(f"| {work} | {measured} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])

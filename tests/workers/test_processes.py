"""The command's own workers: when they start, and that they never outlive it or fake a pass."""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

import verifier
from joints import document, link
from plants import content, traced_processes, write_traced
from support import EXAMPLES, cli
from verifier._engine import batches
from verifier._workers import choice

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")


def test_a_small_run_starts_no_worker():
    assert cli("check", *write_traced()).code == 0
    assert traced_processes() == {os.getpid()}


@pytest.mark.parametrize(("options", "here"), [((), False), (("--jobs", 1), True)])
def test_a_large_run_uses_the_cores_unless_told_not_to(options, here, monkeypatch):
    monkeypatch.setattr(choice, "MIN_EFFORT_OF_A_WORKER", 2)
    monkeypatch.setattr(choice, "cores", lambda: 2)
    assert cli("check", *write_traced(), *options).code == 0
    assert (os.getpid() in traced_processes()) == here
    assert 1 <= len(traced_processes()) <= 2


@pytest.mark.parametrize(
    ("most_loads", "plugins", "kind"),
    [(400, [], ProcessPoolExecutor), (399, [], ThreadPoolExecutor), (399, ["tracer.py"], None)],
)
def test_a_joint_whose_loads_are_too_many_to_copy_gets_threads(most_loads, plugins, kind, monkeypatch):
    monkeypatch.setattr(batches, "BATCH_CELLS", 8)
    monkeypatch.setattr(choice, "MIN_EFFORT_OF_A_WORKER", 0.1)
    monkeypatch.setattr(choice, "MAX_LOADS_IN_WORKERS", most_loads)
    monkeypatch.setattr(choice, "cores", lambda: 2)
    write_traced()
    project = verifier.add_loads(verifier.load(document(link()), plugins=plugins), "j", fx=[1e3] * 200)
    with choice.workers_for(project, None, None) as workers:
        assert isinstance(workers.executor, kind) if kind else workers is None


def test_a_containers_quota_limits_the_cores(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda process: range(64), raising=False)
    monkeypatch.setattr(choice, "_CONTAINER_QUOTA", Path("cpu.max"))
    for quota, cores in (("250000 100000", 3), ("max 100000", 64)):
        Path("cpu.max").write_text(quota)
        assert choice.cores() == cores


def test_every_file_and_the_screen_are_the_same_with_workers():
    files = {"-o": "r.xlsx", "--json": "r.json", "--html": "r.html", "--junit": "r.xml", "--record": "record.json"}
    command = ["check", *write_traced(), *(word for pair in files.items() for word in pair), "-v"]
    outputs = []
    for jobs in (1, 3):
        ran = cli(*command, "--jobs", jobs)
        outputs.append([ran.code, ran.out, *(content(Path(name)) for name in files.values())])
    assert outputs[0] == outputs[1]
    assert len(traced_processes()) > 1
    assert cli("verify", "record.json", "--plugin", "tracer.py").code == 0


@pytest.mark.parametrize(
    "command",
    [
        ("capacity", EXAMPLES / "failing.toml"),
        ("size", EXAMPLES / "failing.toml"),
        ("audit", EXAMPLES / "audit" / "register.xlsx", "--mapping", EXAMPLES / "audit" / "mapping.toml"),
    ],
    ids=lambda command: command[0],
)
def test_the_other_commands_answer_the_same(command):
    alone, shared = (
        (*cli(*command, "--json", "out.json", "--jobs", jobs)[:2], content(Path("out.json"))) for jobs in (1, 2)
    )
    assert alone == shared
    assert alone[0] != 2


@pytest.mark.parametrize("options", [("--jobs", 0), ("--jobs", 2, "--cluster", "tcp://127.0.0.1:1")])
def test_a_wrong_option_is_refused(options):
    ran = cli("check", *write_traced(1), *options)
    assert (ran.code, "--jobs" in ran.err) == (2, True)


def started(*arguments):
    command = [sys.executable, "-m", "verifier", "check", *arguments, "--jobs", "2"]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, start_new_session=True)


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_what_a_plugin_prints_in_a_worker_stays_out_of_the_json():
    out, err = started(*write_traced(), "--json", "-").communicate()
    assert out.startswith("{")
    assert ("from the plugin" in out, "from the plugin" in err) == (False, True)


def test_a_worker_that_dies_is_no_pass_and_leaves_no_green_report():
    assert cli("check", *write_traced(), "--junit", "r.xml").code == 0
    Path("joints.compliance.xlsx").unlink()
    run = started(*write_traced(tags=["dies"]), "--junit", "r.xml")
    out, err = run.communicate()
    assert (run.returncode, out) == (2, "")
    assert "a worker died" in err
    assert "Traceback" not in err
    assert "<error" in Path("r.xml").read_text(encoding="utf-8")
    assert not Path("joints.compliance.xlsx").exists()


@posix_only
@pytest.mark.parametrize(
    ("send", "number", "code"),
    [("killpg", "SIGINT", 130), ("kill", "SIGTERM", 130), ("kill", "SIGKILL", -9)],
    ids=["Ctrl-C", "terminated", "killed"],
)
def test_no_worker_outlives_the_command(send, number, code):
    run = started(*write_traced(400, tags=["hangs"], at=0))  # More tasks than the workers' pipe holds.
    wait_until(Path("hanging").exists)
    children = psutil.Process(run.pid).children(recursive=True)
    assert len(children) >= 2
    getattr(os, send)(run.pid, getattr(signal, number))
    _, err = run.communicate(timeout=120)
    assert run.returncode == code
    assert "Traceback" not in err
    wait_until(lambda: all(map(is_gone, children)))
    assert not Path("joints.compliance.xlsx").exists()


@posix_only
def test_ctrl_c_while_the_workers_start():
    run = started(*write_traced(tags=["hangs"]))
    wait_until(lambda: len(psutil.Process(run.pid).children()) >= 2)
    os.killpg(run.pid, signal.SIGINT)
    _, err = run.communicate(timeout=120)
    assert (run.returncode, "Traceback" in err) == (130, False)

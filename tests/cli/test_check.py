import errno
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import verifier
from support import EXAMPLES, cli
from verifier._cli import COMMANDS
from verifier._report import formats
from verifier._report.screen import Screen
from verifier._report.terminal import show_report

GOOD, BAD = EXAMPLES / "conveyor.toml", EXAMPLES / "failing.toml"


def files():
    return sorted(path.name for path in Path().iterdir())


def test_the_main_job():
    ran = cli("check", GOOD)
    assert (ran.code, ran.err, files()) == (0, "", ["conveyor.compliance.xlsx"])
    for said in (
        "Conveyor CV-200, revision B",
        "shigley, version 1",
        "Switched off: Fastener bending [bolt-bending]",
    ):
        assert said in ran.out
    assert "PASS  12 joints: 12 pass" in ran.out


def test_a_failure_says_what_fails_and_what_is_missing():
    ran = cli("check", BAD, "--no-workbook", "--json", "out.json")
    assert (ran.code, files()) == (1, ["out.json"])
    assert re.search(
        r"FAIL Edge distance \(lug\) \[edge-distance\]: .* 0.875 in, needs 1.125", ran.out
    )  # 1.5 × 0.75 in
    assert "INCOMPLETE Proof load [proof], Overload [overload], Separation [separation]: No preload is" in ran.out
    assert [joint["verdict"] for joint in json.loads(Path("out.json").read_text())["joints"]] == ["fail", "incomplete"]


def test_verbose_lists_every_result_and_assumption():
    out = cli("check", BAD, "--no-workbook", "-v").out
    assert "No load is cyclic." in out
    assert "Assumed: The hole for 3/4-10 UNC is 0.8125 in" in out


def test_several_files_make_one_report():
    ran = cli("check", GOOD, BAD, "--json", "-")
    assert (ran.code, len(ran.json["joints"]), files()) == (1, 14, ["conveyor.compliance.xlsx"])
    assert "duplicate id" in cli("check", GOOD, GOOD).err


def test_faults_of_all_files_come_together_and_nothing_is_written():
    Path("a.toml").write_text("[[joint]\n")
    Path("b.toml").write_text('[[joint]]\nid = "b"\nfastener = "M13"\ngrade = "8.8"\ncount = 1')
    ran = cli("check", "a.toml", "b.toml", "c.toml", "--json", "-")
    assert (ran.code, ran.out, files()) == (2, "", ["a.toml", "b.toml"])
    for said in ("a.toml: is not valid TOML", "line 1", 'b.toml: joint "b", fastener', "c.toml: there is no such file"):
        assert said in ran.err


@pytest.mark.parametrize(
    ("options", "says"),
    [
        (["--json", "in.toml"], "is an input"),
        (["--html", "./link.html"], "is an input"),
        (["-o", "nowhere/out.xlsx"], "folder does not exist"),
        (["-o", "out.xls"], "must end in .xlsx"),
        (["--json", "."], "not a file"),
        (["--json", "same", "--junit", "same"], "two outputs"),
        (["-o", "open.xlsx"], "open in Excel"),
        (["-o", "x.xlsx", "--no-workbook"], "Keep one"),
        (["--report", "pdf", "x.pdf"], "not a report format"),
        (["--frobnicate"], "No such option"),
    ],
)
def test_an_output_that_cannot_be_is_refused_before_anything_is_written(options, says):
    shutil.copy(GOOD, "in.toml")
    os.link("in.toml", "link.html")
    for name in ("open.xlsx", "~$open.xlsx"):
        Path(name).write_text("kept")
    before = files()
    ran = cli("check", "in.toml", *options)
    assert (ran.code, files()) == (2, before)
    assert says in ran.err
    assert Path("in.toml").read_bytes() == GOOD.read_bytes()


@pytest.mark.parametrize(
    ("error", "code", "says"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), 2, "No space left"),
        (PermissionError(), 2, "open in Excel"),
        (KeyboardInterrupt(), 130, "Interrupted"),
    ],
)
def test_a_write_that_breaks_off_leaves_the_earlier_report(error, code, says, monkeypatch):
    def half(report, path):
        path.write_text("half")
        raise error

    Path("out.xlsx").write_text("earlier")
    monkeypatch.setitem(formats._WRITERS, "xlsx", half)
    ran = cli("check", BAD, "-o", "out.xlsx")
    assert (ran.code, files(), Path("out.xlsx").read_text()) == (code, ["out.xlsx"], "earlier")
    assert says in ran.err


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")
@pytest.mark.parametrize(
    "harm",
    [
        "signal.signal(signal.SIGXFSZ, signal.SIG_IGN); resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))",
        "os.fsync = lambda file: os.kill(os.getpid(), signal.SIGTERM)",
        "os.fsync = lambda file: os.kill(os.getpid(), signal.SIGKILL)",
    ],
    ids=["full disk", "terminated", "killed"],
)
def test_a_full_disk_or_a_kill_leaves_no_partial_file(harm):
    Path("out.xlsx").write_text("earlier")
    code = f"import os, resource, signal; from verifier._cli import main; {harm}; main()"
    ran = subprocess.run(
        [sys.executable, "-B", "-c", code, "check", GOOD, "-o", "out.xlsx"], capture_output=True, text=True
    )
    assert ran.returncode not in (0, 1, 3)
    assert "Traceback" not in ran.stderr
    assert Path("out.xlsx").read_text() == "earlier"
    assert files() == ["out.xlsx"] or ("SIGKILL" in harm and sys.platform != "linux")


def test_users_text_cannot_steer_the_terminal():
    Path("j.toml").write_text(BAD.read_text().replace('id = "lug"', 'id = "[red]a\\u001b[2J"'))
    out = cli("check", "j.toml", "--no-workbook").out
    assert "[red]a?[2J" in out


def test_version_and_help():
    assert cli("--version").out == f"verifier {verifier.__version__}\n"
    assert [cli(command, "--help").code for command in COMMANDS] == [0] * len(COMMANDS)
    assert cli().code == 2


def test_every_check_explains_itself():
    for check in cli("checks", "--json", "-").json["checks"]:
        out = cli("explain", check["id"]).out
        assert check["reference"] in out
        assert "Formula" in out or check["mode"] == "scope", check["id"]
    assert "τ = V/(m·A_s)" in cli("explain", "bolt-shear").out
    assert 'Did you mean "bearing"' in cli("explain", "baring").err


@pytest.mark.parametrize(
    ("folder", "says"), [("full", "exists already"), ("9", "starts with a letter"), ("shigley", "taken")]
)
def test_new_plugin_refuses(folder, says):
    Path("full").mkdir()
    Path("full/mine.txt").write_text("kept")
    ran = cli("new-plugin", folder)
    assert (ran.code, files()) == (2, ["full"])
    assert says in ran.err


@pytest.mark.parametrize(
    "options", [["--json", "a.toml"], ["-o", "a.xlsx"], ["--html", "a.xlsx"], ["--forces", "a.csv"]]
)
def test_no_report_replaces_another_runs_input(options):
    shutil.copy(BAD, "a.toml")
    shutil.copy(GOOD.with_suffix(".xlsx"), "a.xlsx")
    Path("a.csv").write_text("Joint,Fx [kN]\n")
    before = Path(options[1]).read_bytes()
    ran = cli("check", *options, GOOD)
    assert (ran.code, Path(options[1]).read_bytes()) == (2, before)
    assert "looks like an input" in ran.err


def test_reports_replace_their_own_earlier_versions():
    assert [cli("check", BAD, "--forces", "f.csv", "--json", "r.json").code for _ in range(2)] == [1, 1]


def test_a_narrow_terminal_breaks_no_word(monkeypatch, capsys):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    for name, value in {"COLUMNS": "80", "TERM": "xterm", "NO_COLOR": "1"}.items():
        monkeypatch.setenv(name, value)
    show_report(Screen(), verifier.verify(verifier.load(GOOD, BAD)))
    out = re.sub(r"\x1b\[[\d;]*m", "", capsys.readouterr().out)
    assert max(map(len, out.splitlines())) <= 80
    assert re.search(r"^walkway-bracket +Bearing on the plate .* 82% +PASS$", out, re.MULTILINE)


def test_a_full_memory_is_named(monkeypatch):
    def exhausted(options):
        raise MemoryError

    monkeypatch.setattr("verifier._cli.check.project_of", exhausted)
    ran = cli("check", GOOD)
    assert ran.code == 2
    assert "the memory is full" in ran.err

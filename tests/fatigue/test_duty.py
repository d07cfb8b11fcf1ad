"""How a duty is read, that none passes in silence, and the commands that work with it."""

import json
from pathlib import Path

import pytest
import tomli_w

import verifier
from duties import EN, block, en_damage, hanger, pull, strap, with_history, with_table
from joints import AT, document, judge, ruleset, stud, without_none
from read.books import book
from support import cli
from verifier._read.sheets import load_rows
from verifier.testing import assert_result

RAMP = "Joint,Level,Fz [kN]\nj,service,0\nj,service,20\n"
RAMP_STRESS = 20e3 / AT


def test_a_table_of_means_and_ranges():
    text = "Joint,Level,Cycle count,Fz mean [kN],Fz range [N]\nj,service,1e5,0,30000\nj,service,0,50,100000\n"
    text += "j,service,2e5,30,20000\nj,service,7,5,0\n"
    joint = with_table(hanger(), text)
    assert joint.values["damage"] == pytest.approx(en_damage([(1e5, 15e3 / AT), (2e5, RAMP_STRESS)]), rel=1e-3)
    assert joint.verdict == "pass"


def test_a_column_of_cycles_is_the_count():
    text = "Joint,Level,Cycles,Cycles from,Fz [kN]\nj,service,5e8,zero,12\n"
    assert with_table(hanger(), text).values["damage"] == pytest.approx(en_damage([(5e8, 12e3 / AT)]), rel=1e-3)
    assert with_table(hanger(), text.replace("5e8", "-5")).verdict == "incomplete"


@pytest.mark.parametrize("header", ["Cycles", "No. of cycles", "Repeats"])
def test_a_workbooks_own_column_of_cycles_is_the_count(header):
    path = book(
        Joints=[["Id", "Fastener", "Grade", "Preload", "Count"], ["j", "M20", "8.8", "none", 1]],
        Loads=[["Joint", "Level", "Fz [kN]", "Cycles from", header], ["j", "service", 12, "zero", 5e8]],
    )
    joint = verifier.verify(verifier.load(path, ruleset=EN)).joints[0]
    assert joint.values["damage"] == pytest.approx(en_damage([(5e8, 12e3 / AT)]), rel=1e-3)


@pytest.mark.parametrize("empty", ["", ",,"])
def test_an_empty_row_is_refused_wherever_a_long_file_is_cut(monkeypatch, empty):
    monkeypatch.setattr(load_rows, "FIRST_PIECE", 60)
    monkeypatch.setattr(load_rows, "PIECE", 30)
    header, *rows = [*RAMP.splitlines(), *RAMP.splitlines()[1:] * 6]
    for row in range(1, len(rows)):
        with pytest.raises(verifier.InputError, match="the row above is empty"):
            with_table(hanger(), "\n".join([header, *rows[:row], empty, *rows[row:]]), repeats=5)


@pytest.mark.parametrize(
    ("header", "cells", "verdict"),
    [
        ("Occurrences", "5e8", "incomplete"),
        ("Design cycles", "5e8", "incomplete"),
        ("Cycles", "5 million", "incomplete"),
        ("Cycles,Cycle count", "5e8,10", "incomplete"),
        ("Cycles", "few", "pass"),
    ],
)
def test_a_column_that_may_count_cycles_is_a_doubt(header, cells, verdict):
    text = f"Joint,Level,{header},Cycles from,Fz [kN]\nj,service,{cells},zero,12\n"
    assert with_table(hanger(), text).verdict == verdict


@pytest.mark.parametrize(("count", "verdict"), [(10, "pass"), (1e9, "incomplete")])
def test_another_count_at_the_start_of_a_cycle_is_not_passed_over(count, verdict):
    start = {"name": "low", "level": "service", "fz": 1, "cycle_count": count}
    assert judge(hanger(start, block(10, start="low", fz=40)), ruleset=EN).verdict == verdict


def test_means_and_ranges_are_scaled_and_turned_like_any_load():
    Path("map.toml").write_text('[loads]\nsense = "reactions"')
    text = "Joint,Level,Cycle count,Scale,Fz mean [kN],Fz range [kN]\nj,service,1e5,2,-15,10\n"
    joint = with_table(hanger(), text, mapping="map.toml")
    assert joint.values["damage"] == pytest.approx(en_damage([(1e5, RAMP_STRESS)]), rel=1e-3)
    assert joint.values["bolt_tension"] == pytest.approx(40e3)


def test_histories_and_blocks_add_up_and_give_a_life():
    Path("a.csv").write_text(RAMP)
    Path("b.csv").write_text(RAMP.replace("20", "30"))
    tables = [{"file": "a.csv", "repeats": 1e5}, {"file": "b.csv", "repeats": 1e4}]
    data = document(hanger(block(1e5, fz=pull(50)), service_hours=1000), load_table=tables)
    joint = verifier.verify(verifier.load(data, ruleset=EN)).joints[0]
    damage = en_damage([(1e5, RAMP_STRESS), (1e4, 30e3 / AT), (1e5, 50)])
    assert [joint.values[name] for name in ("damage", "life_hours")] == pytest.approx([damage, 1000 / damage], rel=1e-3)
    assert '64% from "a"' in joint.result("en1993.fatigue").message
    assert with_table(hanger(), RAMP, repeats=10).values["life_repeats"] == pytest.approx(
        2e6 * (50 / RAMP_STRESS) ** 3, rel=1e-3
    )


def test_each_location_has_its_own_sum():
    text = "Joint,Level,Fz [kN]\n31,service,0\n32,service,30\n31,service,20\n32,service,40\n"
    joint = with_table(hanger(block(1e5, fz=pull(50)), locations=["31", "32"]), text, repeats=1e5)
    assert joint.values["damage"] == pytest.approx(en_damage([(1e5, RAMP_STRESS), (1e5, 50)]), rel=1e-3)
    assert joint.result("en1993.fatigue").location == "31"


def test_a_history_of_each_fasteners_own_forces():
    text = "Joint,Level,Name,Bolt,Fz [kN]\n" + "".join(
        f"j,service,t{step},{bolt},{force}\n" for step, bolt, force in ((1, 1, 0), (1, 2, 20), (2, 1, 5), (2, 2, 0))
    )
    joint = with_table(strap(), text, repeats=1e5)
    assert joint.values["damage"] == pytest.approx(en_damage([(1e5, RAMP_STRESS)]), rel=1e-3)
    assert joint.result("en1993.fatigue").bolt == 2


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Joint,Fz [kN]\nj,1\n", "only one step"),
        ("Joint,Level,Fz [kN]\nj,service,1\nj,factored,2\n", "one level"),
        ("Joint,Fz [kN],Cycles from\nj,1,zero\nj,2,\n", "table of their own"),
    ],
)
def test_what_is_no_history_is_refused(text, words):
    with pytest.raises(verifier.InputError, match=words):
        with_table(hanger(), text, repeats=5)


@pytest.mark.parametrize("second", [5, 6])
def test_a_history_that_is_named_twice_is_not_dropped(second):
    Path("a.csv").write_text(RAMP)
    with pytest.raises(verifier.InputError, match=r"twice|once"):
        verifier.load(document(hanger(), load_table=[{"file": "a.csv", "repeats": n} for n in (5, second)]))


@pytest.mark.parametrize("repeats", [0, -1, float("nan"), "5", True])
def test_repeats_must_be_a_positive_number(repeats):
    with pytest.raises(verifier.InputError, match="repeats"):
        with_history(hanger(), repeats, fz=[0, 1])


@pytest.mark.parametrize("rules", [EN, "shigley", "nasa-std-5020b"])
@pytest.mark.parametrize("level", ["factored", None])
def test_a_history_that_is_not_in_service_never_passes(rules, level):
    joint = hanger({"level": "service", "fz": 1}, preload=100)
    assert with_history(joint, 10, rules, level, fz=[0, 1]).verdict in ("incomplete", "fail")


def test_a_history_that_no_check_counts_is_incomplete():
    joint = stud({"fz": 1})
    stopped = with_history(joint, 1e6, "shigley", fz=[0, 5])
    assert (stopped.verdict, "[check.finite-life]" in stopped.message) == ("incomplete", True)
    assert with_history(joint | {"checked_elsewhere": ["fatigue"]}, 1e6, "shigley", fz=[0, 5]).verdict == "pass"
    rules = ruleset("[check.finite-life]")
    assert with_history(joint, 1e6, rules, fz=[0, 5]).verdict == "pass"
    sheared = with_history(joint, 1e6, rules, fx=[0, 1])
    assert (sheared.verdict, "shear-fatigue" in sheared.message) == ("incomplete", True)


@pytest.mark.parametrize("rules", [EN, "shigley"])
@pytest.mark.parametrize(
    ("keys", "words"), [({"cycles_from": None}, "has no cycle"), ({"level": "factored"}, "factored")]
)
def test_a_count_that_no_check_can_use_is_incomplete(rules, keys, words):
    joint = judge(hanger(block(None, fz=1), block(1e6, fz=1) | keys), ruleset=rules)
    assert (joint.verdict, words in joint.message) == ("incomplete", True)


def test_a_field_named_repeats_does_not_hide_a_history():
    rules = ruleset('[field.repeats]\nkind = "number"')
    assert with_history(stud({"fz": 1}, repeats=3), 1e6, rules, fz=[0, 5]).verdict == "incomplete"
    assert judge(stud({"fz": 1}, repeats=3), ruleset=rules).verdict == "pass"


def test_a_count_needs_some_check_of_fatigue():
    joint = stud(block(1e6, fz=5))
    assert judge(joint).verdict == "pass"
    assert judge(joint, ruleset=ruleset("[check.fatigue]\nenabled = false")).verdict == "incomplete"


def test_a_company_check_sees_the_steps_as_static_loads_and_keeps_a_setting_named_duty():
    @verifier.check("acme.pull", title="Pull", required=1, settings=[verifier.Field("duty", "force", default="9 kN")])
    def acme(bolt, load, duty):
        return verifier.Margin(capacity=duty, demand=bolt.tension, where=~load.cyclic)

    project = verifier.load(document(stud({"fz": 1})), plugins=[acme])
    joint = verifier.verify(verifier.add_loads(project, "j", fz=[0, 3000, 2000], repeats=5)).joints[0]
    assert_result(joint, "acme.pull", factor=3)


def write(repeats, name="joint.toml", steps=1, **tables):
    Path("a.csv").write_text(RAMP + "j,service,0\nj,service,1\n" * steps)
    joint = without_none(hanger())
    data = document(joint, ruleset=EN, load_table=[{"file": "a.csv", "repeats": repeats}], **tables)
    Path(name).write_text(tomli_w.dumps(data))
    return name


def test_capacity_is_the_factor_of_fatigue():
    joint = json.loads(cli("capacity", write(2e6), "--json", "-").out)["joints"][0]
    assert joint["values"]["load_scale"] == pytest.approx(50 / RAMP_STRESS, rel=1e-3)


def test_a_waiver_covers_a_failed_sum():
    waiver = {"joint": "j", "check": "en1993.fatigue", "reason": "Renewed yearly", "approved_by": "QA"}
    assert cli("check", write(2e6), "--no-workbook").code == 1
    assert (
        cli(
            "check", write(2e6, waiver=[waiver | {"expires": "2999-01-01", "max_utilisation": 1.7}]), "--no-workbook"
        ).code
        == 0
    )


def test_size_finds_the_bolt_that_lasts():
    # 20 kN over category 50 needs 400 mm²: M24 has 353, and the next preferred size, M30, has 561.
    assert "M30" in cli("size", write(2e6)).out


@pytest.mark.parametrize("steps", [1, 40])
def test_records_and_diff_cover_the_repeats(steps):
    for name, repeats in (("old.json", 1000), ("new.json", 2000)):
        assert cli("check", write(repeats, steps=steps), "--no-workbook", "--record", name).code == 0
    assert "repeats" in cli("diff", "old.json", "new.json").out
    assert cli("verify", "new.json").code == 0
    assert cli("verify", "old.json").code != 0

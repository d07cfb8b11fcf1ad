"""Suppliers' registers as they come: several values in a cell, forces per bolt, forms, headings and footers."""

from pathlib import Path

import pytest

import verifier
from read.books import HEAD, LID, book
from read.exports import write
from support import cli
from verifier._loader import Loader
from verifier._plugins.discovery import discover

REGISTERS = Path(__file__).parent / "registers"
SPLIT = """
[columns]
Steel = ["plate 1 material", "plate 2 material"]
[split]
Bolts = "{count}x {fastener} {grade}"
Layout = "{rows}x{columns} @ {row_spacing|column_spacing}"
Plies = "{plate 1 thickness}+{plate 2 thickness}"
"""
COMPOUND = ["ID", "Bolts", "Layout [mm]", "Steel", "Plies [mm]", "Fz [kN]"]
FORM = [["Cover: calculation"], ["Bolt size", "M12"], ["Property class", "8.8"], ["Number of bolts", 4, "pcs"]]
FORM += [["Preload", "Fi", 20, "kN", "Joint constant", 0.2]]
AS_FORM = 'layout = "form"\n[columns]\nPull = "fz"'


def joints(file, mapping):
    return verifier.load(file, mapping=write("m.toml", mapping))._contents.joints


def refusal(file, mapping):
    with pytest.raises(verifier.InputError) as error:
        joints(file, mapping)
    return str(error.value)


@pytest.mark.parametrize(("name", "count"), [("supplier-en", 40), ("supplier-de", 40), ("forms", 5)])
def test_a_register_is_audited_with_a_mapping_alone(name, count):
    """V-107 has 29.1 kN of tension and 69.3 kN of shear on each M16 8.8, which resists 60 kN of shear."""
    options = ["--mapping", REGISTERS / f"{name}.toml", "--ruleset", "en1993-1-8-2005", "--no-workbook", "--json", "-"]
    ran = cli("audit", REGISTERS / f"{name}.xlsx", *options)
    read = {joint["id"]: joint for joint in ran.json["joints"]}
    values = read["V-107"]["values"]
    assert (ran.code, len(read), read["V-107"]["verdict"]) == (1, count, "fail")
    assert (values["bolt_tension"], values["bolt_shear"]) == pytest.approx((29_100, 69_300))
    assert len(ran.json["audit"]["claims"]) == count


@pytest.mark.parametrize(("bolts", "layout"), [("6x M16 8.8", "2x3 @ 80"), ("6 × M16  8.8", "2 X 3@8 cm")])
def test_cells_are_split_and_shared(bolts, layout):
    rows = [COMPOUND, ["a", bolts, layout, "S355", "16 + 20,5", 10], [None] * 5 + [20]]
    merge = lambda workbook: [workbook.active.merge_cells(f"{c}2:{c}3") for c in "ABCDE"]  # noqa: E731
    [joint] = joints(book(merge, Sheet=rows), SPLIT)
    pattern = joint.pattern
    assert (joint.size.name, joint.grade.name, len(joint.loads)) == ("M16", "8.8", 2)
    assert (pattern.rows, pattern.columns, pattern.row_spacing, pattern.column_spacing) == (2, 3, 80, 80)
    assert [(layer.material.name, layer.thickness) for layer in joint.layers] == [("S355", 16), ("S355", 20.5)]


@pytest.mark.parametrize(
    ("bolts", "plies", "says"),
    [
        ("M16 8.8", "16+20", 'cell B2, Bolts: "M16 8.8" does not fit'),
        ("6x M16 8.8", "16+20+10", "cell E2, Plies [mm]"),
        ("4x M16 8.8", "16+20", "count is 4, but the pattern has 6"),
    ],
)
def test_a_cell_that_does_not_fit_is_one_fault_at_that_cell(bolts, plies, says):
    message = refusal(book(Sheet=[COMPOUND, ["a", bolts, "2x3 @ 80", "S355", plies, 10]]), SPLIT)
    assert (says in message, message.count("\n")) == (True, 0)


def test_headings_and_footers_are_passed_over_but_a_joint_with_no_data_is_not():
    rows = [[*HEAD, "Claimed FoS"], ["Boom"], ["J1", *LID[1:], 2], ["Lowest factor", *[None] * 5, 2], ["Signed: AB"]]
    assert [joint.id for joint in joints(book(Sheet=rows), "")] == ["J1"]
    assert "it is missing" in refusal(book(Sheet=[*rows, ["J2"]]), "")
    summed = book(Sheet=[[*HEAD, "Fz [kN]"], [*LID, 5], ["Summe", None, None, 4, None, None, 5]])
    assert 'ignore_rows = ["Summe"]' in refusal(summed, "")
    assert len(joints(summed, 'ignore_rows = ["sum*"]')) == 1


def test_a_form_is_named_by_its_sheet():
    cover = [["Name", "Pump house"], ["Revision", 3]]
    file = book(Cover=cover, A=[*FORM, ["Pull", 50, "kN"]], B=[*FORM, ["Pull", None, 9, "[kip]"]])
    read = {joint.id: (joint.preload.amount, joint.loads.components[0, 2]) for joint in joints(file, AS_FORM)}
    assert read == {"A": (20_000, 50_000), "B": pytest.approx((20_000, 9 * 4448.2216))}


@pytest.mark.parametrize(
    ("row", "says"),
    [
        (["Pull", "TBD", "kN"], 'sheet "A", cell B6, Pull'),
        (["Pull", 5, "tons"], "is a mass"),
        (["Pull", 50, "kN", 90], "cell D6: 90.0 has no label"),
        (["Sideways", 50, "kN"], 'cell A6: "Sideways" is not a known'),
        (["Bolt size", "M10"], "after A2"),
    ],
)
def test_a_fault_on_a_form_names_its_own_cell(row, says):
    assert says in refusal(book(A=[*FORM, row]), AS_FORM + '\n[units]\nforce = "kN"')


def test_a_heading_on_a_form_can_put_its_loads_in_doubt():
    [joint] = joints(book(A=[*FORM, ["LOADS PER BOLT"], ["Pull", 5, "kN"]]), AS_FORM)
    assert "per_fastener" in joint.doubts[0]


@pytest.mark.parametrize(
    ("header", "ours", "check"),
    [
        ("Claimed utilisation", None, "utilisation"),
        ("Claimed margin Separation [%]", None, "margin separation [%]"),
        ("UC [%]", "claimed utilisation bolt shear", "utilisation bolt shear [%]"),
        ("UC", "claimed margin [%]", "margin [%]"),
    ],
)
def test_a_claim_keeps_all_of_its_header_and_its_percent_sign(header, ours, check):
    def percent(workbook):
        workbook.active["G2"].number_format = "0%"

    mapping = write("m.toml", f'[columns]\nUC = "{ours}"' if ours else "")
    [claim] = Loader(discover(()), None, mapping).document(book(percent, Sheet=[[*HEAD, header], [*LID, 0.96]])).claims
    assert (claim.check, claim.raw) == (check, "96%")


@pytest.mark.parametrize(
    ("cell", "size", "length", "grade"),
    [
        ("4 x M16 x 60 8.8", "M16", 60, "8.8"),
        ("4x M16 10.9 HV", "M16", None, "10.9"),
        ("4x 1/2-13 UNC SAE 5", "1/2-13 UNC", None, "SAE 5"),
        ('4x 1 1/4" A325', "1 1/4-7 UNC", None, "A325"),
        ('4x 3/4" x 2 1/2" Gr 5', "3/4-10 UNC", 63.5, "SAE 5"),
    ],
)
def test_a_fastener_with_spaces_is_kept_whole(cell, size, length, grade):
    [joint] = joints(book(Sheet=[COMPOUND, ["a", cell, "2x2 @ 100", "S355", "16+20", 10]]), SPLIT)
    assert (joint.size.name, joint.bolt_length, joint.grade.name) == (size, pytest.approx(length), grade)


@pytest.mark.parametrize("row", [["Pull", "kN", 90], ["Pull", "Ft", "[kN]", 90], ["Pull", "N", 90_000]])
def test_on_a_form_a_unit_may_stand_before_the_value(row):
    [joint] = joints(book(J=[*FORM, row]), f'{AS_FORM}\n[units]\nforce = "N"')
    assert joint.loads.components[0, 2] == 90_000


@pytest.mark.parametrize(
    "row",
    [
        ["Shear: 90 kN"],
        ["Storm", "Fx = 90 kN"],
        ["Fx", 9, "kN", "(90 kN in a storm)"],
        ["Fx", "±", 90, "kN"],
        ["Fx", "∓", 90, "kN"],
    ],
)
def test_no_force_is_lost_in_the_text_of_a_form(row):
    assert f"{len(FORM) + 1}" in refusal(book(J=[*FORM, row]), AS_FORM).split("cell ")[1][:3]


def test_a_form_may_name_a_rating_in_its_title_and_other_texts_can_be_left_out():
    form = book(J=[["Lifting lug 50 kN"], *FORM, ["Pull", 5, "kN"], ["Tighten to 80 Nm"], ["Crane: 50 kN"]])
    assert len(joints(form, f'ignore = ["Crane: 50 kN"]\n{AS_FORM}')) == 1


@pytest.mark.parametrize("row", [["Pull", "per bolt", 5, "kN"], ["Pull", 5, "kN", "x 15"], ["Pull", 5, "kN", "each"]])
def test_a_word_beside_a_force_on_a_form_is_a_doubt(row):
    [joint] = joints(book(J=[*FORM, row]), AS_FORM)
    assert len(joint.doubts) == 1


@pytest.mark.parametrize(
    ("row", "text", "cell"),
    [
        (["Pull", "[kN]", 5, "N"], "[kN]", "B6"),
        (["Pull", 5, "N", "± 3"], "± 3", "D6"),
        (["Pull", "tonnes", 5], "tonnes", "B6"),
        (["Pull", "[t]", 5], "[t]", "B6"),
        (["Pull", 5, None, "kg"], "kg", "D6"),
    ],
)
def test_a_text_that_would_change_a_force_on_a_form_is_refused(row, text, cell):
    mapping = f'{AS_FORM}\n[units]\nforce = "N"'
    assert f'cell {cell}: "{text}" is not read, and may change' in refusal(book(J=[*FORM, row]), mapping)
    [joint] = joints(book(J=[*FORM, row]), f'ignore = ["{text}"]\n{mapping}')
    assert joint.loads.components[0, 2] == 5


def test_a_form_may_give_two_loads_in_a_row_with_symbols_like_units():
    [joint] = joints(book(J=[*FORM, ["Pull", "Tf", 5, "kN", "Fx", "N", 7, "kN"]]), AS_FORM)
    assert joint.loads.components[0, :3].tolist() == [7000, 0, 5000]


def test_what_is_said_of_many_forms_is_said_once():
    forms = book(**{f"J{number}": [*FORM, ["Job", 17]] for number in range(5)})
    notes = verifier.verify(verifier.load(forms, mapping=write("m.toml", AS_FORM))).notes
    assert [note for note in notes if "Job" in note] == [
        'in.xlsx: Sheets "J0", "J1", "J2", "J3", "J4": labels not used: "Job".'
    ]

"""Made-up inputs with known contents. A parser gives back just those, or refuses; it never gives others."""

import csv
import io
import itertools
import re
from unittest import mock

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import verifier
from joints import judge, link, ruleset
from read.books import book
from read.exports import loads_of, project, write
from verifier import InputError
from verifier._cells.grid import Broken
from verifier._cells.printed import reactions_as_csv
from verifier._read.sheets import load_rows
from verifier._read.sheets.compound import split_entry

BANNER = "   SUPPORT REACTIONS -UNIT KN   METE    STRUCTURE TYPE = SPACE"
HEADER = " JOINT  LOAD   FORCE-X   FORCE-Y   FORCE-Z     MOM-X     MOM-Y     MOM Z"
PAGE_BREAKS = [[], [""], ["\f STAAD SPACE    -- PAGE NO.   5", "* 2024", BANNER, HEADER], ["\f" + BANNER, HEADER]]


def figures(most):
    """Each number of digits is as likely as another."""
    return st.integers(1, most).flatmap(lambda digits: st.integers(10 ** (digits - 1), 10**digits - 1))


def hundredths(digits):
    return st.builds(lambda sign, size: sign * size / 100, st.sampled_from([1, -1, 0]), figures(digits + 2))


def printed_row(node, case, forces):
    """As Fortran prints it, with asterisks for what does not fit."""
    cells = [(f"{node}", 7), (f"{case}", 5), *((f"{force:.2f}", 10) for force in forces)]
    return "".join(text.rjust(width) if len(text) <= width else "*" * width for text, width in cells)


@given(
    st.lists(figures(6), min_size=1, max_size=2, unique=True),
    st.lists(figures(5), min_size=1, max_size=2, unique=True),
    st.tuples(hundredths(8), hundredths(7), *[hundredths(3)] * 4),
    st.sampled_from(PAGE_BREAKS),
)
@example([7, 8], [10001], (1.0,) * 6, [])
@example([7, 8], [1], (1234567.89, *[1.0] * 5), [])
@example([7], [1, 2], (-99999.99,) * 6, PAGE_BREAKS[3])
def test_a_printed_listing(nodes, cases, forces, page_break):
    lines = [BANNER, HEADER]
    expected = []
    for node in nodes:
        for case in cases:
            own = forces if expected else [1] * 6
            lines += [printed_row(node if case == cases[0] else "", case, own), *page_break]
            expected.append([node, case, *own])
    try:
        table = reactions_as_csv("\n".join(["", *lines]), "f.anl")
    except InputError:
        assert max(cases) > 9999 or any(len(f"{force:.2f}") > 9 for force in forces)
        return
    assert [list(map(float, row)) for row in csv.reader(io.StringIO(table)) if row and row[0].isdigit()] == expected


def test_a_printed_row_whose_first_numbers_touch_is_not_skipped():
    lines = [BANNER, HEADER, printed_row(7, 1, [1] * 6), printed_row("", 2, [1234567.89, *[1] * 5])]
    with pytest.raises(InputError, match="line 4 is not"):
        reactions_as_csv("\n".join(lines), "f.anl")


@settings(max_examples=200)
@given(
    st.lists(st.sampled_from(["5", "12", "100", "1,5", "2.5", "-3", "3/4", "1 1/2", "1-1/4", "8 mm"]), min_size=3),
    st.sampled_from([",", ", ", ";", "/", " / ", "-", "x", " x ", " ", "."]),
    st.integers(2, 3),
)
def test_the_numbers_in_a_compound_cell(values, mark, count):
    """What is not a number is refused when it is read as one."""
    values = values[:count]
    parts = split_entry(mark.join(["{fx}", "{fy}", "{fz}"][:count])).parts(mark.join(values))
    is_number = re.compile(r"-? ?(\d+([.,]\d+)?|(\d+[ -])?\d+/\d+)( mm)?").fullmatch
    is_refused = any(isinstance(part, Broken) or not is_number(part) for part in parts)
    assert parts == values or (is_refused and any(mark.strip(" ") in value for value in values))


def test_a_cell_with_two_readings_names_both():
    [part, _] = split_entry("{fx},{fz}").parts("1,5,2")
    assert '"1" and "5,2", or into "1,5" and "2"' in part.problem
    assert split_entry("{count},{fz}").parts("4,12,5") == ["4", "12,5"]


@settings(max_examples=200)
@given(st.lists(st.sampled_from([" ", "x", "-", "@"]), min_size=1, max_size=4), st.text("ab x-@", max_size=14))
def test_each_part_of_a_compound_cell_takes_as_little_as_it_can(marks, text):
    text = " ".join(text.split())
    plain = "".join(r"(\S.*?)" + (mark if mark == " " else f" ?{mark} ?") for mark in marks) + r"(\S.*?)"
    expected = re.fullmatch(plain, text)
    found = split_entry("".join(f"{{name}}{mark}" for mark in marks) + "{name}").pattern.fullmatch(text)
    assert (found and found.groups()) == (expected and expected.groups())


KILONEWTONS = {"N": 1e-3, "kN": 1, "MN": 1e3, "kip": 4.4482216152605, "lbf": 4.4482216152605e-3}
FORM = [["Bolt size", "M12"], ["Grade", "8.8"], ["Count", 4]]
FORM_ROWS = [
    ["Fz", "{number}", "{unit}"],
    ["Fz", "{number}", "[{unit}]"],
    ["Fz", None, "{number}", None, "{unit}"],
    ["Fz [{unit}]", "{number}"],
    ["Fz", "[{unit}]", "{number}"],
    ["Fz:", "P", "=", "{number}", "{unit}"],
    ["Fz", "{number} {unit}"],
    ["Fz", "{number}", "{unit}", "from the frame model"],
    [12, "Fz", "{number}", "{unit}"],
    ["Friction", 0.2, "Fz", "{number}", "{unit}"],
]


@settings(max_examples=20)
@given(
    st.sampled_from(FORM_ROWS),
    st.integers(1, 999).map(lambda tenths: tenths / 10),
    st.sampled_from(sorted(KILONEWTONS)),
    st.integers(0, 3),
    st.integers(0, 2),
)
def test_a_force_on_a_form(row, number, unit, position, indent):
    row = [number if c == "{number}" else c.format(number=number, unit=unit) if isinstance(c, str) else c for c in row]
    rows = [[None] * indent + own for own in (*FORM[:position], row, *FORM[position:])]
    loaded = verifier.load(book(lid=[["Lid of the vessel"], *rows]), mapping=write("m.toml", 'layout = "form"'))
    assert list(loads_of(loaded).values()) == [pytest.approx([0, 0, number * KILONEWTONS[unit], 0, 0, 0], abs=1e-8)]


@settings(max_examples=30)
@given(
    st.sampled_from(["Fz", "FZ", "fz", "F_z", "F z"]),
    st.sampled_from(["{} [{}]", "{}[{}]", "{} ({})", "{} in {}", "{}, {}", "{} / {}", "{}_{}", "{}\n[{}]", "{} {}*"]),
    st.sampled_from(sorted(KILONEWTONS)),
    st.sampled_from([",", ";", "\t"]),
    st.permutations(range(3)),
    st.sampled_from(["", "Reactions of frame 2\n", "\n\n"]),
)
def test_the_header_of_a_force(name, form, unit, delimiter, order, above):
    rows = [["Joint", "Name", form.format(name, unit)], ["7", "a", "25"]]
    table = io.StringIO()
    csv.writer(table, delimiter=delimiter, lineterminator="\n").writerows([row[n] for n in order] for row in rows)
    assert loads_of(project(above + table.getvalue())) == {"a": pytest.approx([0, 0, 25 * KILONEWTONS[unit], 0, 0, 0])}


@settings(max_examples=15)
@given(
    st.dictionaries(st.integers(0, 20), st.integers(1, 99), min_size=2, max_size=8),
    st.lists(st.integers(1, 42).map(lambda halves: halves / 2), min_size=1, max_size=8),
)
def test_a_curve_under_many_loads(curve, shears):
    """Some loads meet a row, some lie between two, and some lie beyond the table."""
    rule = '[[rule]]\nid = "co.rule"\ncapacity = "lookup(\'t\', bolt.shear)"\ndemand = "1"\n'
    rules = ruleset(f'[table.t]\ninterpolate = true\nkey_unit = "kN"\nrows = {list(map(list, curve.items()))}\n{rule}')
    loads = [{"name": f"c{number}", "fx": shear} for number, shear in enumerate(shears)]
    result = judge(link(*loads), ruleset=rules).result("co.rule")
    values = np.interp(shears, *zip(*sorted(curve.items()), strict=True), left=np.nan, right=np.nan)
    assert (result.status == "incomplete") == np.isnan(values).any()
    if not np.isnan(values).any():
        assert result.factor == pytest.approx(values.min())


def sap2000_export(cases):
    """A case of two rows is an envelope."""
    lines = ["TABLE: Joint Reactions", "Joint,OutputCase,CaseType,StepType,F1,F2,F3", "Text,Text,Text,Text,KN,KN,KN"]
    for number, rows in enumerate(cases):
        steps = {"Max": np.max(rows, 0), "Min": np.min(rows, 0)} if len(rows) > 1 else {"": rows[0]}
        lines += [f"7,C{number},Combination,{step},{x},{y},{z}" for step, (x, y, z) in steps.items()]
    return "\n".join(lines) + "\n"


@settings(max_examples=15)
@given(
    st.lists(st.lists(st.tuples(*[st.integers(-9, 9)] * 3), min_size=1, max_size=2), min_size=4, max_size=12),
    st.integers(150, 400),
)
def test_an_export_in_pieces_gives_each_corner_of_each_case(cases, first_piece):
    with mock.patch.multiple(load_rows, FIRST_PIECE=first_piece, PIECE=50):
        loads = loads_of(project(sap2000_export(cases), "sap2000-reactions"))
    for number, rows in enumerate(cases):
        read = {tuple(forces[:3]) for name, forces in loads.items() if name.split()[0] == f"C{number}"}
        assert read == set(itertools.product(*-np.transpose(rows)))

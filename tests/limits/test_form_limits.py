"""Each side of the limits on forms and compound cells."""

import pytest

import verifier
from read.books import book
from read.exports import write
from verifier import InputError
from verifier._read.sheets import compound, forms

FORM = [["Bolt size", "M12"], ["Grade", "8.8"], ["Count", 4], ["Fz", 10, "kN"]]


def test_labels_of_a_form(monkeypatch):
    monkeypatch.setattr(forms, "MAX_COLUMNS", len(FORM))
    mapping = write("m.toml", 'layout = "form"')
    assert verifier.verify(verifier.load(book(lid=FORM), mapping=mapping)).joint("lid")
    with pytest.raises(InputError, match=r"lid.*limit of 4 labels\. Delete"):
        verifier.load(book(lid=[*FORM, ["Remark", "none"]]), mapping=mapping)


def split(template, cell):
    register = write("r.csv", f"ID,Bolts,Grade,Count,Fz [kN]\nlid,{cell},8.8,4,10\n")
    return verifier.load(register, mapping=write("m.toml", f'[split]\nBolts = "{template}"'))


def test_length_of_a_compound_cell():
    template = "{fastener} for {description}"
    cell = "M12 for ".ljust(compound.MAX_TEXT, "a")
    assert verifier.verify(split(template, cell)).joint("lid")
    with pytest.raises(InputError, match=r"cell B2.*limit of \d+ characters for a split\. Shorten"):
        split(template, cell + "a")


def test_parts_of_a_compound_cell():
    assert len(compound.split_entry(" ".join(["{name}"] * compound.MAX_PARTS)).headers) == compound.MAX_PARTS
    with pytest.raises(InputError, match=rf"m\.toml.*up to {compound.MAX_PARTS} keys"):
        split(" ".join(["{name}"] * (compound.MAX_PARTS + 1)), "M12")

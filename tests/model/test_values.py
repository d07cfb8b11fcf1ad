"""Units, quantities, thread names and the catalogue."""

import math

import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from verifier._errors import BadValueError
from verifier._model import threads
from verifier._model.fastener_names import read_fastener
from verifier._model.materials import Catalogue
from verifier._terms import units
from verifier._terms.quantities import quantity

PINT = pint.UnitRegistry()
BASE = {"length": "mm", "area": "mm**2", "force": "N", "moment": "N*mm", "stress": "MPa", "stiffness": "N/mm"}


def test_every_factor_agrees_with_pint():
    for kind, base in BASE.items():
        for unit in set(units._table()[kind].values()):
            name = unit.name.replace("·", "*").replace("²", "**2").replace("kgf", "force_kilogram")
            name = {"psf": "lbf/ft**2", "ksf": "kip/ft**2"}.get(name, name)
            expected = PINT.Quantity(1, name.replace("tf", "force_metric_ton")).to(base).magnitude
            assert unit.size == pytest.approx(expected, rel=1e-12), unit


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        ("1 1/4 in", "length", 31.75),
        ('1-1/4"', "length", 31.75),
        ("1½ inch", "length", 38.1),
        ("-1 1/2 in", "length", -38.1),
        ("1,5 mm", "length", 1.5),
        ("−3\u00a0KN", "force", -3000),
        ("12 500 N", "force", 12_500),
        ("1,234.5 N", "force", 1234.5),
        ("1.234,5 N", "force", 1234.5),
        ("100 lb", "force", 444.82216),
        ("2 Nm", "moment", 2000),
        ("1 ft-lb", "moment", 1355.8179),
        ("4 Tonf", "force", 39_226.6),
        ("1 Tonf-m", "moment", 9_806_650),
        ("1 k-ft", "moment", 1_355_817.9),
        ("1 in-k", "moment", 112_984.83),
        ("2 k", "force", 8896.4432),
        ("2 KNS", "force", 2000),
        ("2 KN-m", "moment", 2e6),
        ("2 KNS METE", "moment", 2e6),
        ("2 METE", "length", 2000),
        ("16 um", "length", 0.016),
        ("16 µm", "length", 0.016),
        ("3 N/mm²", "stress", 3),
        ("1.5e3 kPa", "stress", 1.5),
        ("212 °F", "temperature", 100),
        ("18 °F", "temperature_change", 10),
    ],
)
def test_quantities(text, kind, value):
    assert quantity(text, kind) == pytest.approx(value)


@pytest.mark.parametrize(
    "text", ["1,500 N", "5 kg", "5 mm", "5 mN", "1/0 N", "1 5/4 N", "1.2.3 N", "5 6 N", "5-6 N", "N", "~5 N"]
)
def test_a_doubtful_force_is_refused(text):
    with pytest.raises(BadValueError):
        quantity(text, "force")


@pytest.mark.parametrize("text", ["km", "Num", "Tonf-ft", "ton", "Ton-m"])
def test_what_only_looks_like_a_unit_is_none(text):
    assert units.find_unit(text) is None


def test_a_capital_k_is_no_force():
    assert units.find_unit("K", "force") is None
    assert units.find_unit("k").kind == "temperature"


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("m12 × 1,75", "M12"),
        ("M12x1.25", "M12x1.25"),
        ("M12-6g", "M12"),
        ("1/2-20", "1/2-20 UNF"),
        ('1/2" - 13 UNC-2A', "1/2-13 UNC"),
        ("½ UNF", "1/2-20 UNF"),
        (".500-13", "1/2-13 UNC"),
        ("1-1/8-7", "1 1/8-7 UNC"),
        ("1-8", "1-8 UNC"),
        ("1-64", "#1-64 UNC"),
        ("10-32", "#10-32 UNF"),
        ("No. 10-24", "#10-24 UNC"),
        ("Pin 3/8 in", "pin 0.375 in"),
    ],
)
def test_thread_names(text, name):
    assert read_fastener(text).size.name == name


@pytest.mark.parametrize("text", ["M13.7", "M12x3", "12", "1/2-14", "1/2-13 UNF", "rivet 18", "pin 0 mm", ""])
def test_a_doubtful_fastener_is_refused(text):
    with pytest.raises(BadValueError):
        read_fastener(text)


def test_every_catalogue_thread_is_found_by_its_name_and_is_plausible():
    for size in (*threads.catalogue(False), *threads.catalogue(True)):
        assert read_fastener(size.name).size == size
        assert 0 < size.pitch < size.diameter / 3
        assert size.clearance_hole is None or size.diameter < size.clearance_hole < 1.3 * size.diameter
        assert size.nut_height is None or 0.5 * size.diameter < size.nut_height < size.diameter
        assert size.across_flats is None or 1.4 * size.diameter < size.across_flats < 2.7 * size.diameter


@pytest.mark.parametrize("shelf", ["grade", "material"])
def test_every_catalogue_entry_has_its_source_and_ordered_strengths(shelf):
    for name in Catalogue().names(shelf):
        bands = Catalogue().find(name, shelf).bands
        assert [band.to for band in bands] == sorted({band.to for band in bands})
        for band in bands:
            strengths = [
                band.values[f"{k}_strength"]
                for k in ("endurance", "proof", "yield", "tensile")
                if f"{k}_strength" in band.values
            ]
            assert strengths == sorted(strengths), name
            assert all(band.sources.values())


@pytest.mark.parametrize(
    ("grade", "size", "proof"),
    [("8.8", "M16", 580), ("8.8", "M18", 600), ("sae 5", "1-8", 586.05), ("SAE5", "1 1/8-7", 510.21)],
)
def test_a_grade_changes_its_strength_with_size(grade, size, proof):
    band = Catalogue().find(grade, "grade").band(read_fastener(size).size.diameter)
    assert band.values["proof_strength"] == pytest.approx(proof, rel=1e-4)


PIECES = [
    *"0123456789",
    *" .,-+/'\"#x×eE½²١",
    "M",
    "UNC",
    "UN",
    "in",
    "mm",
    "kN",
    "rivet ",
    "pin",
    "2A",
    "\u00a0",
    "999999",
]


@settings(max_examples=3000)
@given(st.one_of(st.lists(st.sampled_from(PIECES), max_size=9).map("".join), st.text(max_size=12)))
def test_any_text_gives_a_value_or_a_clear_error(text):
    for parse in (lambda: read_fastener(text).size.diameter, lambda: quantity(text, "length")):
        try:
            assert not math.isnan(parse())
        except BadValueError as error:
            assert str(error).endswith((".", "?"))  # noqa: PT017

"""Each cell of the guideline's tables, as the checks use it. The values are from transcriptions of the 2015 edition."""

import itertools

import pytest

TABLE_2 = {
    "SV1": ".70 .55 .30 .13 | .52 .41 .22 .10 | .34 .28 .16 .07 | .16 .14 .12 .04",
    "SV2": ".57 .46 .30 .13 | .44 .36 .21 .10 | .30 .25 .16 .07 | .16 .14 .12 .04",
    "SV3": ".44 .37 .26 .12 | .35 .30 .20 .09 | .26 .23 .15 .07 | .16 .14 .12 .04",
    "SV4": ".42 .34 .25 .12 | .33 .27 .16 .08 | .23 .19 .12 .06 | .14 .13 .10 .03",
    "SV5": ".30 .25 .22 .10 | .24 .21 .15 .07 | .19 .17 .12 .06 | .14 .13 .10 .03",
    "SV6": ".15 .14 .14 .07 | .13 .12 .10 .06 | .11 .11 .09 .06 | .10 .10 .08 .03",
}


@pytest.mark.parametrize("kind", TABLE_2)
def test_table_2(example, kind):
    """B1 is 42 mm high."""
    whole = example("B1", load_introduction=1).values["joint_constant"]
    found = [
        example("B1", introduction_type=kind, introduction_length=42 * length, introduction_distance=42 * distance)
        for length, distance in itertools.product((0, 0.1, 0.2, 0.3), (0, 0.1, 0.3, 0.5))
    ]
    listed = [float(cell) for cell in TABLE_2[kind].replace("|", "").split()]
    assert [joint.values["joint_constant"] / whole for joint in found] == pytest.approx(listed)


@pytest.mark.parametrize(
    ("method", "least", "most"),
    [
        ("ultrasound", 1.1, 1.2),
        ("elongation", 1.1, 1.5),
        ("tensioner", 1.1, 1.4),
        ("impulse-driver", 1.2, 2.0),
        ("hydraulic-torque", 1.4, 1.6),
        ("tested-torque", 1.4, 1.6),
        ("impact-wrench", 2.5, 4),
        ("hand", 2.5, 4),
    ],
)
def test_table_a8(example, assert_stopped, method, least, most):
    values = example("B2", tightening=method, tightening_factor=None).values
    assert values["preload_needed_max"] / values["preload_needed_min"] == pytest.approx(most)
    assert example("B2", tightening=method, tightening_factor=least).result("vdi2230.scope").status == "not_applicable"
    assert_stopped(example("B2", tightening=method, tightening_factor=least - 0.01), "scope", "Table A8")


@pytest.mark.parametrize(
    ("name", "least", "most"), [("A", 0.04, 0.10), ("B", 0.08, 0.16), ("C", 0.14, 0.24), ("D", 0.20, 0.35)]
)
def test_table_a5(example, name, least, most):
    """B4 is tightened beyond yield, so that both ends of a class count."""
    by_class = example("B4", friction_class=name, thread_friction=None, thread_friction_max=None)
    stated = example("B4", thread_friction=least, thread_friction_max=most)
    for value in ("preload_max", "preload_min"):
        assert by_class.values[value] == pytest.approx(stated.values[value])


FACES = {
    4: (5.9, None, 6.53),
    5: (6.9, None, 8.03),
    6: (8.88, 8.9, 9.38),
    8: (11.63, 11.6, 12.33),
    10: (14.63, 14.6, 15.33),
    12: (16.63, 16.6, 17.23),
    14: (19.64, 19.6, 20.17),
    16: (22.49, 22.5, 23.17),
    18: (25.34, 24.9, None),
    20: (28.19, 27.7, 28.87),
    22: (31.71, 31.4, None),
    24: (33.61, 33.3, 34.81),
    27: (38, 38, None),
    30: (42.75, 42.8, 43.61),
    33: (46.6, None, None),
    36: (51.1, None, 52.54),
    39: (55.9, None, None),
}
"""The least bearing diameter in ISO 4014, ISO 4032 and ISO 4762."""


@pytest.mark.parametrize("size", FACES)
def test_a_standard_head_or_nut_bears_on_its_least_diameter(example, size):
    def pressures(**keys):
        unstated = dict.fromkeys(("bearing_diameter", "chamfer_diameter", "bolt_length", "thread_length"))
        joint = example("B2", **unstated | {"fastener": f"M{size}", "hole_diameter": 1.1 * size} | keys)
        return [result.demand for result in joint.results if result.check == "vdi2230.surface-pressure"]

    hexagon, nut, socket = FACES[size]
    for head, face in (("hex", hexagon), ("socket", socket)):
        if face:
            stated = pressures(head=head, bearing_diameter=face, nut_bearing_diameter=nut or hexagon)
            assert min(stated) > 0
            assert pressures(head=head) == pytest.approx(stated)


IN_THE_CATALOGUE = {
    "S235": (340, 290, 490),
    "S355": (490, 390, 760),
    "42CrMo4+QT": (1000, 660, 1300),
    "1.4301": (520, 410, 630),
    "1.4401": (530, 410, 630),
    "EN-GJL-250": (250, 290, 850),
    "EN-GJS-400-15": (400, 360, 600),
    "EN-GJS-500-7": (500, 450, 750),
    "EN-GJS-600-3": (600, 540, 900),
    "5083-O": (260, 150, 325),
    "6082-T6": (290, 170, 360),
    "6082-T6 extrusion": (290, 170, 360),
    "7075-T6": (540, 330, 540),
    "Ti-6Al-4V": (890, 600, 1340),
}
TABLE_A9 = IN_THE_CATALOGUE | {
    "E295": (470, 380, 710),
    "S420MC": (480, 370, 670),
    "Cq45": (700, 460, 770),
    "38MnSiVS5": (900, 580, 990),
    "34CrMo4": (900, 590, 1170),
    "37Cr4": (850, 720, 1105),
    "16MnCr5": (1000, 850, 1300),
    "34CrNiMo6": (1100, 720, 1430),
    "G-AlSi7Mg0.3": (230, 120, 290),
    "G-AlSi10Mg": (220, 115, 275),
    "G-AlSi9Cu3": (160, 85, 200),
    "GK-AlSi9Cu3": (180, 95, 225),
    "GD-AlSi9Cu3": (240, 125, 300),
    "GK-AZ91-T4": (240, 140, 290),
}
"""Rm, τB and pG."""


@pytest.fixture
def tapped_into(example, stack):
    """B5, with both parts of one material."""

    def make(name, material):
        plates = stack((name, 5), (name, 5, {"tapped": True}))
        return example("B5", material={name: {"modulus": 205000} | material}, plate=plates)

    return make


@pytest.mark.parametrize("row", TABLE_A9)
def test_table_a9(tapped_into, row):
    """A part with 0.9 of the table's tensile strength gets 0.9 of its other values."""
    tensile, shear, pressure = (0.9 * value for value in TABLE_A9[row])
    name, material = row, {"tensile_strength": tensile}
    if row in IN_THE_CATALOGUE:
        name, material = "own", material | {"base": row, "yield_strength": 0.99 * tensile}
    joint = tapped_into(name, material)
    stated = tapped_into("own", {"tensile_strength": 2000, "shear_strength": shear})
    assert joint.result("vdi2230.surface-pressure").capacity == pytest.approx(pressure)
    assert joint.values["engagement_needed"] == pytest.approx(stated.values["engagement_needed"])


@pytest.mark.parametrize(("family", "ratio"), [("steel", 0.65), ("gray-iron", 1.15), ("aluminium", 0.52)])
def test_table_6(tapped_into, family, ratio):
    material = {"family": family, "tensile_strength": 300}
    stated = tapped_into("own", {"tensile_strength": 2000, "shear_strength": ratio * 300})
    assert tapped_into("own", material).values["engagement_needed"] == pytest.approx(stated.values["engagement_needed"])


@pytest.mark.parametrize(
    ("grade", "strength"),
    [("8.8", 0.65 * 800), ("10.9", 0.62 * 1000), ("12.9", 0.6 * 1200), ("A2-70", 0.72 * 700), ("A4-80", 0.68 * 800)],
)
def test_table_7(example, grade, strength):
    assert example("B2", grade=grade).result("vdi2230.shear").capacity == pytest.approx(strength)

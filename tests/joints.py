"""Joints for the tests, in mm and kN, and random ones for the property tests."""

import math
from pathlib import Path

from hypothesis import strategies as st

import verifier

UNITS = {"length": "mm", "force": "kN", "moment": "N*m", "stress": "MPa"}
MATERIALS = {
    "steel": {
        "yield_strength": 300,
        "tensile_strength": 500,
        "endurance_strength": 200,
        "modulus": 207_000,
        "expansion": "12e-6 /K",
    },
    "glass": {"tensile_strength": 500, "modulus": 70_000, "brittle": True},
}

# An M20 of class 8.8, from the tables.
AD, AT, AR = 314.159, 244.79, 225.19
SP, SY, SUT, SE = 600, 660, 830, 129


def plate(name, thickness=10, **keys):
    outline = {} if keys.keys() & {"edges", "edge_distance", "width"} else {"edges": "none"}
    return {"name": name, "material": "steel", "thickness": thickness, **outline, **keys}


def edges(left="none", right="none", bottom="none", top="none"):
    return {"left": left, "right": right, "bottom": bottom, "top": top}


def link(*loads, **keys):
    """One M20 shank in a 22 mm hole, 40 mm from the end of a 100 × 10 mm link that a positive fx pulls."""
    return {
        "id": "j",
        "fastener": "M20",
        "grade": "8.8",
        "threads_in_shear_plane": False,
        "count": 1,
        "plate": [plate("link", edges=edges(left=-40, bottom=-50, top=50)), plate("frame", 20)],
        "load": list(loads),
        **keys,
    }


def stud(*loads, **keys):
    """One M20 with 100 kN of preload and a joint constant of 0.25."""
    return {
        "id": "j",
        "fastener": "M20",
        "grade": "8.8",
        "count": 1,
        "preload": 100,
        "joint_constant": 0.25,
        "load": list(loads),
        **keys,
    }


def without_none(table):
    return {key: value for key, value in table.items() if value is not None}


def document(*joints, **tables):
    return {"units": UNITS, "material": MATERIALS, "joint": list(joints), **tables}


def judge(joint, **options):
    return verifier.verify(verifier.load(document(joint), **options)).joints[0]


def ruleset(text, name="rules.toml", extends="shigley"):
    """Write a ruleset into the test's folder."""

    Path(name).write_text((f'extends = "{extends}"\n' if extends else "") + text, encoding="utf-8")
    return name


def tenths(low, high):
    return st.integers(int(low * 10), int(high * 10)).map(lambda n: n / 10)


@st.composite
def patterns(draw, least=3):
    """Holes that never overlap: on a 60 mm lattice, each moved a little."""
    cells = draw(st.lists(st.tuples(st.integers(-2, 2), st.integers(-2, 2)), min_size=least, max_size=8, unique=True))
    nudge = st.one_of(st.just(0), tenths(-12, 12))
    sizes = st.sampled_from(["M16", "M16", "M12", "M20"]) if draw(st.booleans()) else st.just("M16")
    return [[60 * i + draw(nudge), 60 * j + draw(nudge), draw(sizes)] for i, j in cells]


@st.composite
def loads(draw, name="a"):
    load = {key: draw(st.one_of(st.just(0), tenths(-80, 80))) for key in ("fx", "fy", "fz")}
    load |= {key: draw(st.one_of(st.just(0), tenths(-3000, 3000))) for key in ("mx", "my", "mz")}
    if draw(st.booleans()):
        load["at"] = [draw(tenths(-300, 300)), draw(tenths(-300, 300)), draw(tenths(0, 100))]
    return {"name": name, **load}


@st.composite
def random_joints(draw):
    """Joints with all the data that the textbook method asks for."""

    def outline():
        far = [draw(st.one_of(st.just(math.inf), tenths(160, 220))) for _ in range(4)]
        return edges(*("none" if math.isinf(f) else sign * f for f, sign in zip(far, (-1, 1, -1, 1), strict=True)))

    sides = draw(st.sampled_from([("loaded", "support"), ("support", "loaded", "support")]))
    joint = {
        "id": "j",
        "fastener": "M16",
        "grade": draw(st.sampled_from(["8.8", "10.9"])),
        "preload": draw(st.sampled_from(["none", "reusable", "50%"])),
        "preload_scatter": draw(st.sampled_from([0, 0.2])),
        "points": draw(patterns()),
        "plate": [plate(f"p{i}", draw(tenths(6, 25)), side=side, edges=outline()) for i, side in enumerate(sides)],
        "load": [draw(loads("a")), draw(loads("b"))],
    }
    if start := draw(st.sampled_from([None, "zero", "a"])):
        joint["load"][1]["cycles_from"] = start
    if draw(st.booleans()):
        joint |= {"shear_transfer": "friction", "friction": 0.3}
    if draw(st.booleans()):
        joint["pivot"] = {"bottom": -155}
    return joint

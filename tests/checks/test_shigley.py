"""Each textbook check, passing and failing, against arithmetic written out here."""

import math

import pytest

from joints import AD, AR, AT, SE, SP, SUT, SY, edges, judge, link, plate, ruleset, stud
from support import CASES
from verifier._plugins.discovery import discover
from verifier.testing import assert_result

ALL_ON = CASES / "further" / "support" / "all-on.toml"
KT = 12.882 - 52.714 * 0.22 + 89.762 * 0.22**2 - 51.667 * 0.22**3
FLANK = math.pi / 4 * (20**2 - 16.933**2)
# ISO 965-2 limits for M20-6g/6H: d min 19.623, D2 max 18.600.
HOLE_AREA = math.pi * 19.623 * (0.5 + 0.57735 * (19.623 - 18.6) / 2.5)


def cycling(**load):
    return {**load, "cycles_from": "zero"}


def gasketed(diameter):
    return stud({"fz": 1}, gasket=True, count=10, circle_diameter=diameter)


def tapped(fz):
    return stud({"fz": fz}, preload="none", plate=[plate("lid"), plate("base", 12, tapped=True)])


def ended(distance):
    return link({"fx": 1}, plate=[plate("link", edges=edges(left=-distance)), plate("frame")])


def spaced(fx):
    return link({"fx": fx}, plate=[plate("link"), plate("spacer", 30, side="washer"), plate("frame")])


def cantilever(fy):
    return link({"fy": fy, "at": [200, 0]}, count=2, points=[[0, -25], [0, 25]])


# check, part, required factor, the joint for a number x, its factor, an x that passes, an x that fails
TABLE = [
    ("bolt-shear", None, 1.5, lambda x: link({"fx": x}), lambda x: 0.577 * SY * AD / (x * 1e3), 79, 80),
    ("bearing", "link", 1.5, lambda x: link({"fx": x}), lambda x: 300 * 10 * 20 / (x * 1e3), 40, 40.1),
    ("bolt-bearing", "frame", 1.5, lambda x: link({"fx": x}), lambda x: SY * 20 * 20 / (x * 1e3), 175, 177),
    ("edge-tear-out", "link", 1.5, lambda x: link({"fx": x}), lambda x: 0.577 * 300 * 2 * 29 * 10 / (x * 1e3), 66, 67),
    ("net-section", "link", 1.5, lambda x: link({"fx": -x}), lambda x: 300 * 78 * 10 / (x * 1e3), 155, 157),
    ("block-shear", "link", 1.5, lambda x: link({"fx": x}), lambda x: 0.577 * 300 * 58 * 10 / (x * 1e3), 66, 67),
    (
        "plate-bending",
        "link",
        1.5,
        cantilever,
        lambda x: 300 / (x * 2e5 * 50 / (10 * (100**3 / 12 - 2 * (22**3 / 12 + 22 * 25**2)))),
        10,
        11,
    ),
    (
        "bolt-bending",
        None,
        1.5,
        lambda x: link({"fx": x}),
        lambda x: SY / (x * 1e3 * 15 / (math.pi * 20**3 / 32)),
        23,
        24,
    ),
    ("lap-bending", "link", 1.5, lambda x: link({"fx": x}), lambda x: 300 / (x * 1e3 * 15 / (78 * 100 / 6)), 17, 18),
    ("edge-distance", "link", 1, ended, lambda x: x / 30, 30, 29.9),
    (
        "slip",
        None,
        1.5,
        lambda x: stud({"fx": x, "fz": 20}, shear_transfer="friction", friction=0.3),
        lambda x: 30 / (x + 0.3 * 0.75 * 20),
        15,
        16,
    ),
    (
        "combined",
        None,
        1.5,
        lambda x: stud({"fx": x, "fz": 50}),
        lambda x: SP * AR / (1e3 * math.sqrt(50**2 + 3 * x**2)),
        43,
        44,
    ),
    ("proof", None, 1, lambda x: stud({"fz": x}), lambda x: SP * AT / (1e3 * max(100 + x / 4, x)), 120, 147),
    ("proof", None, 1.5, lambda x: stud({"fz": x}, preload="none"), lambda x: SP * AT / (1e3 * x), 97, 98),
    ("overload", None, 1.5, lambda x: stud({"fz": x}), lambda x: (SP * AT - 1e5) / (250 * x), 124, 126),
    ("separation", None, 1.5, lambda x: stud({"fz": x}), lambda x: 100 / (0.75 * x), 88, 89),
    (
        "fatigue",
        None,
        1.5,
        lambda x: stud(cycling(fz=x)),
        lambda x: (1 - 1e5 / AT / SUT) / (125 * x / AT * (1 / SE + 1 / SUT)),
        74,
        75,
    ),
    (
        "preload-limit",
        None,
        1,
        lambda x: stud(cycling(fz=1), preload=x),
        lambda x: 0.75 * SUT * AT / (1e3 * x),
        152,
        153,
    ),
    (
        "shear-fatigue",
        None,
        1.5,
        lambda x: link(cycling(fx=x)),
        lambda x: AD / (500 * x * (1 / (0.577 * SE) + 1 / (0.67 * SUT))),
        27,
        28,
    ),
    (
        "plate-fatigue",
        "link",
        1.5,
        lambda x: link(cycling(fx=x)),
        lambda x: 780 / (KT * 500 * x * (1 / 200 + 1 / 500)),
        29,
        30,
    ),
    ("bolt-spacing", None, 1, gasketed, lambda x: 6 / (math.pi * x / 200), 380, 385),
    ("bolt-spacing", None, 1, gasketed, lambda x: math.pi * x / 200 / 3, 192, 190),
    ("bolt-length", None, 1, lambda x: link({"fx": 1}, bolt_length=x), lambda x: x / 48, 50, 45),
    ("bolt-length", None, 1, lambda x: link({"fx": 1}, bolt_length=x), lambda x: 30 / (x - 46), 75, 80),
    ("thread-stripping", "base", 1.5, tapped, lambda x: 0.577 * 300 * HOLE_AREA * 12 / (x * 1e3), 62, 64),
    ("spacer-bending", None, 1.5, spaced, lambda x: SY * math.pi * 20**3 / 32 / (x * 1e3 * 15), 23, 24),
    ("thread-root", None, 1, lambda x: stud({"fz": x}, preload="none"), lambda x: SY * AT / (3e3 * x), 53, 54),
    ("thread-bearing", None, 1, lambda x: stud({"fz": x}, preload="none"), lambda x: SY * FLANK / (380 * x), 154, 155),
]


@pytest.mark.parametrize(
    ("check", "part", "required", "joint", "factor", "good", "bad"), TABLE, ids=[r[0] for r in TABLE]
)
def test_passes_and_fails(check, part, required, joint, factor, good, bad):
    for x, status in ((good, "pass"), (bad, "advisory" if check == "preload-limit" else "fail")):
        judged = judge(joint(x), ruleset=ALL_ON)
        assert_result(judged, check, part=part, status=status, factor=factor(x), within=2e-3)
        result = judged.result(check, part)
        assert result.required == required
        assert result.capacity / result.demand == pytest.approx(result.factor)


def test_the_table_has_every_check():
    registry = discover()
    assert {"shigley.scope", *(row[0] for row in TABLE)} == {
        id for id, check in registry.checks.items() if registry.owner_of(check) == "shigley"
    }


def test_each_check_takes_the_preload_that_is_worse_for_it():
    joint = judge(stud(cycling(fz=40), preload_scatter="20%", relaxation="10%"))
    assert (joint.values["preload_min"], joint.values["preload_max"]) == pytest.approx((72_000, 120_000))
    assert_result(joint, "separation", factor=72 / 30)
    assert_result(joint, "proof", factor=SP * AT / 130_000)
    assert_result(joint, "overload", factor=(SP * AT - 120_000) / 10_000)
    assert_result(joint, "preload-limit", factor=0.75 * SUT * AT / 120_000)
    assert_result(joint, "fatigue", factor=(1 - 120_000 / AT / SUT) / (5000 / AT * (1 / SE + 1 / SUT)))


def test_slip_takes_the_least_preload_and_every_plane():
    stack = [plate("a", side="support"), plate("b", side="loaded"), plate("c", side="support")]
    joint = judge(stud({"fx": 20, "fz": -50}, plate=stack, shear_transfer="friction", friction=0.3, relaxation=0.2))
    assert_result(joint, "slip", factor=0.3 * 2 * 80 / 20)


def test_fatigue_is_worst_at_the_least_preload_where_that_lets_the_joint_open():
    # At 30 kN the bolt goes from 30 to 110 kN; at 90 kN from 90 to 117.5.
    joint = judge(stud(cycling(fz=110), preload=60, preload_scatter="50%"))
    assert_result(joint, "fatigue", factor=(1 - 30e3 / AT / SUT) / (40e3 / AT * (1 / SE + 1 / SUT)))


@pytest.mark.parametrize(
    ("criterion", "line"),
    [
        ("goodman", lambda a, m: a / SE + m / SUT),
        ("gerber", lambda a, m: a / SE + (m / SUT) ** 2),
        ("asme-elliptic", lambda a, m: (a / SE) ** 2 + (m / SP) ** 2),
    ],
)
@pytest.mark.parametrize(("low", "high"), [(20, 60), (-60, 20), (-40, 40), (-50, -10)])
def test_the_fatigue_factor_lands_on_the_failure_line(criterion, line, low, high):
    joint = stud({"name": "low", "fz": low}, {"fz": high, "cycles_from": "low"})
    n = judge(joint, ruleset=ruleset(f'[check.fatigue]\ncriterion = "{criterion}"')).result("fatigue").factor
    amplitude, rise = 250 * (high - low) / 2 / AT, max(250 * (high + low) / 2 / AT, 0)
    assert line(n * amplitude, 1e5 / AT + n * rise) == pytest.approx(1, rel=1e-4)


@pytest.mark.parametrize("criterion", ["goodman", "gerber", "asme-elliptic"])
def test_a_preload_beyond_the_static_strength_leaves_no_fatigue_capacity(criterion):
    joint = judge(stud(cycling(fz=-10), preload=250), ruleset=ruleset(f'[check.fatigue]\ncriterion = "{criterion}"'))
    assert_result(joint, "fatigue", status="fail", factor=0)


def test_cut_threads_lower_the_endurance_strength():
    cut = SE * 3.0 / 3.8
    joint = judge(stud(cycling(fz=40), threads="cut"), ruleset=ALL_ON)
    assert_result(joint, "fatigue", factor=(1 - 1e5 / AT / SUT) / (5000 / AT * (1 / cut + 1 / SUT)))
    assert_result(joint, "thread-root", factor=SY * AT / (3.8 * 110_000))
    sheared = judge(stud(cycling(fx=5), threads="cut"))
    assert_result(sheared, "shear-fatigue", factor=AR / (2500 * (1 / (0.577 * cut) + 1 / (0.67 * SUT))))


@pytest.mark.parametrize(("threads", "notch"), [("rolled", 2.2), ("cut", 2.8)])
def test_a_soft_grade_has_a_milder_notch(threads, notch):
    joint = judge(stud({"fz": 10}, preload="none", grade="5.8", threads=threads), ruleset=ALL_ON)
    assert_result(joint, "thread-root", factor=420 * AT / (notch * 10_000))


def test_an_opened_joint_gives_the_bolt_the_whole_load():
    assert_result(judge(stud({"fz": 140})), "overload", factor=SP * AT / 140_000)


def test_shear_that_turns_alternates_as_a_vector():
    joint = judge(link({"name": "x", "fx": 6}, {"fy": 8, "cycles_from": "x"}))
    assert_result(joint, "shear-fatigue", factor=AD / (5000 / (0.577 * SE) + 5000 / (0.67 * SUT)))


def test_reversed_shear_has_no_mean():
    joint = judge(link({"name": "back", "fx": -10}, {"fx": 10, "cycles_from": "back"}))
    assert_result(joint, "shear-fatigue", factor=0.577 * SE * AD / 10_000)
    assert_result(joint, "plate-fatigue", part="link", factor=200 * 780 / (KT * 10_000))


def test_a_hole_in_a_wide_plate_is_judged_on_the_widest_strip_that_the_fit_covers():
    factor = 12.882 - 52.714 * 0.15 + 89.762 * 0.15**2 - 51.667 * 0.15**3
    stress = factor * 5000 / ((22 / 0.15 - 22) * 20)
    joint = judge(link(cycling(fx=6, fy=8)))
    assert_result(joint, "plate-fatigue", part="frame", factor=1 / (stress / 200 + stress / 500))


def test_cyclic_bending_counts_toward_plate_fatigue():
    bending = 500 * 200 * 50 / (10 * (100**3 / 12 - 2 * (22**3 / 12 + 22 * 25**2)))
    joint = cantilever(1)
    joint["load"][0]["cycles_from"] = "zero"
    assert judge(joint).result("plate-fatigue", "link").demand > 3 * bending


@pytest.mark.parametrize(("low", "high", "status"), [(0, 20, "not_applicable"), (0, 31, "fail"), (-31, 0.5, "fail")])
def test_friction_spares_the_fastener_only_while_it_holds(low, high, status):
    loads = {"name": "low", "fx": low}, {"fx": high, "cycles_from": "low"}
    assert_result(judge(stud(*loads, shear_transfer="friction", friction=0.3)), "shear-fatigue", status=status)


def test_a_brittle_plate_breaks_at_its_peak_stress_and_is_not_passed_at_a_notch():
    joint = cantilever(1)
    joint["plate"][0]["material"] = "glass"
    inertia = 10 * (100**3 / 12 - 2 * (22**3 / 12 + 22 * 25**2))
    assert_result(judge(joint), "plate-bending", part="link", factor=500 / (3 * 2e5 * 50 / inertia))
    notched = joint["plate"][0] | {"sections": [{"name": "neck", "x": 100, "depth": 80}]}
    judged = judge(joint | {"plate": [notched, plate("frame")]})
    assert_result(judged, "plate-bending", part="neck", status="incomplete")
    joint |= {"points": [[0, 0]], "count": 1, "load": [{"fx": 10}]}
    assert_result(judge(joint), "net-section", part="link", factor=500 * 780 / (KT * 10_000))


def test_threads_in_the_plane_bend_on_the_minor_diameter():
    joint = judge(link({"fx": 10}, threads_in_shear_plane=True), ruleset=ALL_ON)
    assert_result(joint, "bolt-bending", factor=SY / (150_000 / (math.pi * 16.933**3 / 32)))


def test_bending_adds_the_normal_stress_and_is_taken_about_the_net_centroid():
    # Holes at y = 0 in a plate from -30 to 70: the net centroid is at 100 × 20 / 78.
    centre = 100 * 20 / 78
    inertia = 10 * (100**3 / 12 + 100 * (20 - centre) ** 2 - 22**3 / 12 - 22 * centre**2)
    stress = 10_000 * centre * (30 + centre) / inertia + 10_000 / 780
    joint = link({"fx": 10}, plate=[plate("link", edges=edges(left=-40, bottom=-30, top=70)), plate("frame")])
    assert_result(judge(joint), "plate-bending", part="link", factor=300 / stress)


def test_a_plate_can_shear_across():
    assert_result(
        judge(link({"fy": 10}, plate=[plate("link", edges=edges(left=-200, bottom=-60, top=60)), plate("frame")])),
        "block-shear",
        part="link",
        factor=0.577 * 300 * 98 * 10 / 10_000,
    )


def test_oblique_block_shear_adds_both_directions():
    corner = link({"fx": 30, "fy": 40}, plate=[plate("link", edges=edges(left=-40, bottom=-40)), plate("frame")])
    assert_result(judge(corner), "block-shear", part="link", factor=0.577 * 300 * 58 * 10 / 70_000)


def test_a_block_can_tear_out_to_a_side():
    corner = link(
        {"fx": 50},
        count=2,
        points=[[0, 0], [70, 0]],
        plate=[plate("link", edges=edges(left=-40, bottom=-35)), plate("frame")],
    )
    assert_result(judge(corner), "block-shear", part="link", factor=300 * 10 * (0.577 * 77 + 24) / 50_000)


def test_threads_of_like_strength_strip_together():
    joint = stud({"fz": 20}, grade="5.6", preload="none", plate=[plate("lid"), plate("base", 12, tapped=True)])
    assert_result(
        judge(joint), "thread-stripping", part="base", factor=0.577 * 300 * math.pi * 18.376 * 12 / 2 / 20_000
    )


def test_a_short_screw_strips_on_what_it_enters_at_its_greatest_force():
    joint = judge(
        stud({"fz": 20}, preload=40, bolt_length=18, plate=[plate("lid"), plate("base", 30, tapped=True)]),
        ruleset=ALL_ON,
    )
    assert_result(joint, "thread-stripping", part="base", factor=0.577 * 300 * HOLE_AREA * 8 / 45_000, within=2e-3)
    assert joint.result("thread-stripping", "base").required == 1
    assert_result(joint, "thread-bearing", part="base", factor=300 * FLANK / (0.38 * 45_000))


def test_a_pin_is_never_passed_in_tension():
    joint = link({"fz": 1}, fastener="pin 20 mm", preload="none")
    assert_result(judge(joint), "proof", status="incomplete")


def test_a_load_beyond_proof_fails_even_with_no_preload_stated():
    assert_result(judge(stud({"fz": 200}, preload=None)), "proof", status="fail", factor=SP * AT / 200_000)


def test_a_preload_is_judged_as_tightened_without_any_stiffness():
    joint = judge(stud({"fx": 1}, preload="100%", joint_constant=None))
    assert_result(joint, "proof", status="pass", factor=1)


@pytest.mark.parametrize(
    ("joint", "check", "says"),
    [
        (stud({"fx": 1}), "bearing", "no plates"),
        (stud({"fz": 1}, joint_constant=None), "separation", "joint_constant"),
        (stud({"fx": 1}, shear_transfer="friction"), "slip", "friction"),
        (stud({"fz": 1}, gasket=True, count=4), "bolt-spacing", "circle_diameter"),
        (stud({"fz": 1}, gasket=True, joint_constant=None, plate=[plate("a"), plate("b")]), "separation", "gasket"),
        (stud(cycling(fz=1), grade="A2-70", preload=20), "fatigue", "endurance_strength"),
        (
            stud(
                {"fz": 1},
                joint_constant=None,
                stiffness_method="wileman",
                plate=[plate("a"), plate("b", material="glass")],
            ),
            "overload",
            "one material",
        ),
        (link({"fx": 1}, plate=[plate("a"), plate("b"), plate("c")]), "bolt-shear", "side"),
        (link({"fx": 1}, plate=[plate("a", side="loaded"), plate("b", side="loaded")]), "bearing", "side"),
        (link({"fx": 1}, plate=[plate("a", material=None), plate("b")]), "bearing", "no material"),
        (link({"fx": 1}, plate=[plate("a", edge_distance=40), plate("b")]), "net-section", "width"),
        (link({"fx": 1}, plate=[plate("a", width=90), plate("b")]), "edge-tear-out", "edge_distance"),
        (link({"fx": 1}, plate=[plate("a", edges={"right": 50}), plate("b")]), "edge-tear-out", "left"),
        (link({"fx": 1}, count=2), "net-section", "count alone"),
        (link({"fx": 1}, count=2, plate=[plate("a"), plate("b")]), "edge-tear-out", "count alone"),
        (stud({"mx": 1}, count=4), "separation", "count alone"),
        (stud({"fx": 1, "at": [0, 0, 50]}), "proof", "bending moment"),
        (link({"fx": 1}, distribution="instantaneous-centre"), "bolt-shear", "does not allow"),
        (
            link(
                {"mz": 10},
                count=2,
                points=[[0, 0], [60, 0]],
                plate=[plate("a", edge_distance=40, width=90), plate("b")],
            ),
            "plate-bending",
            "bent in its plane",
        ),
    ],
)
def test_missing_data_is_incomplete_and_named(joint, check, says):
    judged = judge(joint)
    assert judged.verdict == "incomplete"
    assert_result(judged, check, status="incomplete")
    assert says in judged.result(check).message


def test_a_tapped_plate_bears_only_on_the_engaged_length():
    joint = judge(
        link({"fx": 15}, bolt_length=11, plate=[plate("lid"), plate("block", 40, tapped=True, edges=edges(right=50))])
    )
    assert_result(joint, "bearing", part="block", status="fail", factor=300 * 1 * 20 / 15_000)
    assert_result(joint, "edge-tear-out", part="block", factor=0.577 * 300 * 2 * 39 * 1 / 15_000)


def test_a_weak_row_behind_the_outermost_hole_is_bent_too():
    # The centroid is at x = 8. The row at x = 0 carries its own two bolts.
    points = [[0, -35], [0, 35], [24, 0]]
    joint = link(
        {"mz": 1000},
        count=3,
        points=points,
        plate=[plate("link", edges=edges(left=-40, bottom=-50, top=50)), plate("frame")],
    )
    polar = 2 * (8**2 + 35**2) + 16**2
    inertia = 10 * (100**3 / 12 - 2 * (22**3 / 12 + 22 * 35**2))
    assert_result(judge(joint), "plate-bending", part="link", factor=300 * inertia / (1e6 * 2 * 35**2 / polar * 50))


@pytest.mark.parametrize(
    ("at", "moment"),
    [({}, 8e6), ({"at": [0, 0]}, 8e6), ({"at": [100, 0]}, 7.5e6), ({"at": [100, 0], "fx": 0.001}, 7.5e6)],
)
def test_a_bar_loaded_between_its_bolts_bends_under_the_load(at, moment):
    bar = plate("bar", edges=edges(-440, 440, -32, 32))
    joint = link({"fy": -40, **at}, count=2, points=[[-400, 0], [400, 0]], plate=[bar, plate("frame")])
    assert_result(judge(joint), "plate-bending", part="bar", status="fail", factor=300 * 10 * 64**2 / 6 / moment)


def test_a_hole_too_near_a_stated_edge_fails_although_others_are_missing():
    joint = link({"fx": 1}, plate=[plate("link", edges={"left": -15}), plate("frame")])
    assert_result(judge(joint), "edge-distance", part="link", status="fail", factor=0.5)


def test_points_on_a_circle_are_a_bolt_circle():
    points = [[round(150 * math.cos(n * math.pi / 5), 1), round(150 * math.sin(n * math.pi / 5), 1)] for n in range(10)]
    joint = stud({"fz": 1}, gasket=True, count=10, points=points)
    assert_result(judge(joint), "bolt-spacing", factor=6 / (math.pi * 300 / 200))
    points[0][0] = 170
    assert_result(judge(joint), "bolt-spacing", factor=6 * 20 / math.dist(points[0], points[1]))

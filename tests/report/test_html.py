"""What the calculation report says and draws."""

import math
import re
from html.parser import HTMLParser
from pathlib import Path
from xml.etree.ElementTree import TreeBuilder

import pytest
from attrs import evolve

import verifier
from joints import without_none
from support import CASES, EXAMPLES, cli
from verifier import Diagram, Margin, Requirement, check
from verifier._report.html import write_html
from verifier._report.html.joint import MAX_LOADS
from verifier._report.selection import MAX_JOINTS_IN_FULL
from verifier.report import WriterOptions

EDGES = {"left": -80, "right": "none", "bottom": -70, "top": 70}
MARKUP = '</style></svg></math><script>x</script><img src="x">&amp;{{7*7}}'


class Page(HTMLParser):
    """The report as a tree. Every tag must be closed in order."""

    def __init__(self, path):
        super().__init__()
        self.source, self.builder, self.open = Path(path).read_text(encoding="utf-8"), TreeBuilder(), []
        self.feed(self.source)
        assert not self.open
        self.root = self.builder.close()

    def handle_starttag(self, tag, attributes):
        self.builder.start(tag, dict(attributes))
        self.open.append(tag)
        if tag in ("meta", "br"):
            self.handle_endtag(tag)

    def handle_endtag(self, tag):
        assert self.open.pop() == tag
        self.builder.end(tag)

    def handle_data(self, data):
        if self.open:
            self.builder.data(data)

    def part(self, id):
        return self.root.find(f".//*[@id='{id}']")


def text(node):
    return " ".join("".join(node.itertext()).split())


def of_class(node, name):
    return [found for found in node.iter() if set(name.split()) <= set(found.get("class", "").split())]


def drawing(page, kind):
    return of_class(page.root, kind)[0].find("div/svg")


def points(shape):
    return [tuple(map(float, pair.split(","))) for pair in shape.get("points").split()]


def joint(**changes):
    plates = [
        {"name": "bar", "material": "S355", "thickness": 10, "edges": EDGES},
        {"name": "frame", "material": "S355", "thickness": 25, "edges": "none"},
    ]
    stated = {"id": "splice", "fastener": "M20", "grade": "8.8", "points": [[-40, 0], [40, 0]], "plate": plates}
    stated |= {"load": [{"name": "service", "fx": 40}]} | changes
    return without_none(stated)


def page_of(*joints, asked=None, plugins=(), **tables):
    data = {"units": {"length": "mm", "force": "kN"}, "joint": list(joints), **tables}
    write_html(
        evolve(verifier.verify(verifier.load(data, plugins=plugins)), options=asked or WriterOptions()), Path("r.html")
    )
    return Page("r.html")


FILES = [*EXAMPLES.glob("*.toml"), *CASES.glob("*/*.toml")]


@pytest.mark.parametrize("file", sorted(FILES), ids=lambda file: f"{file.parent.name}/{file.stem}")
def test_every_example_and_case_gives_a_whole_page_with_its_verdicts(file):
    ran = cli("check", file, "--no-workbook", "--html", "r.html", "--json", "-")
    if ran.code == 2:
        assert not Path("r.html").exists()
        return
    page = Page("r.html")
    assert text(of_class(page.root, "verdict")[0]).startswith(ran.json["verdict"].upper())
    for number, found in enumerate(ran.json["joints"], 1):
        section = page.part(f"joint-{number}")
        assert text(of_class(section, "badge")[0]) == found["verdict"].upper()
        shown = sorted(text(of_class(outcome, "badge")[0]).lower() for outcome in of_class(section, "outcome"))
        judged = sorted(r["status"] for r in found["results"] if r["status"] in ("pass", "fail", "waived"))
        assert [status for status in shown if status != "advice"] == judged
        said = text(section)
        assert "no load" in found["message"] or all(result["check"] in said for result in found["results"])
    ids = [node.get("id") for node in page.root.iter() if node.get("id")]
    assert len(ids) == len(set(ids))
    assert {link.get("href") for link in page.root.iter("a")} <= {f"#{id}" for id in ids}
    assert not re.findall(r"<script|<link|src=|url\(|@import|https?:|\bnan\b|\binf\b", page.source)


def test_the_working_has_symbols_values_and_result():
    checks = of_class(page_of(joint()).root, "check")
    bearing = next(found for found in checks if "Bearing on the plate: bar" in text(found))
    # 20 kN on each of two bolts, over 10 mm × 20 mm, against the 355 MPa of S355.
    assert "=20 kN10 mm×20 mm=100 MPa" in text(bearing)
    assert "Factor 3.55, required 1.5" in text(bearing)


def test_each_joint_is_in_the_units_of_its_own_file():
    cli("check", EXAMPLES / "failing.toml", EXAMPLES / "conveyor.toml", "--no-workbook", "--html", "r.html")
    page = Page("r.html")
    inch, metric = text(page.part("joint-1")), text(page.part("joint-3"))
    assert "15 kip" in inch
    assert "MPa" not in inch
    assert "260 kN" in metric


def test_the_front_has_ruleset_scope_fingerprint_and_sign_off():
    about = {"name": "Hoist", "checked_by": "Checking engineer"}
    page = page_of(joint(), project=about, asked=WriterOptions(fingerprint="ab12" * 16))
    assert "shigley, version 1" in text(page.part("summary"))
    assert "ab12" * 16 in text(page.part("summary"))
    assert "bolt-bending" in text(page.part("scope"))
    assert "Prepared CheckedChecking engineer Approved" in text(page.part("sign-off"))
    assert "Fingerprint" not in page_of(joint()).source


def test_every_waiver_comes_before_the_joints():
    waiver = {"joint": "splice", "reason": "Test TR-1", "approved_by": "Chief engineer", "max_utilisation": 2}
    waivers = [
        waiver | {"check": "bearing", "expires": "2999-01-01"},
        waiver | {"check": "bolt-shear", "expires": "2001-01-01"},
        waiver | {"check": "slip", "expires": "2999-01-01"},
    ]
    page = page_of(joint(load=[{"name": "service", "fx": 130}]), waiver=waivers)
    assert [text(badge) for badge in of_class(page.part("waivers"), "badge")] == ["IN FORCE", "EXPIRED", "UNUSED"]
    assert page.source.index('id="waivers"') < page.source.index('id="joints"')
    assert "FAIL WAIVER" in text(page.part("joints"))
    assert "Test TR-1" in text(of_class(page.part("joint-1"), "waivers")[0])


def test_users_text_stays_text():
    @check("named", title=MARKUP, reference=MARKUP)
    def named(plate, bolt):
        yield Requirement(holds=plate.material == MARKUP, note=MARKUP + "\x00\x1b")
        chart = Diagram(title=MARKUP, x_label=MARKUP, y_label=MARKUP, kinds=("force", ""), lines={MARKUP: [(1, 1)]})
        yield Margin(capacity=bolt.shear.named(MARKUP, MARKUP), demand=bolt.shear, part="x", diagram=lambda at: chart)

    plates = joint()["plate"]
    plates[0] |= {"name": MARKUP, "sections": [{"name": "<script>", "x": 90, "depth": 50}]}
    marked = joint(id=MARKUP, description=MARKUP, plate=plates, load=[{"name": MARKUP, "fx": 40}])
    page = page_of(marked, plugins=[named], project={"name": MARKUP, "revision": '"}', "prepared_by": MARKUP})
    assert not {"script", "img"} & {node.tag for node in page.root.iter()}
    assert text(page.root.find(".//h1")) == MARKUP
    assert MARKUP in text(page.part("joint-1").find("header"))
    assert any(MARKUP[:14] in text(formula) for formula in page.root.iter("math"))
    assert MARKUP[:14] in text(drawing(page, "chart"))
    assert not re.findall('[\x00\x1b]|revision "}', page.source)


def test_the_plan_is_to_scale_and_agrees_with_its_scale_bar():
    plan = drawing(page_of(joint()), "plan")
    first, second = of_class(plan, "hole")
    scale = (float(second.get("cx")) - float(first.get("cx"))) / 80
    assert 2 * float(first.get("r")) / scale == pytest.approx(22, rel=0.01)
    length = float(text(of_class(plan, "scale-length")[0]).removesuffix(" mm"))
    assert float(of_class(plan, "scale")[0].get("width")) / scale == pytest.approx(length, rel=0.01)
    edges = [math.dist(*points(edge)) / scale for edge in of_class(plan, "edge")]
    assert len(edges) == 3
    assert edges[-1] == pytest.approx(140, rel=0.01)
    assert len(of_class(plan, "break")) == 1 + 4


def test_an_edge_that_is_not_stated_is_not_drawn_as_one():
    plates = joint()["plate"]
    plates[0]["edges"] = {"left": -80}
    plan = drawing(page_of(joint(plate=plates)), "plan")
    assert (len(of_class(plan, "edge")), len(of_class(plan, "unstated"))) == (1, 3)


def test_arrows_follow_the_forces_and_the_governing_fastener_is_marked():
    page = page_of(joint(load=[{"name": "hung", "fy": -30, "at": [120, 0]}]))
    plan = drawing(page, "plan")
    # By the lever rule, 30 kN up on the left bolt and 60 kN down on the right. The page's y points down.
    arrows = zip(of_class(plan, "force")[::2], of_class(plan, "force head"), strict=True)
    left, right = (points(head)[0][1] - points(shaft)[0][1] for shaft, head in arrows)
    assert right > 0
    assert left == pytest.approx(-right / 2, abs=0.2)
    shaft, head = of_class(plan, "applied")
    assert points(head)[0][1] > points(shaft)[0][1]
    assert [hole.get("class") for hole in of_class(plan, "hole")] == ["hole", "hole governing"]
    assert [text(number) for number in of_class(plan, "reversed")] == ["2"]


def test_the_section_has_the_shear_planes_at_their_depths():
    stack = [("a", 10, "support"), ("b", 30, "loaded"), ("c", 10, "support")]
    plates = [{"name": n, "material": "S355", "thickness": t, "side": side, "edges": "none"} for n, t, side in stack]
    section = drawing(page_of(joint(plate=plates, bolt_length=80)), "stack")
    shank = of_class(section, "shank")[0]
    scale = float(shank.get("width")) / 20
    assert float(shank.get("height")) / scale == pytest.approx(80, rel=0.01)
    depths = [(points(plane)[0][1] - float(shank.get("y"))) / scale for plane in of_class(section, "plane")]
    assert depths == pytest.approx([10, 40], abs=0.1)


def test_a_joint_in_cyclic_tension_has_both_diagrams_and_says_what_is_not_drawn():
    load = [{"name": "pulse", "fz": 40, "cycles_from": "zero"}]
    page = page_of(joint(points=None, count=4, plate=None, joint_constant=0.25, preload=100, load=load))
    separation, fatigue = map(text, of_class(page.root, "chart"))
    # 10 kN on each bolt adds 2.5 kN to its preload, and the joint opens at 100 kN / 0.75.
    assert "Working point: 10 kN, 102.5 kN" in separation
    assert "Separation: 133.3 kN" in separation
    assert "Goodman line" in fatigue
    assert "There is no plan" in page.source
    assert "There is no section" in page.source


@pytest.mark.parametrize(("line", "said"), [([(0, 0), (math.nan, 1)], "left out"), ([("a", 1)], "cannot be drawn")])
def test_a_faulty_diagram_leaves_a_remark(line, said):
    @check("drawn", title="Drawn")
    def drawn():
        chart = Diagram(title="Odd", x_label="x", y_label="y", kinds=("force", "force"), lines={"line": line})
        return Margin(factor=2, diagram=lambda at: chart)

    assert said in text(of_class(page_of(joint(), plugins=[drawn]).root, "chart")[0])


def test_no_capacity_is_said_in_words():
    @check("spent", title="Spent")
    def spent():
        return Margin(capacity=0, demand=1)

    page = page_of(joint(), plugins=[spent])
    assert "no capacity" in text(page.part("joints"))
    assert "No capacity is left" in text(page.part("joint-1"))


def test_two_methods_of_one_mode_stand_side_by_side():
    @check("other.bearing", title="Bearing", mode="bearing")
    def other():
        return Margin(factor=1)

    assert not of_class(page_of(joint()).root, "comparison")
    table = of_class(page_of(joint(), plugins=[other]).root, "comparison")[0]
    row = next(row for row in table.iter("tr") if text(row[0]) == "bearing")
    assert sorted(map(text, row[1:])) == [
        "FAIL 150%Bearing [other.bearing]",
        "PASS 43%Bearing on the plate (bar) [bearing]",
    ]


def test_many_joints_keep_failures_and_governing_checks():
    joints = [joint(id=f"j{n}") for n in range(MAX_JOINTS_IN_FULL)] + [joint(load=[{"name": "heavy", "fx": 130}])]
    page = page_of(*joints)
    assert f"more than {MAX_JOINTS_IN_FULL} joints" in text(page.part("joints"))
    assert page.source.index('id="findings"') < page.source.index('id="joints"')
    assert len(of_class(page.part("joint-1"), "check")) == 1
    last = page.part(f"joint-{MAX_JOINTS_IN_FULL + 1}")
    failures = len(of_class(of_class(last, "results")[0], "badge fail"))
    assert len(of_class(last, "check")) == failures > 1
    assert of_class(last, "plan")
    whole = page_of(*joints, asked=WriterOptions(all_working=True))
    assert "Abridged" not in whole.source
    assert len(of_class(whole.part("joint-1"), "check")) > 5


def test_many_loads_keep_those_that_govern():
    loads = [{"name": f"case {n}", "fx": 1 + n / 10} for n in range(100)]
    inputs = text(of_class(page_of(joint(load=loads)).root, "inputs")[0])
    assert f"{MAX_LOADS + 1} of 100 loads" in inputs
    assert "case 99" in inputs
    assert "case 98" not in inputs
    assert "case 98" in page_of(joint(load=loads), asked=WriterOptions(all_working=True)).source

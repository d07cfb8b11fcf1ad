"""A steel plate on a frame, under either code.

The plates are 10 mm of steel with fy = 300 and fu = 500, and the bolts M20 in 22 mm holes: 24 mm in AISC's net areas.
"""

import math

import verifier
from joints import document, edges, plate
from verifier.testing import assert_result

EN = "en1993-1-8-2005"
AISC = "aisc360-22-lrfd"
CHECKS = {EN: "en1993", AISC: "aisc360"}
FRICTION = {"shear_transfer": "friction", "friction": 0.5}
TAN_30 = math.tan(math.radians(30))
ANGLE = {"kind": "angle", "area": "1500 mm2", "centroid": 23.4}
"""L80x80x10."""
LEG = edges(left=-200, bottom=-35)


def grid(rows, columns, pitch=70):
    return {
        "points": [
            [(i - (columns - 1) / 2) * pitch, (j - (rows - 1) / 2) * pitch] for j in range(rows) for i in range(columns)
        ]
    }


def judge(ruleset, load, pattern, joint=None, other=None, **keys):
    """A positive fx pushes the plate "p" toward its left edge."""
    loads = [{"level": "factored" if ruleset in CHECKS else "service"} | load]
    stack = [plate("p", **keys), plate("frame", **{"thickness": 30} | (other or {}))]
    stated = {"id": "j", "fastener": "M20", "grade": "A325M" if ruleset == AISC else "8.8", **pattern}
    stated |= {"plate": stack, "load": loads} | (joint or {})
    return verifier.verify(verifier.load(document(stated), ruleset=ruleset)).joints[0]


def assert_strength(joint, check, newtons, load=100):
    status = "pass" if newtons >= 1000 * load else "fail"
    assert_result(joint, check, part="p", status=status, factor=newtons / 1000 / load, within=1e-3)

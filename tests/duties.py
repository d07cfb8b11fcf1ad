"""Joints under a duty, in mm and kN, and the curve of EN 1993-1-9 written out apart from the product."""

from pathlib import Path

import verifier
from joints import AT, document, edges

EN = "en1993-1-8-2005"
AISC = "aisc360-22-lrfd"
ULS = {"name": "ULS", "level": "factored", "fz": 1}


def block(count, name=None, start="zero", **forces):
    return {"name": name, "level": "service", "cycles_from": start, "cycle_count": count, **forces}


def pull(stress):
    """The force that gives one M20 this stress."""
    return stress * AT / 1000


def hanger(*loads, **keys):
    """One M20 8.8 with no preload, through two plates that run on."""
    plates = [{"name": name, "material": "S355", "thickness": 20, "edges": "none"} for name in ("upper", "lower")]
    joint = {"id": "j", "fastener": "M20", "grade": "8.8", "preload": "none", "points": [[0, 0]], "plate": plates}
    return joint | {"threads_in_shear_plane": False, "load": [ULS, *loads]} | keys


def strap(*loads, end=50, **keys):
    """Two M20 in 22 mm holes, across a strap of 200 × 10 mm that a positive fx pulls."""
    outline = edges(left=-end, bottom=-100, top=100)
    plates = [
        {"name": "strap", "material": "S355", "thickness": 10, "edges": outline},
        {"name": "frame", "material": "S355", "thickness": 20, "edges": "none"},
    ]
    return hanger(*loads, **{"points": [[0, -50], [0, 50]], "plate": plates, **keys})


def with_history(joint, repeats, ruleset=EN, level="service", **components):
    project = verifier.load(document(joint), ruleset=ruleset)
    units = {"force_unit": "kN", "moment_unit": "N*m"}
    return verifier.verify(
        verifier.add_loads(project, "j", level=level, repeats=repeats, **units, **components)
    ).joints[0]


def with_table(joint, text, **keys):
    Path("duty.csv").write_text(text, encoding="utf-8")
    data = document(joint, load_table=[{"file": "duty.csv", **keys}])
    return verifier.verify(verifier.load(data, ruleset=EN)).joints[0]


def en_damage(spectrum, category=50):
    """Of pairs of a count and a range."""
    limit = category * 0.4 ** (1 / 3)
    if max(stress for _, stress in spectrum) <= limit:
        return 0
    return sum(
        count / 2e6 * (stress / category) ** 3 if stress >= limit else count / 5e6 * (stress / limit) ** 5
        for count, stress in spectrum
        if stress >= limit * 0.05**0.2
    )

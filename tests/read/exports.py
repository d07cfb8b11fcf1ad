"""One joint to try load tables on: four bolts at ±80 mm, so a bolt takes Fz / 4, and M / 320 mm of a moment."""

from pathlib import Path

import numpy as np
import tomli_w

import verifier

PLATE = {"material": "S355", "thickness": 16, "edges": "none"}
FOOT = {
    "id": "7",
    "fastener": "M16",
    "grade": "8.8",
    "preload": "75%",
    "points": [[-80, -80], [80, -80], [-80, 80], [80, 80]],
    "plate": [PLATE, PLATE],
}


def write(name, text):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text, encoding="utf-8")
    return name


def joint_file(*joints, name="j.toml", **tables):
    data = {**tables, "units": {"length": "mm", "force": "kN"}, "joint": list(joints or [FOOT])}
    return write(name, tomli_w.dumps(data))


def project(table, mapping=None, joint=FOOT):
    """`mapping` is a built-in name or the text of a file."""
    if mapping and "=" in mapping:
        mapping = write("m.toml", mapping)
    return verifier.load(joint_file(joint), loads=[write("t.csv", table)], mapping=mapping or None)


def checked(table, mapping=None, joint=FOOT):
    return verifier.verify(project(table, mapping, joint))


def loads_of(loaded):
    """Each load's six components, in kN and kN·m."""
    loads = loaded._contents.joints[0].loads
    return dict(zip(loads.names, np.round(loads.components / np.repeat([1e3, 1e6], 3), 9).tolist(), strict=True))

"""What the specification asks for, and these checks leave out."""

from verifier import Mode
from verifier_checks._steelwork import open_sided, two_in_line

OWN_MODES = [
    Mode(
        "pretension",
        "Whether the joint must be pretensioned or slip-critical",
        method="aisc360",
        occurs=lambda joint: ~joint.friction_grip,
    ),
    Mode(
        "shear-lag",
        "Tension with shear lag, where a plate runs on at a side and states no shape",
        method="aisc360",
        occurs=open_sided,
    ),
    Mode("whitmore-section", "The Whitmore section of two bolts alone", method="aisc360", occurs=two_in_line),
]

"""What the code asks for, and these checks leave out."""

from verifier import Joint, Load, Mode, Plate, Term, ever
from verifier_checks._steelwork import open_sided, two_in_line


def _single_lap_with_one_row(joint: Joint, plate: Plate, load: Load) -> Term:
    if not ever(load.sheared):
        return load.sheared
    one_row = [(direction.force > 0) & (direction.rows == 1) for direction in plate.directions]
    return (joint.shear_planes == 1) & (one_row[0] | one_row[-1])


OWN_MODES = [
    Mode(
        "washers",
        "The washers that a single lap with one row needs (3.6.1(10))",
        method="en1993",
        occurs=_single_lap_with_one_row,
    ),
    Mode(
        "shear-lag",
        "An angle joined by one leg (3.10.3), where a plate states no shape",
        method="en1993",
        occurs=open_sided,
    ),
    Mode("whitmore-section", "The Whitmore section of two bolts alone", method="en1993", occurs=two_in_line),
]

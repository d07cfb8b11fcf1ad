"""The keys that the standard adds to a joint."""

from verifier import Field

LUBRICATED = Field("lubricated", "boolean", "NASA-STD-5020B: the threads are lubricated", default=False)
SEPARATION_CRITICAL = Field(
    "separation_critical", "boolean", "NASA-STD-5020B: the joint is separation-critical", default=True
)
FRICTION_BASIS = Field(
    "friction_basis",
    "text",
    "NASA-STD-5020B: friction counts up to 0.10 if untested, 0.20 on clean bare metal, and in full if tested",
    choices=("untested", "clean-metal", "tested"),
    default="untested",
)
RATED_TENSION = Field(
    "rated_tension",
    "force",
    "NASA-STD-5020B: the least ultimate load specified for bolt, nut or insert",
    above=0,
    symbol="P_rated",
    resize="confirm",
)

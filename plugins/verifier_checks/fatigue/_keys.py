"""The keys that fatigue adds to a load and a joint."""

from verifier import Field

CYCLE_COUNT = Field(
    "cycle_count",
    "number",
    "Cycles in the design life. The default holds only for a joint's one cyclic load",
    on="load",
    default=2_000_000,
    least=0,
    symbol="N_c",
)
SERVICE_HOURS = Field(
    "service_hours",
    "number",
    "Hours of service that the duty stands for, to give a life in hours",
    above=0,
    symbol="T_d",
)

"""The key that the code adds to a joint, besides those that it shares."""

from verifier import Field

SLIP_CATEGORY = Field(
    "slip_category", "text", "EN 1993-1-8: no slip in service (B) or at ultimate (C)", choices=("B", "C"), default="C"
)

"""Weight that holds a joint down on its pivot. A factor of safety multiplies only what overturns the joint."""

from verifier import Bolt, Term, ever, maximum


def is_held_down(bolt: Bolt) -> bool:
    return ever(bolt.held_down > 0)


def is_overturned(bolt: Bolt) -> Term:
    """Where a load pulls on the fastener, or would without the weight."""
    return bolt.pulled if bolt.overturning is bolt.tension else bolt.overturning > 0


def with_weight(capacity: Term, bolt: Bolt, share: Term | None = None) -> Term:
    """A capacity to set against `bolt.overturning`, or against a share of it."""
    if not is_held_down(bolt):
        return capacity
    relief = bolt.held_down if share is None else share * bolt.held_down
    return (capacity + relief).named("F_R,W", "Capacity, with the same weight holding the joint down")


def design_tension(bolt: Bolt, factor: Term) -> Term:
    """The tension under this multiple of everything but the weight."""
    if not is_held_down(bolt):
        return factor * bolt.tension
    return maximum(factor * bolt.overturning - bolt.held_down, 0)

from collections.abc import Iterator
from functools import cache

from verifier import Block, Direction, Fastener, Joint, Load, Margin, Plate, Term, minimum, needs_shear, where
from verifier_checks._blocks import block_margins
from verifier_checks._steelwork import has_shape, non_uniform, states_shear_lag, stem_along
from verifier_checks.aisc360._common import aisc_check, available
from verifier_checks.aisc360._holes import allowance_in


def _at_beam_end(plate: Plate, direction: Direction) -> Term | None:
    """None for a member in tension, which is no such plate."""
    if has_shape(plate) or states_shear_lag(plate):
        return None
    return direction.off_centre | (stem_along(plate) == direction.name)


def _uneven(direction: Direction, block: Block, at_beam_end: Term | None) -> Term:
    eccentric = direction.eccentric
    if at_beam_end is not None:
        eccentric = eccentric | (at_beam_end & block.one_sided)
    return (block.lines > 1) & eccentric


@aisc_check("block-shear", "Block shear", "J4.3")
def block_shear(joint: Joint, fastener: Fastener, plate: Plate, load: Load, method: str) -> Iterator[Margin]:
    """A block tears out with all the bolts, or all beside a stem: between the outer lines, or out to one side or both.

    U_bs is 0.5 for two or more lines of bolts, where the force is eccentric or the block leaves by one side of a plate
    whose bolts stand off its centre line, as at the end of a beam. A member in tension, which has a `shape` or a
    `shear_lag`, is no such plate. The plate's `block_tension` overrules that. Under an oblique force, the squares of
    the utilisations along x and y add up (eq. 12-1 of the Manual).
    """
    needs_shear(load)
    f_y = plate.yield_strength
    f_u = plate.tensile_strength
    at_beam_end = cache(_at_beam_end)

    def strength(direction: Direction, block: Block) -> Term:
        u_bs = where(non_uniform(plate, _uneven(direction, block, at_beam_end(plate, direction))), 0.5, 1)
        tension = u_bs.named("U_bs", "Factor for uniform or non-uniform tension") * f_u * block.net_tension
        shear = 0.6 * minimum(f_u * block.net_shear, f_y * block.gross_shear)
        return available((shear + tension) * plate.thickness, method)

    return block_margins(plate, allowance_in(joint, fastener, plate), strength, exponent=2)

"""The walk over the blocks of a plate. Each method gives its own strength of a block."""

from collections.abc import Callable, Iterator
from functools import reduce
from operator import or_

from verifier import Block, Direction, Margin, Plate, Term, minimum, skip_unless


def _pushed(blocks: list[Block]) -> list[Term]:
    """Where each block is pushed and can come free. Unless a stem parts them, they all have one force."""
    force = blocks[0].force
    loaded = force > 0
    return [(loaded if block.force is force else block.force > 0) & block.exists for block in blocks]


def block_margins(
    plate: Plate, allowance: Term | float, strength: Callable[[Direction, Block], Term], exponent: int = 1
) -> Iterator[Margin]:
    """Each block in each direction. Under an oblique force, the utilisations along x and y to the exponent add up."""
    blocks = [direction.blocks(allowance) for direction in plate.directions]
    pushed_blocks = [_pushed(of_direction) for of_direction in blocks]
    pushed = [reduce(or_, of_direction) for of_direction in pushed_blocks]
    skip_unless(pushed[0] | pushed[-1], "The fasteners push toward no edge, so no block can come free.")
    usages = []
    for direction, own_blocks, conditions in zip(plate.directions, blocks, pushed_blocks, strict=True):
        factors = []
        for number, (block, is_pushed) in enumerate(zip(own_blocks, conditions, strict=True), 1):
            symbol, words = direction.symbol(f"R_b{number}"), f"Strength of the block {block.name}"
            capacity = strength(direction, block).named(symbol, words)
            yield Margin(capacity=capacity, demand=block.force, where=is_pushed, note=f"The block {block.name}.")
            factors.append(capacity / block.force)
        usages.append(1 / minimum(*factors))  # The working leaves out a block that cannot come free.
    if len(usages) == 2:
        usage = usages[0] + usages[1]
        if exponent != 1:
            usage = (usages[0] ** exponent + usages[1] ** exponent) ** (1 / exponent)
        force = (plate.force / usage).named("R_b", "Oblique force that tears a block out")
        yield Margin(capacity=force, demand=plate.force, where=pushed[0] & pushed[1], note="Along x and y together.")

"""The arguments that a check can ask for by name."""

from functools import partial

from verifier._mechanics.assembly import Batch
from verifier._mechanics.caching import cached_property
from verifier._views.duty import Duty
from verifier._views.fastener import Fastener
from verifier._views.fields import Fields
from verifier._views.grade import Grade
from verifier._views.joint import Joint
from verifier._views.loads import Bolt, Load
from verifier._views.plate import Plate, plate_indices

VIEWS: dict[str, type] = {
    "joint": Joint,
    "fastener": Fastener,
    "grade": Grade,
    "plate": Plate,
    "bolt": Bolt,
    "load": Load,
}
ARGUMENTS = (*VIEWS, "plates", "duty")


class CheckArguments:
    """One joint under one batch of loads. Checks share it, so that nothing is worked out twice."""

    def __init__(self, batch: Batch, fields: Fields) -> None:
        self.batch = batch
        self.fields = fields
        self.joint = Joint(batch.assembly, fields)
        self.fastener = Fastener(batch.assembly)
        self.grade = Grade(batch.assembly, fields)
        self.bolt = Bolt(batch, batch.end)
        self.load = Load(batch, fields)

    @cached_property
    def duty(self) -> Duty:
        return Duty(self.batch, partial(CheckArguments, fields=self.fields))

    @cached_property
    def plates(self) -> list[Plate]:
        return [Plate(self.batch, self.batch.end, index, self.fields) for index in plate_indices(self.batch)]

"""The one validation that every reader feeds."""

from collections.abc import Iterator, Mapping, Sequence

from attrs import evolve, frozen

from verifier._errors import BadValueError, Fault, Faults, InputError, Place, shown
from verifier._model.joint import JointSpec, Waiver
from verifier._model.materials import Catalogue
from verifier._read.document import Document, Record
from verifier._read.joints import JointBuilder
from verifier._read.keys import BUILT_IN, FORMAT, Keys
from verifier._read.materials import add_materials
from verifier._read.values import Values, refuse_signed_unit
from verifier._terms.units import unit_of


@frozen
class Contents:
    """What the input files hold, taken together. `about` is the project table."""

    about: Mapping[str, str]
    joints: tuple[JointSpec, ...]
    waivers: tuple[Waiver, ...]
    notes: tuple[str, ...]


def refuse_newer_format(version: object, place: Place) -> None:
    """Stop at once: the faults found in a newer file would mislead."""
    try:
        newer = version is not None and Values().convert(version, BUILT_IN["file"]["format"]) > FORMAT
    except BadValueError:
        return
    if newer:
        message = f"format {version} is newer than this release reads ({FORMAT}). Upgrade joint-verifier."
        raise InputError([Fault(place, message)])


def declare_units(root: Record, values: Values) -> None:
    """Make the `units` table under `root` the units of bare numbers."""
    declared = {}
    for record in root.under("units"):
        for kind, name in values.read(record, BUILT_IN["units"]).items():
            try:
                refuse_signed_unit(name)
                declared[kind] = unit_of(name, kind).name
            except BadValueError as error:
                values.fault(record, kind, str(error))
    values.declared = declared


def validate(documents: Sequence[Document], keys: Keys, catalogue: Catalogue, need_joints: bool = True) -> Contents:
    """The joints of all documents, or an `InputError` with every fault in them."""
    faults = Faults()
    about: dict[str, str] = {}
    joints: list[JointSpec] = []
    waivers: list[Waiver] = []
    first_use: dict[str, Record] = {}
    for document in documents:
        root = document.root
        refuse_newer_format(root.values.get("format"), root.where("format"))
        faults += document.faults
        values = Values(faults)
        values.read(root, keys["file"])
        declare_units(root, values)
        elsewhere: tuple[str, ...] = ()
        for record in root.under("project"):
            found = values.read(record, keys["project"])
            elsewhere += found.pop("checked_elsewhere", ())
            about = found | about
        builder = JointBuilder(keys, add_materials(catalogue, root, values, keys=keys), values)
        for record in root.under("joint"):
            if joint := builder.build(record):
                if elsewhere:
                    joint = evolve(joint, checked_elsewhere=(*joint.checked_elsewhere, *elsewhere))
                joints.append(joint)
            _claim_id(record, first_use, values)
        for record in root.under("load_table"):
            values.read(record, keys["load_table"])
        waivers += _waivers(root, keys, values)
        if not any(map(root.under, ("joint", "load_table", "waiver"))) and not document.faults:
            values.fault(root, "", "it holds no joint. `verifier template` writes a file to start from.")
    if need_joints and not faults and not joints:
        faults.append(Fault(Place(), "there is no joint to check. Name a file that holds one."))
    if faults:
        raise InputError(faults)
    notes = [note for document in documents for note in document.notes]
    return Contents(about, tuple(joints), tuple(waivers), (*notes, *_shadow_notes(joints)))


def _shadow_notes(joints: Sequence[JointSpec]) -> list[str]:
    used = (entry for joint in joints for entry in (joint.grade, *(layer.material for layer in joint.layers)))
    return list(dict.fromkeys(entry.shadow_note for entry in used if entry and entry.shadow_note))


def _waivers(root: Record, keys: Keys, values: Values) -> Iterator[Waiver]:
    for record in root.under("waiver"):
        before = len(values.faults)
        stated = values.read(record, keys["waiver"])
        if len(values.faults) == before and len(stated) == len(record.values):
            yield Waiver(place=record.where(), **stated)


def _claim_id(record: Record, first_use: dict[str, Record], values: Values) -> None:
    try:
        name = values.convert(record.values.get("id"), BUILT_IN["joint"]["id"])
    except BadValueError:
        return
    if (first := first_use.setdefault(name.casefold(), record)) is not record:
        message = f"duplicate id {shown(name)}: it is also at {first.where('id')}. Give each joint its own."
        values.fault(record, "id", message)

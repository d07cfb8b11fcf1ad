"""The sheet of inputs and assumptions: what the tool understood, which is not always what was meant."""

from collections.abc import Sequence
from itertools import groupby

from verifier._read.keys import BUILT_IN
from verifier._report import inputs
from verifier._report.scope import scope_of
from verifier._report.selection import Selection
from verifier._report.wording import titled
from verifier._report.workbook import styles
from verifier._report.workbook.book import Book
from verifier._report.workbook.sheet import Anchor, Cell, Sheet
from verifier._report.workbook.styles import PROSE, SMALL, STRONG, SUBHEADER, TEXT
from verifier._results.basis import RulesetUsed, SettingUsed
from verifier._results.inputs import Entry
from verifier._results.report import JointReport, Report
from verifier._terms.units import NUMBER, Units

NAME = "Inputs and assumptions"
_COLUMNS = 9
_WIDTHS = (146, *[87] * _COLUMNS)
_HEADER = SUBHEADER.but(bold=False, align="center", font_size=9)
_LABELS = {"x": "x", "y": "y", "bolt_shear": "Largest bolt shear", "bolt_tension": "Largest bolt tension"}
_SOURCE = SMALL.but(indent=1)
_VALUE = styles.CENTRED
_ORDER = {key: place for place, key in enumerate(BUILT_IN["load"])}

Row = tuple[str, Sequence[Entry]]


def write_inputs(book: Book, report: Report, selection: Selection) -> dict[str, Anchor]:
    """Returns where each joint starts."""
    sheet = _start(book, selection)
    anchors = {}
    _basis(sheet, report)
    sources: dict[tuple[str, str], dict[str, None]] = {}
    for number, joint in selection.listed:
        tables = _tables(joint, selection)
        most_rows = sum(4 * (len(rows) + 1) for _, rows in tables) + len(joint.geometry.fasteners)
        if not sheet.has_room(most_rows + 13):
            sheet = _start(book, selection)
        sheet.add(height=10)
        anchors[joint.id] = sheet.here()
        _joint(sheet, number, joint, tables, selection)
        _note_sources(sources, joint)
    if sources:
        sheet = sheet if sheet.has_room(len(sources) + 1) else _start(book, selection)
        first = sheet.section("Sources of material properties")
        for (material, source), properties in sorted(sources.items()):
            sheet.add(
                [(material, TEXT), (", ".join(properties).capitalize(), TEXT, 4), (source, _SOURCE, _COLUMNS - 4)]
            )
        sheet.keep(first, sheet.last_row)
    return anchors


def _start(book: Book, selection: Selection) -> Sheet:
    sheet = book.sheet(NAME, _WIDTHS, upright=True)
    if not selection.prints_all:
        sheet.end_print()
    guide = "As the tool understood them. These cells are a record: the live inputs are on the Working sheet."
    sheet.add([(sheet.name, styles.SHEET_TITLE, 3), (guide, styles.NOTE.but(align="right"), _COLUMNS - 2)], 24)
    sheet.frozen, sheet.repeated = (1, 0), (1, 1)
    if selection.sampled:
        sheet.across(selection.working_note, PROSE.but(bold=True), 22)
    return sheet


def _basis(sheet: Sheet, report: Report) -> None:
    ruleset = report.rules
    if report.files:
        sheet.section("Files")
    for file in report.files:
        role = file.role.replace("_", " ").capitalize()
        sheet.add([(role, STRONG), (file.path.name, TEXT, 3), (f"SHA-256 {file.sha256}", SMALL, _COLUMNS - 3)])
    for note in report.notes:
        sheet.add([("Note", STRONG), (note, TEXT, _COLUMNS)])
    sheet.section(f"Ruleset {ruleset.label}")
    if ruleset.description:
        sheet.add([("Description", STRONG), (ruleset.description, TEXT, _COLUMNS)])
    if len(ruleset.chain) > 1:
        sheet.add([("Applied in order", STRONG), (", ".join(ruleset.chain), TEXT, _COLUMNS)])
    for label, texts in _settings(ruleset).items():
        sheet.add([(label, STRONG), ("; ".join(texts), TEXT, _COLUMNS)])
    for check in ruleset.checks.values():
        if check.formulas:
            keys = (f"{key} = {text}" for key, text in check.formulas.items() if key not in ("id", "title"))
            sheet.add([(titled(check.id, ruleset), STRONG), ("; ".join(keys), TEXT, _COLUMNS)])


def _is_listed(setting: SettingUsed, ruleset: RulesetUsed) -> bool:
    """What is switched off is on the Summary, and the defaults of the settings that all checks have say nothing."""
    if setting.tag:
        return True
    if setting.name == "enabled":
        return False
    return bool(setting.origin) or not setting.check or setting.name in ruleset.checks[setting.check].own_settings


def _settings(ruleset: RulesetUsed) -> dict[str, list[str]]:
    """By what they apply to. One that every check has is listed once."""
    texts: dict[str, list[str]] = {}
    listed = (setting for setting in ruleset.settings if _is_listed(setting, ruleset))
    for which, settings in groupby(listed, key=lambda setting: setting.joints):
        joints = f", joints {which}" if which else ""
        owners: dict[str, list[str]] = {}
        for setting in settings:
            text = f"{setting.name} = {setting.value} ({setting.origin or 'the default'})"
            owners.setdefault(text, []).append(setting.check or "All checks")
        for text, checks in owners.items():
            applies_to = ["All checks"] if len(checks) >= len(ruleset.checks) else checks
            for check in applies_to:
                texts.setdefault(titled(check, ruleset) + joints, []).append(text)
    return texts


def _tables(joint: JointReport, selection: Selection) -> list[tuple[str, list[Row]]]:
    return [
        ("Joint", [("As understood", inputs.stated_entries(joint))]),
        ("Plate, from the head", list(joint.inputs.plates.items())),
        ("Material", [(inputs.material_name(material), material.entries) for material in joint.inputs.materials]),
        ("Load", [(load.name, load.entries) for load in selection.loads(joint)]),
        ("Worked out", [("In the run", inputs.value_entries(joint))]),
    ]


def _joint(
    sheet: Sheet, number: int, joint: JointReport, tables: list[tuple[str, list[Row]]], selection: Selection
) -> None:
    first = sheet.across(f"{number}   {joint.id}", styles.BAND, 22)
    if joint.inputs.description:
        sheet.across(joint.inputs.description, PROSE, 18)
    for title, rows in tables:
        _table(sheet, title, rows, joint.units)
        if title == "Joint":
            sheet.keep(first, sheet.last_row)
            _points(sheet, joint)
        elif title == "Load" and len(rows) < len(joint.inputs.loads):
            listed = f"the first {selection.loads_listed}, those that govern a check, and the other ends of cycles"
            note = f"All {len(joint.inputs.loads):,} loads went into the run. {len(rows):,} are listed: {listed}."
            sheet.across(note, PROSE.but(bold=True))
    if joint.assumptions:
        sheet.add([("Assumptions", SUBHEADER), ("\n".join(joint.assumptions), TEXT, _COLUMNS)])
    for heading, texts in scope_of(joint).items():
        sheet.add([(heading, SUBHEADER), ("\n".join(texts), TEXT, _COLUMNS)])
    if sheet.last_row - first < 40:
        sheet.keep(first, sheet.last_row)


def _table(sheet: Sheet, title: str, rows: list[Row], units: Units) -> None:
    """A column for each key that any row has. Those that do not fit go into another table below."""
    headers: dict[str, Entry] = {}
    for _, entries in rows:
        for entry in entries:
            if entry.key not in headers or entry.dimension != NUMBER:
                headers[entry.key] = entry
    keys = sorted(headers, key=lambda key: _ORDER.get(key, len(_ORDER))) if title == "Load" else list(headers)
    for start in range(0, len(keys) or len(rows[:1]), _COLUMNS):
        some = keys[start : start + _COLUMNS]
        padding = _COLUMNS - len(some)
        labels: list[Cell] = [(_heading(headers[key], units), _HEADER) for key in some]
        first = sheet.add([(title, SUBHEADER), *labels, *[(None, _HEADER)] * padding])
        for name, entries in rows:
            values = {entry.key: entry for entry in entries}
            sheet.add([(name, TEXT), *(_value(values.get(key), units) for key in some), *[(None, TEXT)] * padding])
        sheet.keep(first, min(first + 5, sheet.last_row))


def _heading(entry: Entry, units: Units) -> str:
    label = _LABELS.get(entry.key, entry.label)
    return label if entry.dimension == NUMBER else f"{label} [{units.of(entry.dimension).name}]"


def _value(entry: Entry | None, units: Units) -> Cell:
    if entry is None:
        return None, TEXT
    if isinstance(entry.value, bool) or not isinstance(entry.value, int | float):
        return entry.text(units), _VALUE
    value = entry.value if entry.dimension == NUMBER else units.of(entry.dimension).from_base(entry.value)
    value = styles.tidied(value)
    return value, styles.as_stated(_VALUE, value)


def _points(sheet: Sheet, joint: JointReport) -> None:
    """Fasteners run across the page. Their sizes are listed only where they differ."""
    points = inputs.point_entries(joint.geometry)
    mixed = len({fastener.name for fastener in joint.geometry.fasteners}) > 1
    for start in range(0, len(points), _COLUMNS):
        some = points[start : start + _COLUMNS]
        padding = _COLUMNS - len(some)
        numbers: list[Cell] = [(start + index + 1, _HEADER) for index in range(len(some))]
        with sheet.together():
            sheet.add([("Fastener", SUBHEADER), *numbers, *[(None, _HEADER)] * padding])
            for index in range(3 if mixed else 2):
                label = _heading(some[0][index], joint.units)
                values = (_value(point[index], joint.units) for point in some)
                sheet.add([(label, TEXT), *values, *[(None, TEXT)] * padding])


def _note_sources(sources: dict[tuple[str, str], dict[str, None]], joint: JointReport) -> None:
    for properties in joint.inputs.materials:
        for entry in properties.entries:
            if entry.source:
                sources.setdefault((properties.material, entry.source), {})[entry.label.lower()] = None

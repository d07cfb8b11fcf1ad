"""The table of docs/limits.md says what the code does."""

import importlib
import re

from support import EXAMPLES
from verifier import _files
from verifier._cells import grid, package, xlsb
from verifier._errors import Faults
from verifier._read import joints, keys, load_tables, loads, mapping_files, table_files, toml
from verifier._read.sheets import compound, table
from verifier._rulesets import attachments, formula, resolve, tables

ROOT = EXAMPLES.parent
LIMITS = [
    ("Any file | Size", _files.MAX_BYTES),
    ("TOML file | Size", toml.MAX_TOML_BYTES),
    ("TOML file | Joints", toml.MAX_ENTRIES),
    ("Cells", grid.MAX_CELLS),
    ("Sheets", package.MAX_SHEETS),
    ("parts that are read", package.MAX_UNPACKED),
    ("without empty rows", package.MAX_CONTENT),
    ("One text", package.MAX_PART),
    (".xlsb", xlsb.MAX_BINARY),
    ("Columns", table.MAX_COLUMNS),
    ("Rows of titles", table.MAX_TITLE_ROWS - 1),
    ("Labels", table.MAX_COLUMNS),
    ("Fasteners", keys.MAX_FASTENERS),
    ("Layers", keys.MAX_LAYERS),
    ("Locations", joints.MAX_LOCATIONS),
    ("Histories", load_tables.MAX_HISTORIES),
    ("Load tables", table_files.MAX_TABLES),
    ("Rows of a CSV file", loads.MAX_ROWS),
    ("envelopes and signs", loads.MAX_ROWS),
    ("per fastener", loads.MAX_ROWS),
    ("Loads from all tables", load_tables.MAX_LOADS),
    ("Faults", Faults.MAX),
    ("Mapping | Depth", mapping_files.MAX_DEPTH),
    ("Keys in braces", compound.MAX_PARTS),
    ("cell that is split", compound.MAX_TEXT),
    ("Ruleset | Depth", resolve.MAX_NESTING),
    ("logo", attachments.MAX_LOGO_BYTES),
    ("looked up", tables.MAX_ROWS),
    ("Formula | Characters", formula.MAX_CHARACTERS),
    ("nesting", formula.MAX_DEPTH),
    ("lookup", formula.MAX_LOOKUPS),
]


def test_each_row_has_the_value_in_the_code():
    page = re.sub(r"\[(.*?)\]\(.*?\)", r"\1", (ROOT / "docs" / "limits.md").read_text(encoding="utf-8"))
    rows = re.findall(r"^\| (.*) \| (.*) \|$", page, re.MULTILINE)[1:]
    for (counted, stated), (words, limit) in zip(rows, LIMITS, strict=True):
        assert words in counted
        assert int(stated.replace(",", "").replace(" MB", "000000")) == limit, counted


def test_each_limit_that_a_message_names_is_listed():
    named = []
    for path in (ROOT / "verifier").rglob("*.py"):
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        for name in re.findall(r"limit of \{(MAX_\w+)", path.read_text(encoding="utf-8")):
            named.append((module, name, getattr(importlib.import_module(module), name)))
    assert named
    assert [entry for entry in named if entry[-1] not in dict(LIMITS).values()] == []

"""`verifier draft-mapping`: write a mapping to start from."""

from collections import Counter
from pathlib import Path
from typing import Any

import click

from verifier._cli.options import PATH, ensure_replaceable, force_option, plugin_options, registry_of
from verifier._errors import Place, refusal
from verifier._files import read_bytes, write_bytes
from verifier._model.joint import Source
from verifier._read.draft.mapping import draft_of
from verifier._read.mapping_files import mapping_chain
from verifier._read.sheets.mapping import read_mapping
from verifier._report.screen import Screen


@click.command()
@click.argument("file", type=PATH)
@click.option("-o", "--output", required=True, type=PATH, metavar="OUT.toml", help="The mapping to write.")
@force_option
@plugin_options
def draft_mapping(file: Path, output: Path, force: bool, **options: Any) -> int:
    """Write a mapping to start from, for a register or a load table.

    It lists every sheet and header of FILE. What is sure is filled in, and each guess is a comment.
    """
    if output.suffix.lower() != ".toml":
        raise refusal(output, "the name of a mapping must end in .toml.")
    ensure_replaceable(output, force, [file])
    paths = registry_of(options).mappings
    offered = {name: read_mapping(mapping_chain(name, Path(), paths, "mapping", Place(name)), ()) for name in paths}
    draft = draft_of(Source(file, "joints", read_bytes(file)), offered)
    write_bytes(output, draft.text.encode(errors="replace"), [file])
    screen = Screen()
    for line in draft.advice:
        screen.line(line)
    states = Counter(entry.state for entry in draft.entries)
    screen.line(
        f"Wrote {output}: {states['sure'] + states['known']} sure, {states['guess']} guessed, {states['open']} open."
    )
    screen.line("Settle its comments, then name it with --mapping.")
    return 0

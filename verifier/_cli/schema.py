"""`verifier schema`: JSON Schemas for editors and integrators."""

from typing import Any

import click

from verifier._cli.catalogue import input_paths, resolved
from verifier._cli.options import PATH, emit_json, ruleset_options
from verifier._loader import keys_of
from verifier._report.schema import joint_schema, results_schema, ruleset_schema


@click.command()
@click.argument("kind", type=click.Choice(["joint", "ruleset", "results"]))
@click.option("-o", "--output", type=PATH, default="-", metavar="PATH", help="Write it here instead of printing it.")
@ruleset_options
def schema(**options: Any) -> int:
    """Print the JSON Schema of a joint file, a ruleset or the results.

    With --ruleset or --plugin, it has their company fields and checks too.
    """
    registry, ruleset = resolved(options)
    makers = {
        "joint": lambda: joint_schema(keys_of(ruleset)),
        "ruleset": lambda: ruleset_schema({**registry.checks, **ruleset.checks}.values()),
        "results": results_schema,
    }
    emit_json(makers[options["kind"]], options["output"], input_paths(options, ruleset))
    return 0

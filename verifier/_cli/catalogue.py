"""`verifier checks`, `explain` and `ruleset`: what is installed, and how it is set."""

from pathlib import Path
from typing import Any

import click

from verifier._cli.options import emit_json, json_option, only_json, plugin_options, registry_of, ruleset_options
from verifier._errors import refusal, shown, suggest
from verifier._plugins.discovery import Registry
from verifier._read.keys import FORMAT
from verifier._report.listings import check_data, ruleset_data, show_checks, show_explanation, show_ruleset
from verifier._report.screen import Screen
from verifier._rulesets.resolve import DEFAULT_RULESET, resolve
from verifier._rulesets.ruleset import Ruleset


def resolved(options: dict[str, Any]) -> tuple[Registry, Ruleset]:
    registry = registry_of(options)
    return registry, resolve(options["ruleset"] or DEFAULT_RULESET, Path(), registry)


def input_paths(options: dict[str, Any], ruleset: Ruleset) -> list[Path]:
    return [*options["plugins"], *(source.path for source in ruleset.sources)]


@click.command()
@ruleset_options
@json_option
def checks(**options: Any) -> int:
    """List the installed checks and rulesets."""
    registry, chosen = resolved(options)
    others = [check for id, check in registry.checks.items() if id not in chosen.checks]
    listed = [check_data(check, chosen, registry) for check in (*chosen.checks.values(), *others)]
    data = {"format": FORMAT, "ruleset": chosen.name, "rulesets": list(registry.rulesets), "checks": listed}
    emit_json(lambda: data, options["json_path"], input_paths(options, chosen))
    if not only_json(options["json_path"]):
        show_checks(Screen(), listed, chosen, registry)
    return 0


@click.command()
@click.argument("check")
@ruleset_options
def explain(**options: Any) -> int:
    """Show one check's formulas, source, inputs and settings."""
    registry, chosen = resolved(options)
    id, known = options["check"], {**registry.checks, **chosen.checks}
    if id not in known:
        hint = suggest(id, known, "`verifier checks` lists all; a company's rule needs its --ruleset.")
        raise refusal("", f"there is no check {shown(id)}. {hint}")
    if id not in chosen.checks and not options["ruleset"]:
        others = (resolve(name, Path(), registry) for name in registry.rulesets)
        chosen = next((other for other in others if id in other.checks), chosen)
    show_explanation(Screen(), known[id], chosen)
    return 0


@click.command()
@click.argument("ruleset", metavar="[NAME_OR_PATH]", required=False)
@plugin_options
@json_option
def ruleset(**options: Any) -> int:
    """Print a ruleset as resolved, with where each setting came from."""
    _, chosen = resolved(options)
    emit_json(lambda: {"format": FORMAT} | ruleset_data(chosen), options["json_path"], input_paths(options, chosen))
    if not only_json(options["json_path"]):
        show_ruleset(Screen(), chosen)
    return 0

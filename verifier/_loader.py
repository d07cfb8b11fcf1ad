"""Reads the input files of a run under one ruleset."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from attrs import evolve

from verifier._engine.project import Project
from verifier._engine.waivers import with_opt_ins
from verifier._errors import Fault, InputError, Place
from verifier._files import read_bytes
from verifier._model.joint import Source
from verifier._plugins.discovery import Registry
from verifier._read.document import Document
from verifier._read.files import Reading, read_document
from verifier._read.keys import Keys, with_fields
from verifier._read.mapping_files import MappingChain, mapping_chain
from verifier._read.table_files import TableFile, TableFiles, named_tables
from verifier._read.toml import from_mapping
from verifier._read.validate import Contents, refuse_newer_format, validate
from verifier._rulesets.company_fields import shadow_notes
from verifier._rulesets.resolve import DEFAULT_RULESET, locate, resolve
from verifier._rulesets.ruleset import Ruleset
from verifier._rulesets.unmatched import name_notes, refuse_misspelt_tags, tag_notes

PathLike = str | os.PathLike[str]


class Loader:
    """Reads files under one ruleset: the caller's, or else the one that the files agree on."""

    def __init__(
        self,
        registry: Registry,
        ruleset: PathLike | None,
        mapping: PathLike | None = None,
        ignore: Sequence[str] = (),
        loads: Sequence[PathLike] = (),
    ) -> None:
        self.registry, self.ignore = registry, tuple(ignore)
        self.forced = None if ruleset is None else os.fspath(ruleset)
        self.mapping: MappingChain = ()
        if mapping is not None:
            self.mapping = mapping_chain(os.fspath(mapping), Path(), registry.mappings, "mapping", Place("--mapping"))
        self.sources = [file.source for file in self.mapping[:1]]
        self.tables = [TableFile(Source(Path(path), "loads", read_bytes(Path(path))), self.mapping) for path in loads]
        self.named_tables = TableFiles()
        """Those of the joint files' `[[load_table]]`."""
        self._rulesets: dict[str, Ruleset] = {}

    def ruleset(self, named: str | None, file: Path) -> Ruleset:
        reference, folder = (
            (self.forced, Path()) if self.forced is not None else (named or DEFAULT_RULESET, file.parent)
        )
        identity = os.path.realpath(locate(reference, folder, self.registry).as_posix().replace("\0", ""))
        if identity not in self._rulesets:
            asked_at = Place("--ruleset") if self.forced is not None else Place(str(file)).inside("ruleset")
            self._rulesets[identity] = resolve(reference, folder, self.registry, asked_at)
        return self._rulesets[identity]

    def reading(self, file: Path) -> Reading:
        return Reading(
            lambda named: keys_of(self.ruleset(named, file)),
            self.mapping,
            self.ignore,
            self.registry.readers,
            has_load_tables=bool(self.tables),
        )

    def document(self, item: PathLike | Mapping[str, Any]) -> Document:
        if isinstance(item, Mapping):
            return from_mapping(item, "input")
        source = Source(Path(item), "joints", read_bytes(Path(item)))
        self.sources.append(source)
        return read_document(source, self.reading(source.path))

    def ruleset_of(self, document: Document) -> Ruleset:
        root = document.root
        refuse_newer_format(root.values.get("format"), root.where("format"))
        named = root.values.get("ruleset")
        return self.ruleset(named.strip() if isinstance(named, str) else None, Path(root.place.file))

    def documents(self, items: Sequence[PathLike | Mapping[str, Any]]) -> tuple[list[Document], Ruleset]:
        documents, rulesets = [], {}
        faults: list[Fault] = []
        for item in items:
            try:
                document = self.document(item)
                if document.root.under("joint") or "ruleset" in document.root.values or len(items) == 1:
                    rulesets[self.ruleset_of(document)] = document.root.place
                documents.append(document)
                self._add_named_tables(document)
            except InputError as error:
                faults += error.faults
        if len(rulesets) > 1:
            uses = ", ".join(f"{place.file} uses {ruleset.name}" for ruleset, place in rulesets.items())
            raise InputError([*faults, Fault(Place(), f"{uses}. Check them apart, or choose one with --ruleset.")])
        if faults and rulesets:
            faults += _faults_in(documents, *rulesets)
        if faults:
            raise InputError(faults)
        return documents, next(iter(rulesets), None) or self.ruleset(None, Path())

    def _add_named_tables(self, document: Document) -> None:
        """A table that several joint files name is read once. Beside `--loads`, `--mapping` is not for these."""
        default = () if self.tables else self.mapping
        for table in named_tables(document.root, default, self.registry.mappings):
            if not self.named_tables.has(table):
                self.named_tables.add(table)

    def _all_sources(self) -> tuple[Source, ...]:
        tables = (*self.named_tables, *self.tables)
        chains = (self.mapping, *(table.mapping for table in tables))
        mappings = [file.source for chain in chains for file in chain if file.source.role == "load_mapping"]
        return (*self.sources, *dict.fromkeys([*(table.source for table in tables), *mappings]))

    def input_paths(self, ruleset: Ruleset) -> list[Path]:
        """The data files read so far, which no output may replace."""
        return [source.path for source in (*self._all_sources(), *ruleset.sources)]

    def project(self, documents: Sequence[Document], ruleset: Ruleset) -> Project:
        contents = validate(documents, keys_of(ruleset), ruleset.catalogue)
        tables = (*self.named_tables, *self.tables)
        if tables or any(joint.serves for joint in contents.joints):
            from verifier._read.load_tables import add_tables

            contents = add_tables(contents, tables, keys_of(ruleset), self.ignore)
        refuse_misspelt_tags(contents.joints, ruleset)
        ruleset.refuse_unknown_modes(contents.joints)
        options: dict[str, object] = {"ruleset": self.forced, "ignore": self.ignore}
        if self.mapping and self.mapping[0].name:
            options["mapping_name"] = self.mapping[0].name
        return Project(
            contents=_under_ruleset(contents, ruleset),
            ruleset=ruleset,
            registry=self.registry,
            sources=self._all_sources(),
            options=options,
        )


def _under_ruleset(contents: Contents, ruleset: Ruleset) -> Contents:
    """With the ruleset's derating, the waivers that it opens to yes/no rules, and its notes."""
    joints = tuple(map(ruleset.derated, contents.joints))
    notes = (*shadow_notes(ruleset.fields), *ruleset.notes, *name_notes(ruleset, joints), *tag_notes(joints, ruleset))
    waivers = with_opt_ins(contents.waivers, joints, ruleset)
    return evolve(contents, joints=joints, waivers=waivers, notes=(*contents.notes, *notes))


def keys_of(ruleset: Ruleset) -> Keys:
    return with_fields(declared.key for declared in ruleset.fields.values())


def _faults_in(documents: Sequence[Document], ruleset: Ruleset) -> Sequence[Fault]:
    try:
        validate(documents, keys_of(ruleset), ruleset.catalogue)
    except InputError as error:
        return error.faults
    return ()

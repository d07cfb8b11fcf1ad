"""The installed checks. Those of a built-in method are imported only when one is looked for."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property

from verifier._plugins.check import Check


class Method:
    """A built-in plugin whose checks wait to be imported.

    No other plugin's checks can wait: one that is not `opt_in` must run though no ruleset looks for it.
    """

    def __init__(self, plugin: str, may_have: Callable[[str], bool], load: Callable[[], list[Check]]) -> None:
        self.plugin = plugin
        self._may_have = may_have
        self._load = load

    def has(self, id: str) -> bool:
        return self._may_have(id) and id in self.checks

    @cached_property
    def checks(self) -> dict[str, Check]:
        return {check.id: check for check in self._load()}


class InstalledChecks(Mapping[str, Check]):
    """Checks by id, the built-in ones first. Going through them imports every method."""

    def __init__(self) -> None:
        self.methods: list[Method] = []
        self.added: dict[str, Check] = {}
        """The checks of all other plugins. One of these hides a built-in check of its id."""

    def method_of(self, id: str) -> Method | None:
        if id in self.added:
            return None
        return next((method for method in self.methods if method.has(id)), None)

    def __getitem__(self, id: str) -> Check:
        method = self.method_of(id)
        return method.checks[id] if method else self.added[id]

    def __iter__(self) -> Iterator[str]:
        for method in self.methods:
            yield from (id for id in method.checks if id not in self.added)
        yield from self.added

    def __len__(self) -> int:
        return sum(1 for _ in self)

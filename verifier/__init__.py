"""Joint Verifier checks bolted and riveted joints.

The names in `__all__`, and `verifier.testing`, are the whole public API. Anything with a leading underscore may change.
"""

import typing as _typing

if _typing.TYPE_CHECKING:
    from verifier._public import *  # noqa: F403
    from verifier._public import __all__ as __all__
else:
    # The names are imported at their first use, so that the command can prepare its process before NumPy loads.

    def __getattr__(name):
        if not name.startswith("_") or name in ("__all__", "__version__"):
            _import_names()
        if name not in globals():
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return globals()[name]

    def __dir__():
        _import_names()
        return list(globals())

    def _import_names():
        import verifier._public as public

        for name in (*public.__all__, "__all__"):
            globals().setdefault(name, getattr(public, name))

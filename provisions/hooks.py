"""The one pluggy hook. It only registers codes; the pipeline then calls the typed contract in `Code`."""

from collections.abc import Iterable

import pluggy

from colcheck.provisions.code import Code

hookspec = pluggy.HookspecMarker("colcheck")
hookimpl = pluggy.HookimplMarker("colcheck")


@hookspec
def colcheck_codes() -> Iterable[type[Code]]:  # type: ignore[empty-body]
    """Return the `Code` subclasses that this plugin provides."""

"""For plugin authors: start a plugin, and check any code against the contract."""

from colcheck.kit.checks import assert_conforms, conformance
from colcheck.kit.scaffold import new_plugin

__all__ = ["assert_conforms", "conformance", "new_plugin"]

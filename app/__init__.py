"""Check reinforced-concrete columns under several design codes, with every clause on record.

The names below are the public API. Plugins import from `colcheck.provisions`, and `colcheck.core` is the kernel.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from colcheck import presenting

if TYPE_CHECKING:
    from colcheck.analysing.analyses import analyse
    from colcheck.charts.canvas import Chart
    from colcheck.charts.drawing import chart
    from colcheck.checking.checks import Check
    from colcheck.checking.results import Case, Result, Results
    from colcheck.checking.runner import check
    from colcheck.designing.comparison import compare_methods
    from colcheck.designing.designs import Design, Designs, design
    from colcheck.errors import InputError
    from colcheck.importing import import_file
    from colcheck.model import Column, Project
    from colcheck.provisions.loads import Loads
    from colcheck.provisions.version import VERSION as __version__
    from colcheck.reading.files import column, load
    from colcheck.registry import codes
    from colcheck.reporting import report

# Each name is imported when first used, so that a check does not wait for the report's libraries.
_HOMES = {
    "analysing.analyses": ("analyse",),
    "charts.canvas": ("Chart",),
    "charts.drawing": ("chart",),
    "checking.checks": ("Check",),
    "checking.results": ("Case", "Result", "Results"),
    "checking.runner": ("check",),
    "designing.comparison": ("compare_methods",),
    "designing.designs": ("Design", "Designs", "design"),
    "errors": ("InputError",),
    "importing": ("import_file",),
    "model": ("Column", "Project"),
    "provisions.loads": ("Loads",),
    "reading.files": ("column", "load"),
    "registry": ("codes",),
    "reporting": ("report",),
}

presenting.register(
    results_text="colcheck.output.text.results_text",
    results_json="colcheck.output.data.results_json",
    results_html="colcheck.reporting.summary_html",
    steps_text="colcheck.output.text.steps_text",
    steps_html="colcheck.reporting.steps_html",
    designs_text="colcheck.output.designs.designs_text",
    designs_file="colcheck.output.designed_file.write_designs",
    comparison_text="colcheck.output.comparisons.comparison_text",
    analyses_text="colcheck.output.analyses.analyses_text",
)

__all__ = [
    "Case",
    "Chart",
    "Check",
    "Column",
    "Design",
    "Designs",
    "InputError",
    "Loads",
    "Project",
    "Result",
    "Results",
    "__version__",
    "analyse",
    "chart",
    "check",
    "codes",
    "column",
    "compare_methods",
    "design",
    "import_file",
    "load",
    "report",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name == "__version__":
            return import_module("colcheck.provisions.version").VERSION
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"colcheck.{home}"), name)
        raise AttributeError(f"module 'colcheck' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__

"""What an import is asked for, and the file that it drafts."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from attrs import Factory, define, frozen

from colcheck.output.toml_text import KeyPath, comment_lines, toml_text
from colcheck.reading.blanks import BLANK
from colcheck.reading.schema import FORMAT

__all__ = ["BLANK", "Draft", "Request"]


@frozen
class Request:
    """The arguments of `import_file`. None means that the user did not say."""

    source: Path
    output: Path
    loads: Path | None = None
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    skip: Sequence[str] = ()
    table_units: str | None = None
    braced: bool | None = None
    second_order: bool | None = None
    layers: Sequence[str] = ()
    drawing_units: str | None = None
    fc: str | None = None
    fy: str | None = None


@define
class Draft:
    """`summary` says in a line what was carried over. The three lists hold whole sentences."""

    spec: dict[str, Any] = Factory(dict)
    comments: dict[KeyPath, str] = Factory(dict)
    summary: str = ""
    to_fill_in: list[str] = Factory(list)
    assumed: list[str] = Factory(list)
    not_carried: list[str] = Factory(list)
    for_results: list[str] = Factory(list)
    """What a reader of the results must know, who may never see the file."""
    examples: str = ""
    """TOML to stand at the end of the file, commented out."""

    def remarks(self) -> dict[str, list[str]]:
        titled = {"To fill in": self.to_fill_in, "Assumed": self.assumed, "Not carried over": self.not_carried}
        return {title: list(dict.fromkeys(lines)) for title, lines in titled.items() if lines}

    def text(self, origin: str) -> str:
        lines = comment_lines(f"Imported from {origin}: {self.summary}.")
        for title, remarks in self.remarks().items():
            lines += ["#", f"# {title}:", *(line for remark in remarks for line in comment_lines(remark, "# - "))]
        examples = "".join(f"\n# {line}" if line else "\n" for line in self.examples.splitlines())
        carried = {"remarks": [remark[:500] for remark in self.for_results]} if self.for_results else {}
        comments = self.comments | {("remarks",): "Every result carries these as warnings."}
        body = toml_text({"format": FORMAT, **self.spec, **carried}, comments)
        return "\n".join([*lines, "", body + (examples and examples + "\n")])

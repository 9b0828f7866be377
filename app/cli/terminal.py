"""Where a command's output and progress go."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from time import monotonic

from colcheck.errors import InputError
from colcheck.output.files import suffix_of, write_whole
from colcheck.output.text import printable


def output_format(arguments: Namespace) -> str:
    chosen: str | None = arguments.format
    if arguments.output:
        refuse_overwriting_input(arguments, arguments.output)
        if chosen is None:
            return suffix_of(arguments.output, ("txt", *arguments.formats[1:])).replace("txt", "text")
    elif chosen == "xlsx":
        raise InputError("a workbook needs a file name: add -o schedule.xlsx", "--format")
    return chosen or "text"


def refuse_overwriting_input(arguments: Namespace, output: str | None) -> None:
    inputs = [Path(path) for path in (arguments.file, arguments.loads) if path]
    if output and Path(output).exists() and any(path.exists() and path.samefile(output) for path in inputs):
        raise InputError("this is an input file, and is not overwritten", source=output)


def emit(arguments: Namespace, content: str | bytes | Iterable[str]) -> None:
    content = [content, "\n"] if isinstance(content, str) else content
    if arguments.output or isinstance(content, bytes):
        write_whole(arguments.output, content)
        tell([f"wrote {arguments.output}"])
    else:
        sys.stdout.writelines(content)


def tell(lines: Iterable[str]) -> None:
    for line in lines:
        print(f"colcheck: {printable(line)}", file=sys.stderr)


@contextmanager
def progress_bar() -> Iterator[Callable[[float], None]]:
    """Shown on a terminal only, and only once a run has lasted half a second."""
    started, shown = monotonic(), False

    def show(share: float) -> None:
        nonlocal shown
        if sys.stderr.isatty() and monotonic() - started > 0.5:
            shown = True
            print(f"\r[{'#' * round(30 * share):<30}] {share:4.0%}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if shown:
            print("\r" + " " * 38 + "\r", end="", file=sys.stderr, flush=True)

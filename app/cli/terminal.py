"""Where a command's output and progress go."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from time import monotonic

from colcheck.errors import InputError
from colcheck.output.files import refuse_overwriting, suffix_of, write_whole
from colcheck.output.text import printable

PICTURES = ("svg", "png", "pdf")


def output_format(arguments: Namespace) -> str:
    chosen: str | None = arguments.format
    if arguments.output:
        refuse_overwriting(arguments.output, map(Path, filter(None, [arguments.file, arguments.loads])))
        if chosen is None:
            return suffix_of(arguments.output, ("txt", *arguments.formats[1:])).replace("txt", "text")
    elif chosen == "xlsx":
        raise InputError("a workbook needs a file name: add -o schedule.xlsx", "--format")
    elif chosen in PICTURES:
        raise InputError(f"a picture needs a file name: add -o member.{chosen}", "--format")
    return chosen or "text"


def emit(arguments: Namespace, content: str | bytes | Iterable[str], inputs: Iterable[Path]) -> None:
    content = [content, "\n"] if isinstance(content, str) else content
    if arguments.output or isinstance(content, bytes):
        write_whole(arguments.output, content, inputs)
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

"""The command line. Each command is a thin call of the Python API."""

import io
import os
import sys
from collections.abc import Sequence

PASSED, NOT_PASSED, BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 0, 1, 2, 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A Windows console or pipe may not be able to encode a name, and that must not lose the results.
            stream.reconfigure(errors="backslashreplace")
    try:
        return _run(argv)
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # Python flushes standard output once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED


def _run(argv: Sequence[str] | None) -> int:
    from colcheck.cli.arguments import parser
    from colcheck.errors import InputError
    from colcheck.output.text import printable

    arguments = parser().parse_args(argv)
    try:
        passed = arguments.run(arguments)
    except InputError as error:
        print(f"colcheck: error: {printable(str(error))}", file=sys.stderr)
        return BAD_INPUT
    sys.stdout.flush()
    return PASSED if passed else NOT_PASSED

"""The command line. Each command is a thin call of the Python API."""

import atexit
import errno
import gc
import io
import os
import sys
from collections.abc import Sequence

PASSED, NOT_PASSED, BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 0, 1, 2, 130, 141

# Spares Python its last collections, which only free what the system is about to take back.
atexit.register(gc.freeze)


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Files and pipes get UTF-8. A console may not be able to show a name, which must not lose the results.
            as_set = stream.isatty() or "PYTHONIOENCODING" in os.environ
            stream.reconfigure(encoding=None if as_set else "utf-8", errors="backslashreplace")
    if "numpy" not in sys.modules:
        # The matrices are small. Threads gain nothing on them, and on a busy machine they cost several times the run.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A run makes millions of small objects and hardly any cycles, so frequent collection only costs time.
    thresholds = gc.get_threshold()
    gc.set_threshold(200_000, 50, 100)
    try:
        return _run(argv)
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument.
        closed = isinstance(error, BrokenPipeError) or (os.name == "nt" and error.errno == errno.EINVAL)
        if not closed:
            print(f"colcheck: error: {error}", file=sys.stderr)
        # Python flushes standard output once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED if closed else BAD_INPUT
    finally:
        gc.set_threshold(*thresholds)


def _run(argv: Sequence[str] | None) -> int:
    from colcheck.cli.arguments import parser
    from colcheck.errors import InputError, InputErrors
    from colcheck.output.text import printable

    arguments = parser().parse_args(argv)
    try:
        passed = arguments.run(arguments)
    except InputError as error:
        for line in error.lines() if isinstance(error, InputErrors) else [str(error)]:
            print(f"colcheck: error: {printable(line)}", file=sys.stderr)
        return BAD_INPUT
    sys.stdout.flush()
    return PASSED if passed else NOT_PASSED

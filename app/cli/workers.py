"""The processes behind `--jobs`."""

import gc
import signal
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from colcheck.registry import installed


@contextmanager
def processes(count: int) -> Iterator[Executor | None]:
    """They start at once, so as to load the codes while the input is read. After an error no more tasks begin."""
    if count == 1:
        yield None
        return
    from concurrent.futures import ProcessPoolExecutor

    pool = ProcessPoolExecutor(count, initializer=_prepare)
    try:
        for _ in range(count):
            pool.submit(int)
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def _prepare() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    installed()
    gc.freeze()

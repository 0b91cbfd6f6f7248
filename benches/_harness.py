"""Loads the library, and times and reports as bench.h does, for the Python benchmarks."""

import ctypes
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

_TARGET = Path(
    os.environ.get("CARGO_TARGET_DIR", Path(__file__).parent.parent / "target")
)
_SUFFIX = "dylib" if sys.platform == "darwin" else "so"

library = ctypes.CDLL(str(_TARGET / "release" / f"liboscquad.{_SUFFIX}"))
library.oq_last_error.restype = ctypes.c_char_p


class Options(ctypes.Structure):
    """The leading fields of oq_options. The library gives the rest their defaults."""

    _fields_ = (
        ("size", ctypes.c_size_t),
        ("abs_tol", ctypes.c_double),
        ("rel_tol", ctypes.c_double),
        ("max_evals", ctypes.c_size_t),
        ("breaks", ctypes.c_void_p),
        ("n_breaks", ctypes.c_size_t),
        ("threads", ctypes.c_size_t),
    )


def must(status: int) -> None:
    """Ends the benchmark unless a call returned OQ_OK."""
    if status != 0:
        sys.exit(f"status {status}: {library.oq_last_error().decode()}")


def options(rel_tol: float, threads: int) -> Options:
    """The default options with these two changed. Pass them with ctypes.byref."""
    made = Options()
    must(
        library.oq_options_init(
            ctypes.byref(made), ctypes.c_size_t(ctypes.sizeof(made))
        )
    )
    made.rel_tol, made.threads = rel_tol, threads
    return made


def address(array: NDArray[Any] | None) -> ctypes.c_void_p:
    """A pointer to a contiguous array, or NULL."""
    assert array is None or array.flags.c_contiguous
    return ctypes.c_void_p(None if array is None else array.ctypes.data)


def best_time(
    work: Callable[[], object], runs: int, clock: Callable[[], float] = time.thread_time
) -> float:
    """The least time of several runs. Several threads need time.perf_counter as the clock."""
    times = []
    for _ in range(runs):
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)


def report(what: str, measured: float, target: str = "none") -> None:
    print(f"{what:<72} {measured:9.3g}   target {target}", flush=True)

"""The field of a solved curve at a million points, beside fmm2d's bare sum over as many sources."""

import ctypes
import sys
import time
from typing import Any

import numpy as np
from _harness import address, best_time, library, must, options, report
from multipole import TOLERANCE, Case, Points, scattered, star

POINTS = 10**6
POLE = 0.3 + 0.2j

Size, Address = ctypes.c_size_t, ctypes.c_void_p
Doubles = ctypes.POINTER(ctypes.c_double)
Position = ctypes.CFUNCTYPE(ctypes.c_int32, Size, Doubles, Doubles, Address)
Data = ctypes.CFUNCTYPE(ctypes.c_int32, Size, Size, Doubles, Doubles, Doubles, Address)


class Curve(ctypes.Structure):
    """oq_curve, with its oq_function spelt out."""

    _fields_ = (
        ("real", Address),
        ("batch", Position),
        ("ctx", Address),
        ("closed", ctypes.c_int32),
        ("corners", Address),
        ("n_corners", Size),
    )


def complex_array(pointer: Any, count: int) -> Points:
    return np.ctypeslib.as_array(pointer, (2 * count,)).view(np.complex128)


def radius(angle: Any) -> Any:
    return 1 + 0.3 * np.cos(5 * angle)


def position(count: int, t: Any, z: Any, _: int) -> int:
    angle = np.ctypeslib.as_array(t, (count,))
    complex_array(z, count)[:] = radius(angle) * np.exp(1j * angle)
    return 0


def exact(z: Points) -> Any:
    """The solution outside the curve."""
    return ((z - POLE) ** -14).real * 0.4**14


def data(_curve: int, count: int, _t: Any, z: Any, u: Any, _: int) -> int:
    complex_array(u, count)[:] = exact(complex_array(z, count))
    return 0


def time_field(
    z: Points, gradient: bool, threads: int, clock: Any
) -> tuple[float, int]:
    """The least time of the first evaluation of a fresh solution, and its unknowns."""
    curve = Curve(batch=Position(position), closed=1)
    boundary, solution, unknowns = Address(), Address(), Size()
    wavenumber = ctypes.c_double(0), ctypes.c_double(0)
    settings = ctypes.byref(options(TOLERANCE, threads))
    must(
        library.oq_boundary_new(
            ctypes.byref(curve), Size(1), *wavenumber, settings, ctypes.byref(boundary)
        )
    )
    fields = [np.ones_like(z) for _ in range(3 if gradient else 1)]
    outputs = [address(field) for field in [*fields, None, None][:3]]
    times = []
    for _ in range(5):
        must(
            library.oq_boundary_solve(
                boundary, Data(data), None, ctypes.byref(solution)
            )
        )
        times.append(
            best_time(
                lambda: must(
                    library.oq_solution_at(solution, Size(len(z)), address(z), *outputs)
                ),
                1,
                clock,
            )
        )
        must(library.oq_solution_unknowns(solution, ctypes.byref(unknowns)))
        library.oq_solution_free(solution)
    library.oq_boundary_free(boundary)
    outside = np.abs(z) > radius(np.angle(z))
    if not np.abs(fields[0][outside] - exact(z[outside])).max() < TOLERANCE:
        sys.exit("the field is wrong")
    return min(times), unknowns.value


def main() -> None:
    z = scattered(POINTS)
    for gradient, target in [(False, "2"), (True, "none")]:
        ours, unknowns = time_field(z, gradient, 1, time.thread_time)
        theirs, _ = Case("", star(unknowns), z, gradient).run_peer()
        what = "field and gradient" if gradient else "field"
        print(
            f"{what} of {unknowns} unknowns at 1e6 points: {ours:.3f} s; fmm2d {theirs:.3f} s"
        )
        report("  speed over fmm2d's, one thread", theirs / ours, target)
        one, two = (
            time_field(z, gradient, count, time.perf_counter)[0] for count in (1, 2)
        )
        report("  gain from a second thread", one / two, "1.6")


if __name__ == "__main__":
    main()

"""Hankel transforms at 2,048 radii, beside a digital filter from libdlf and mcfit's FFTLog."""

import ctypes
import functools
import sys

import libdlf
import mcfit
import numpy as np
from _harness import address, best_time, library, must, options, report
from numpy.typing import NDArray

RUNS = 30
SIZE = 2048
HEIGHT = 0.5
BESSEL_J, BESSEL_SPHERICAL = 0, 1

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Batch = ctypes.CFUNCTYPE(
    ctypes.c_int32, ctypes.c_size_t, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_void_p
)


class Function(ctypes.Structure):
    """oq_function."""

    _fields_ = (("real", ctypes.c_void_p), ("batch", Batch), ("ctx", ctypes.c_void_p))


class Samples(ctypes.Structure):
    """oq_samples."""

    _fields_ = (
        ("n", ctypes.c_size_t),
        ("real", ctypes.c_void_p),
        ("values", ctypes.c_void_p),
        ("x", ctypes.c_void_p),
        ("a", ctypes.c_double),
        ("b", ctypes.c_double),
    )


def transform(
    handle: ctypes.c_void_p, kind: int, radii: Reals, with_errors: bool
) -> Complexes:
    """Of order 0. It frees the spectrum."""
    values = np.empty(len(radii), complex)
    errors = np.empty(len(radii)) if with_errors else None
    arrays = (address(radii), address(values), address(errors))
    order, count = ctypes.c_double(0), ctypes.c_size_t(len(radii))
    must(library.oq_spectrum_hankel(handle, kind, order, count, *arrays))
    library.oq_spectrum_free(handle)
    return values


def sommerfeld(x: Reals) -> Complexes:
    """Its transform is exp(iR) / R, where R is the distance from a source at HEIGHT."""
    root = np.sqrt((x - 1) * (x + 1) + 0j).conj()
    return np.asarray(x / root * np.exp(-HEIGHT * root))


def sommerfeld_batch(n: int, x: int, y: int, _: int) -> int:
    points = np.ctypeslib.as_array((ctypes.c_double * n).from_address(x))
    values = np.ctypeslib.as_array((ctypes.c_double * (2 * n)).from_address(y))
    values.view(complex)[:] = sommerfeld(points)
    return 0


def from_function(radii: Reals) -> Complexes:
    f, handle = Function(batch=Batch(sommerfeld_batch)), ctypes.c_void_p()
    settings, branch_point = options(1e-9, 1), np.ones(1)
    settings.breaks, settings.n_breaks = address(branch_point), 1
    limits = (ctypes.c_double(0), ctypes.c_double(np.inf))
    must(
        library.oq_spectrum_from_function(
            ctypes.byref(f), *limits, ctypes.byref(settings), ctypes.byref(handle)
        )
    )
    return transform(handle, BESSEL_J, radii, True)


def by_filter(radii: Reals) -> Complexes:
    base, weights, _ = libdlf.hankel.key_401_2009()
    return np.asarray(sommerfeld(base / radii[:, None]) @ weights / radii)


def compare_with_filter(least: float) -> None:
    radii = np.geomspace(least, 1e4 * least, SIZE)
    distance = np.hypot(radii, HEIGHT)
    exact = np.exp(1j * distance) / distance
    ours = best_time(lambda: from_function(radii), RUNS)
    with np.errstate(all="ignore"):
        theirs = best_time(lambda: by_filter(radii), 3)
        their_error = float(np.nanmedian(abs(by_filter(radii) / exact - 1)))
    error = float(np.max(abs(from_function(radii) - exact)))
    what = f"Sommerfeld, radii from {least:g} to {1e4 * least:g}, microseconds a radius"
    report(what, 1e6 * ours / SIZE, "<= 1.4")
    report("  time / a 401-point filter", ours / theirs, "< 1")
    report("  largest error", error, "<= 1e-9")
    report("  the filter's median relative error", their_error)
    if not error < 1e-9:
        sys.exit("the transform is wrong")


def from_table(
    k: Reals, f: Reals, radii: Reals, with_errors: bool = False
) -> Complexes:
    samples = Samples(n=len(k), real=address(f), x=address(k))
    handle, settings = ctypes.c_void_p(), options(1e-10, 1)
    must(
        library.oq_spectrum_from_samples(
            ctypes.byref(samples), 4, ctypes.byref(settings), ctypes.byref(handle)
        )
    )
    return transform(handle, BESSEL_SPHERICAL, radii, with_errors)


def by_fftlog(k: Reals, power: Reals) -> tuple[Reals, Reals]:
    radii, correlation = mcfit.P2xi(k, lowring=True)(power)
    return radii, correlation


def compare_with_fftlog(noise: float) -> None:
    times = []
    for size in (SIZE, 10 * SIZE):
        k = np.geomspace(1e-4, 1e2, size)
        power = np.exp(-k) * (1 + noise * np.random.default_rng(1).normal(size=size))
        f = k**2 * power / (2 * np.pi**2)
        radii, theirs = by_fftlog(k, power)
        ours = functools.partial(from_table, k, f, radii)
        peer = functools.partial(by_fftlog, k, power)
        times.append(best_time(ours, RUNS * SIZE // size))
        if size > SIZE:
            report("  ten times the size / this", times[1] / times[0], "<= 15")
            continue
        exact = 1 / (np.pi * (1 + radii**2)) ** 2
        what = f"2,048 rows with noise {noise:g} to 2,048 radii, ms"
        report(what, 1e3 * times[0])
        report("  time / mcfit", times[0] / best_time(peer, RUNS), "<= 5")
        checked = best_time(functools.partial(ours, True), RUNS // 3)
        report("  with errors, which mcfit has none of / without", checked / times[0])
        report("  largest error", float(np.max(abs(ours() - exact))))
        report("  mcfit's largest error", float(np.max(abs(theirs - exact))))


def main() -> None:
    for least in (0.01, 1.0):
        compare_with_filter(least)
    for noise in (0.0, 1e-6):
        compare_with_fftlog(noise)


if __name__ == "__main__":
    main()

"""Samples to scattered frequencies, beside FINUFFT's and ducc0's bare transforms at 1e-10."""

import ctypes
import sys
from collections.abc import Callable

import ducc0
import finufft
import numpy as np
from _harness import address, best_time, library, must, options, report
from numpy.typing import NDArray

ROUNDS = 4
TOLERANCE = 1e-10

Reals = NDArray[np.float64]
Values = NDArray[np.complex128]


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


def spectrum(h: Values, x: Reals | None, omega: Reals, out: Values) -> None:
    """Order 4, construction included. Without x, the samples are one unit apart."""
    samples = Samples(n=len(h), values=address(h), x=address(x), a=0.0, b=len(h) - 1.0)
    handle, one_thread = ctypes.c_void_p(), options(TOLERANCE, 1)
    must(
        library.oq_spectrum_from_samples(
            ctypes.byref(samples), 4, ctypes.byref(one_thread), ctypes.byref(handle)
        )
    )
    count = ctypes.c_size_t(len(omega))
    must(library.oq_spectrum_at(handle, count, address(omega), address(out), None))
    library.oq_spectrum_free(handle)


def race(
    work: str,
    ours: Callable[[], object],
    peer: str,
    theirs: Callable[[], object],
    target: str,
) -> None:
    """Times the two in turns, so that both meet the same load on the machine."""
    times = [(best_time(ours, 2), best_time(theirs, 2)) for _ in range(ROUNDS)]
    our_time, their_time = np.min(times, axis=0)
    report(f"{work}, ms", 1e3 * our_time)
    report(f"  time / {peer}", our_time / their_time, target)


def require_close(values: Values, expected: Values) -> None:
    gap = float(np.linalg.norm(values - expected) / np.linalg.norm(expected))
    report("  relative difference", gap, "< 1e-8")
    if not gap < 1e-8:
        sys.exit("the transforms disagree")


def finufft_type2(h: Values, omega: Reals, out: Values) -> None:
    finufft.nufft1d2(omega, h, out=out, eps=TOLERANCE, isign=1, nthreads=1)


def ducc0_type2(h: Values, omega: Reals, out: Values) -> None:
    ducc0.nufft.u2nu(
        grid=h,
        coord=omega[:, None],
        forward=False,
        epsilon=TOLERANCE,
        nthreads=1,
        out=out,
    )


def even(
    power: int, peer: str, type2: Callable[[Values, Reals, Values], None], target: str
) -> None:
    size, generator = 1 << power, np.random.default_rng(1)
    h = generator.normal(size=size) + 1j * generator.normal(size=size)
    # With zeros at both ends only the attenuation is left, so the peer's sums check the values.
    h[:4] = h[-4:] = 0
    omega = generator.uniform(-np.pi, np.pi, size)
    values, sums = np.empty_like(h), np.empty_like(h)
    race(
        f"2^{power} even complex samples to as many scattered frequencies",
        lambda: spectrum(h, None, omega, values),
        f"{peer}'s type 2",
        lambda: type2(h, omega, sums),
        target,
    )
    attenuation = (1 + omega**2 / 6) * np.sinc(omega / (2 * np.pi)) ** 4
    require_close(values, attenuation * np.exp(1j * omega * (size // 2)) * sums)


def jittered(power: int, target: str) -> None:
    size, generator = 1 << power, np.random.default_rng(2)
    x = np.arange(size) + generator.uniform(0, 0.8, size)
    h = x + 1j * size
    omega = generator.uniform(0, np.pi, size)
    values, sums = np.empty_like(h), np.empty_like(h)
    race(
        f"2^{power} jittered complex samples to as many scattered frequencies",
        lambda: spectrum(h, x, omega, values),
        "ducc0's type 3",
        lambda: ducc0.nufft.experimental.nu2nu(
            points_in=h,
            coord_in=x[:, None],
            coord_out=omega[:, None],
            forward=False,
            epsilon=TOLERANCE,
            nthreads=1,
            points_out=sums,
        ),
        target,
    )
    # The peer's bare sum is no integral, so the straight line's closed form checks the values.
    first, last = (
        np.exp(1j * omega * x[end]) * (h[end] / (1j * omega) + 1 / omega**2)
        for end in (0, -1)
    )
    require_close(values, last - first)


if __name__ == "__main__":
    even(18, "FINUFFT", finufft_type2, "<= 1.25")
    even(21, "ducc0", ducc0_type2, "<= 1")
    jittered(18, "<= 1.25")

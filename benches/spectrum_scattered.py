"""2^18 samples to 2^18 scattered frequencies, beside FINUFFT's type 2 transform at 1e-10."""

import ctypes
import sys

import finufft
import numpy as np
from _harness import address, best_time, library, must, options, report
from numpy.typing import NDArray

SIZE = 1 << 18
RUNS = 10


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


def spectrum(
    h: NDArray[np.complex128], omega: NDArray[np.float64], out: NDArray[np.complex128]
) -> None:
    """Order 4, construction included, for samples one unit apart."""
    samples = Samples(n=len(h), values=address(h), a=0.0, b=len(h) - 1.0)
    handle, one_thread = ctypes.c_void_p(), options(1e-10, 1)
    must(
        library.oq_spectrum_from_samples(
            ctypes.byref(samples), 4, ctypes.byref(one_thread), ctypes.byref(handle)
        )
    )
    count = ctypes.c_size_t(len(omega))
    must(library.oq_spectrum_at(handle, count, address(omega), address(out), None))
    library.oq_spectrum_free(handle)


def main() -> None:
    generator = np.random.default_rng(1)
    h = generator.normal(size=SIZE) + 1j * generator.normal(size=SIZE)
    # With zeros at both ends only the attenuation is left, so FINUFFT's sums check the values.
    h[:4] = h[-4:] = 0
    omega = generator.uniform(-np.pi, np.pi, SIZE)
    values, sums = np.empty_like(h), np.empty_like(h)

    ours = best_time(lambda: spectrum(h, omega, values), RUNS)
    theirs = best_time(
        lambda: finufft.nufft1d2(omega, h, out=sums, eps=1e-10, isign=1, nthreads=1),
        RUNS,
    )
    attenuation = (1 + omega**2 / 6) * np.sinc(omega / (2 * np.pi)) ** 4
    expected = attenuation * np.exp(1j * omega * (SIZE // 2)) * sums
    gap = float(np.linalg.norm(values - expected) / np.linalg.norm(expected))
    report("2^18 complex samples to 2^18 scattered frequencies, ms", 1e3 * ours)
    report("  time / FINUFFT type 2 at 1e-10", ours / theirs, "<= 1.25")
    report("  relative difference from FINUFFT", gap, "about 1e-10")
    if not gap < 1e-9:
        sys.exit("the two transforms disagree")


if __name__ == "__main__":
    main()

"""A Helmholtz field at a million points, beside fmm2d's bare sum over as many sources."""

import ctypes
import os
import time
from typing import Any

import numpy as np
from _harness import address, best_time, library, must, options, report
from field import Address, Curve, Data, Position, Size, complex_array
from multipole import TOLERANCE, Points

POINTS = 10**6
SAMPLE = slice(None, None, POINTS // 50)


def summed(k: float, sources: Points, targets: Points, eps: float | None) -> Points:
    """The field of unit charges, by fmm2d's fast sum, or with no `eps` by its direct one."""
    # Its OpenMP reads this on import.
    os.environ["OMP_NUM_THREADS"] = "1"
    from fmm2dpy import h2ddir, hfmm2d

    sides = [np.stack([z.real, z.imag]) for z in (sources, targets)]
    charges = np.exp(1j * np.arange(len(sources)) ** 2)
    given = {"sources": sides[0], "targets": sides[1], "charges": charges, "pgt": 1}
    found = hfmm2d(eps=eps, zk=k, **given) if eps else h2ddir(zk=k, **given)
    return np.asarray(found.pottarg)


def relative(found: Points, exact: Points) -> float:
    return float(np.linalg.norm(found - exact) / np.linalg.norm(exact))


def measure(name: str, k: float, centres: Points, radius: float) -> None:
    """Discs round a source in the first, whose own field is then the solution outside them."""
    source = centres[:1] + 0.3 * radius

    def position(count: int, t: Any, z: Any, index: int | None) -> int:
        angle = np.ctypeslib.as_array(t, (count,))
        complex_array(z, count)[:] = centres[index or 0] + radius * np.exp(1j * angle)
        return 0

    def data(_curve: int, count: int, _t: Any, z: Any, u: Any, _: int) -> int:
        complex_array(u, count)[:] = summed(k, source, complex_array(z, count), None)
        return 0

    batch, count = Position(position), len(centres)
    curves = (Curve * count)(*(Curve(None, batch, j, 1) for j in range(count)))
    boundary, solution, unknowns = Address(), Address(), Size()
    wavenumber = ctypes.c_double(k), ctypes.c_double(0)
    settings = ctypes.byref(options(TOLERANCE, 1))
    made = ctypes.byref(boundary)
    must(library.oq_boundary_new(curves, Size(count), *wavenumber, settings, made))
    # A resonance inside the discs may fall short, and the true error is measured below.
    solved = ctypes.byref(solution)
    must(min(library.oq_boundary_solve(boundary, Data(data), None, solved), 0))
    must(library.oq_solution_unknowns(solution, ctypes.byref(unknowns)))
    library.oq_boundary_free(boundary)

    random = np.random.default_rng(1)
    x, y = (
        random.uniform(part.min() - 2 * radius, part.max() + 2 * radius, POINTS)
        for part in (centres.real, centres.imag)
    )
    z = x + 1j * y
    u = np.ones_like(z)
    arguments = solution, Size(POINTS), address(z), address(u), None, None
    ours = best_time(lambda: must(library.oq_solution_at(*arguments)), 2)
    library.oq_solution_free(solution)
    outside = np.abs(np.subtract.outer(z[SAMPLE], centres)).min(axis=1) > radius
    error = relative(u[SAMPLE][outside], summed(k, source, z[SAMPLE][outside], None))

    turns = np.linspace(0, 1, unknowns.value // count, endpoint=False)
    nodes = np.add.outer(centres, radius * np.exp(2j * np.pi * turns)).ravel()
    exact = summed(k, nodes, z[SAMPLE], None)
    # The loosest tolerance at which the peer comes within ten times our true error.
    for eps in (1e-8, 1e-10, 1e-12):
        start = time.thread_time()
        their_error = relative(summed(k, nodes, z, eps)[SAMPLE], exact)
        theirs = time.thread_time() - start
        if their_error < 10 * error:
            break
    print(
        f"{name}, {unknowns.value} unknowns: {ours:.2f} s, error {error:.0e};"
        f" fmm2d {theirs:.2f} s, {their_error:.0e}"
    )
    report("  speed over fmm2d's, one thread", theirs / ours, "2")


def main() -> None:
    measure("a disc of 170 wavelengths", 170 * np.pi, np.zeros(1, complex), 1.0)
    lattice = np.add.outer(np.arange(28), 1j * np.arange(28)).ravel()
    measure("784 discs at k = 2", 2.0, lattice, 0.2)


if __name__ == "__main__":
    main()

"""oq_log_sum beside fmm2d's rfmm2d: real charges, tolerance 1e-10, set-up included."""

import ctypes
import os
import sys
import time
from dataclasses import dataclass

import numpy as np
from _harness import address, best_time, library, must, options, report
from numpy.typing import NDArray

TOLERANCE = 1e-10

Points = NDArray[np.complex128]
random = np.random.default_rng(1)


def star(count: int) -> Points:
    angle = np.linspace(0, 2 * np.pi, count, endpoint=False)
    return np.asarray((1 + 0.3 * np.cos(5 * angle)) * np.exp(1j * angle))


def lattice(side: int, count: int) -> Points:
    """side x side small stars of `count` points each."""
    places = np.linspace(-1.4, 1.4, side)
    centres = np.add.outer(places, 1j * places)
    return np.asarray(np.add.outer(centres, star(count) * 0.9 / side).ravel())


def scattered(count: int) -> Points:
    return random.uniform(-1.5, 1.5, 2 * count).view(np.complex128)


@dataclass
class Case:
    name: str
    sources: Points
    targets: Points
    gradient: bool = False
    target: str = "none"

    def __post_init__(self) -> None:
        self.charges = random.uniform(-1, 1, len(self.sources)).astype(np.complex128)
        self.outputs = [
            np.ones_like(self.targets) for _ in range(3 if self.gradient else 1)
        ]

    def run(self, threads: int) -> None:
        must(
            library.oq_log_sum(
                ctypes.c_size_t(len(self.sources)),
                address(self.sources),
                address(self.charges),
                ctypes.c_size_t(len(self.targets)),
                address(self.targets),
                ctypes.byref(options(TOLERANCE, threads)),
                *map(address, [*self.outputs, None, None][:3]),
            )
        )

    def run_peer(self) -> tuple[float, NDArray[np.float64]]:
        """fmm2d's time and sums."""
        # Its OpenMP reads this on import.
        os.environ["OMP_NUM_THREADS"] = "1"
        from fmm2dpy import rfmm2d

        def columns(points: Points) -> NDArray[np.float64]:
            return points.view(np.float64).reshape(-1, 2).T

        on_sources = self.targets is self.sources
        wanted = 2 if self.gradient else 1
        where = (
            {"pg": wanted}
            if on_sources
            else {"pgt": wanted, "targets": columns(self.targets)}
        )
        charges = self.charges.real.copy()
        start = time.thread_time()
        found = rfmm2d(
            eps=TOLERANCE, sources=columns(self.sources), charges=charges, **where
        )
        return time.thread_time() - start, found.pot if on_sources else found.pottarg

    def error(self, sums: NDArray[np.float64]) -> float:
        """The relative 2-norm error, on a sample of the targets."""
        sample = slice(None, None, len(self.targets) // 50)
        distances = np.abs(np.subtract.outer(self.targets[sample], self.sources))
        exact = np.log(np.where(distances > 0, distances, 1)) @ self.charges.real
        return float(np.linalg.norm(sums[sample] - exact) / np.linalg.norm(exact))

    def measure(self) -> None:
        ours = best_time(lambda: self.run(1), 5)
        theirs, their_sums = self.run_peer()
        error, their_error = self.error(self.outputs[0].real), self.error(their_sums)
        print(
            f"{self.name}: {ours:.3f} s, error {error:.0e}; fmm2d {theirs:.3f} s, {their_error:.0e}"
        )
        if not error < TOLERANCE:
            sys.exit("the sums are wrong")
        report("  speed over fmm2d's, one thread", theirs / ours, self.target)
        one = best_time(lambda: self.run(1), 5, time.perf_counter)
        two = best_time(lambda: self.run(2), 5, time.perf_counter)
        report(
            "  gain from a second thread",
            one / two,
            "none" if self.target == "none" else "1.6",
        )


def main() -> None:
    field, curve, curves, cloud = (
        scattered(10**6),
        star(10**5),
        lattice(32, 100),
        scattered(10**5),
    )
    for case in [
        Case("1e5 sources on a curve, 1e6 targets", curve, field, target="2"),
        Case("1e5 scattered sources, 1e6 targets", cloud, field, target="2"),
        Case("1e5 sources on 1024 curves, 1e6 targets", curves, field),
        Case("1000 sources on a curve, 1e6 targets", star(1000), field),
        Case(
            "4000 sources on a curve, 1e6 targets, gradients",
            star(4000),
            field,
            gradient=True,
        ),
        Case("1e5 sources on a curve, at themselves", curve, curve),
        Case("1e5 sources on 1024 curves, at themselves", curves, curves),
    ]:
        case.measure()


if __name__ == "__main__":
    main()

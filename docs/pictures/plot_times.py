"""Plots the output of benches/frequency.c as an SVG: plot_times.py INPUT OUTPUT."""

import math
import sys
from dataclasses import dataclass, field
from html import escape
from itertools import groupby
from pathlib import Path

WIDTH, HEIGHT = 240, 240  # of one panel's axes
LEFT, TOP, GAP, BOTTOM = 64, 56, 76, 76
OURS, THEIRS, GRID, INK = "#0b63b6", "#c2500a", "#e2e2e2", "#222222"
UNITS = {-9: "ns", -6: "µs", -3: "ms", 0: "s"}
CAPTION = "One thread, x from -1 to 2. GSL has no point where it fails, or once it takes over 0.1 s."
SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")

Curve = list[tuple[float, float]]  # the logarithms of omega and of seconds, or NaN


@dataclass
class Panel:
    integrand: str
    tolerance: str
    our_name: str
    their_name: str
    ours: Curve = field(default_factory=list)
    theirs: Curve = field(default_factory=list)


def read_panels(output: str) -> list[Panel]:
    panels = []
    for block in output.split("# ")[1:]:
        heading, _, *rows = block.splitlines()
        integrand, tolerance, our_name, their_name = heading.split(" | ")
        panel = Panel(integrand, tolerance, our_name, their_name)
        for row in rows:
            omega, ours, theirs, _count = (math.log10(float(x)) for x in row.split())
            panel.ours.append((omega, ours))
            panel.theirs.append((omega, theirs))
        panels.append(panel)
    return panels


def text(x: float, y: float, words: str, anchor: str, colour: str = INK) -> str:
    place = f'x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"'
    return f'<text {place} fill="{colour}">{escape(words)}</text>'


def line(points: Curve, colour: str, width: float) -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    style = f'fill="none" stroke="{colour}" stroke-width="{width}"'
    return f'<polyline points="{path}" {style}/>'


def dotted_line(points: Curve, colour: str) -> list[str]:
    dots = [
        f'<circle cx="{x:.1f}" cy="{y:.1f}" r="2.5" fill="{colour}"/>'
        for x, y in points
    ]
    return [line(points, colour, 2), *dots]


def duration(power: int) -> str:
    return f"{10 ** (power % 3)} {UNITS[power - power % 3]}"


def draw(panel: Panel, left: float, low: int, high: int) -> list[str]:
    """The axis of time runs from 10^low to 10^high seconds."""
    decades = round(panel.ours[-1][0])

    def place(omega: float, time: float) -> tuple[float, float]:
        down = (high - time) / (high - low)
        return left + WIDTH * omega / decades, TOP + HEIGHT * down

    middle = left + WIDTH / 2
    shapes = [
        text(middle, TOP - 34, f"Time to integrate {panel.integrand}", "middle"),
        text(middle, TOP - 16, f"with an error below {panel.tolerance}", "middle"),
        text(middle, TOP + HEIGHT + 40, "frequency ω", "middle"),
    ]
    for power in range(low, high + 1):
        x, y = place(0, power)
        shapes.append(line([(x, y), place(decades, power)], GRID, 1))
        shapes.append(text(x - 8, y + 4, duration(power), "end"))
    for power in range(0, decades + 1, 2):
        x, y = place(power, low)
        label = "10" + str(power).translate(SUPERSCRIPTS) if power else "1"
        shapes.append(line([(x, y), place(power, high)], GRID, 1))
        shapes.append(text(x, y + 20, label, "middle"))
    for curve, name, colour, down in (
        (panel.theirs, panel.their_name, THEIRS, 15),
        (panel.ours, panel.our_name, OURS, 30),
    ):
        for is_gap, run in groupby(curve, lambda point: math.isnan(point[1])):
            if not is_gap:
                shapes += dotted_line([place(*point) for point in run], colour)
        shapes.append(text(left + 8, TOP + down, name, "start", colour))
    return shapes


def main() -> None:
    source, target = map(Path, sys.argv[1:])
    panels = read_panels(source.read_text(encoding="utf-8"))
    times = [time for panel in panels for _, time in panel.ours + panel.theirs]
    times = [time for time in times if not math.isnan(time)]
    low, high = math.floor(min(times)), math.ceil(max(times))
    width = LEFT + len(panels) * (WIDTH + GAP) - GAP + 24
    size = f'width="{width}" height="{TOP + HEIGHT + BOTTOM}"'
    font = 'font-family="sans-serif" font-size="13"'
    shapes = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>',
        f'<rect {size} fill="white"/>',
        text(width / 2, TOP + HEIGHT + 66, CAPTION, "middle"),
    ]
    for index, panel in enumerate(panels):
        shapes += draw(panel, LEFT + index * (WIDTH + GAP), low, high)
    target.write_text("\n".join([*shapes, "</svg>\n"]), encoding="utf-8")


if __name__ == "__main__":
    main()

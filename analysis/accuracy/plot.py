"""Draws each kernel's error as a dot, in a band for each core and a row for each set of kernels."""
import math
from collections.abc import Iterator

from builder import BUILDS
from comparison import CORES, KERNEL_SETS, Comparison

# In pixels.
WIDTH = 820
LEFT, RIGHT, TOP, BOTTOM = 170, 30, 44, 62
ROW = 24
BAND = ROW * len(KERNEL_SETS) + 14
BUILD_SPACING = 6  # a kernel's builds often have the same error, and would hide each other
AXIS = TOP + BAND * len(CORES)

COLOURS = dict(zip(KERNEL_SETS, ["#0072b2", "#d55e00", "#009e73"]))


def text(x: float, y: float, words: str, anchor: str = "middle", style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{" " + style if style else ""}>{words}</text>'


class Scale:
    """From an error in percent to a position, with zero in the middle."""

    def __init__(self, largest: float) -> None:
        self.step = next(step for step in (1, 2, 5, 10, 20, 50, math.ceil(largest)) if 6 * step >= largest)
        self.limit = self.step * max(1, math.ceil(largest / self.step))

    def x(self, error: float) -> float:
        return LEFT + (WIDTH - LEFT - RIGHT) * (error + self.limit) / (2 * self.limit)


def grid(scale: Scale) -> Iterator[str]:
    for index in range(0, len(CORES), 2):
        yield f'<rect x="10" y="{TOP + index * BAND}" width="{WIDTH - 20}" height="{BAND}" fill="#f3f4f6"/>'
    for error in range(-scale.limit, scale.limit + 1, scale.step):
        yield f'<path d="M{scale.x(error):.1f} {TOP}V{AXIS + 4}" stroke="{"#d1d5db" if error else "#374151"}"/>'
        yield text(scale.x(error), AXIS + 20, f"{error:+}%".replace("-", "&#8722;") if error else "0")
    yield text(scale.x(-scale.limit / 2), AXIS + 46, "The preset takes fewer cycles")
    yield text(scale.x(scale.limit / 2), AXIS + 46, "The preset takes more cycles")


def band(comparison: Comparison, core: str, scale: Scale) -> Iterator[str]:
    middle = TOP + BAND * (CORES.index(core) + 0.5)
    yield text(20, middle + 5, core, "start", 'font-weight="bold"')
    for row, kernel_set in enumerate(KERNEL_SETS):
        y = middle + ROW * (row - (len(KERNEL_SETS) - 1) / 2)
        yield text(LEFT - 12, y + 4, kernel_set, "end", f'fill="{COLOURS[kernel_set]}"')
        yield f'<g fill="{COLOURS[kernel_set]}" fill-opacity="0.6">'
        for line, build in enumerate(BUILDS):
            runs = comparison.kernels(core, [kernel_set], [build])
            dot_y = y + BUILD_SPACING * (line - (len(BUILDS) - 1) / 2)
            yield "".join(f'<circle cx="{scale.x(run.error):.1f}" cy="{dot_y:.0f}" r="3"/>' for run in runs)
        yield "</g>"


def plot(comparison: Comparison) -> str:
    scale = Scale(max(abs(run.error) for core in CORES for run in comparison.kernels(core)))
    size = f'width="{WIDTH}" height="{AXIS + BOTTOM}"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="14" fill="#111827">',
        f'<rect {size} fill="white"/>',
        text(WIDTH / 2, 27, "Error in cycles against the real RTL: a dot for each build of each kernel"),
        *grid(scale),
        *(line for core in CORES for line in band(comparison, core, scale)),
        "</svg>",
    ]
    return "\n".join(lines) + "\n"

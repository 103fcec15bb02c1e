"""The tables of the manual, and their places in its pages."""
import re
from collections.abc import Sequence
from pathlib import Path

from builder import BUILDS, Failure
from comparison import CORES, IN_ORDER_CORES, Comparison, KernelRun, mean_error, worst
from plot import plot

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", ROOT / "docs/accuracy.md"]
PLOT = ROOT / "docs/accuracy.svg"
# A page has each figure between <!-- accuracy: NAME --> and <!-- end -->.
PLACE = re.compile(r"(<!-- accuracy: (\w+) -->).*?(<!-- end -->)", re.DOTALL)

KERNEL_ROWS = [
    ("`textbook`, `-O2` and `-O3`", "textbook", ["O2", "O3"]),
    ("`textbook`, `-Os`", "textbook", ["Os"]),
    ("`textbook`, all builds", "textbook", list(BUILDS)),
    ("`irregular`, `-O2` and `-O3`", "irregular", ["O2", "O3"]),
    ("`irregular`, `-Os`", "irregular", ["Os"]),
    ("`fresh`, `-O2` and `-O3`", "fresh", ["O2", "O3"]),
    ("`fresh`, `-Os`", "fresh", ["Os"]),
]


def table(heading: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """In Markdown, with columns that also line up on a terminal."""
    widths = [max(map(len, column)) for column in zip(heading, *rows)]
    lines = [heading, ["-" * width for width in widths], *rows]
    return "".join("| " + " | ".join(map(str.ljust, line, widths)) + " |\n" for line in lines)


def table_by_core(corner: str, rows: Sequence[Sequence[str]]) -> str:
    return table([corner, *(f"`{core}`" for core in CORES)], rows)


def mean_and_worst(runs: Sequence[KernelRun]) -> str:
    return f"{mean_error(runs):.2f}, {abs(worst(runs).error):.1f}"


def kernel_table(comparison: Comparison) -> str:
    rows = [
        [label, *(mean_and_worst(comparison.kernels(core, [kernel_set], builds)) for core in CORES)]
        for label, kernel_set, builds in KERNEL_ROWS
    ]
    furthest = [worst(comparison.kernels(core)) for core in CORES]
    rows.append(["The worst kernel", *(f"`{run.name} -{run.build}`" for run in furthest)])
    return table_by_core("Mean and worst error, in percent", rows)


def loop_table(comparison: Comparison) -> str:
    loops = [comparison.loops(core) for core in CORES]
    near = [f"{sum(run.is_within_a_cycle for run in runs)} of {len(runs)}" for runs in loops]
    return table_by_core("Micro-loops", [["Within a cycle a pass", *near]])


def stream_table(comparison: Comparison) -> str:
    rows = [
        [f"`{core}`", str(run.memory_latency), f"{run.real:,}", f"{run.predicted:,}", f"{run.error:+.1f}%"]
        for core in CORES
        for run in comparison.stream(core)
    ]
    return table(["Core", "Memory latency", "Real cycles", "The preset's", "Error"], rows)


def tables(comparison: Comparison) -> dict[str, str]:
    return {"kernels": kernel_table(comparison), "loops": loop_table(comparison), "stream": stream_table(comparison)}


def headline(comparison: Comparison) -> str:
    means = sorted(mean_error(comparison.kernels(core)) for core in IN_ORDER_CORES)
    furthest = worst([run for core in CORES for run in comparison.kernels(core)])
    kernels = {run.name for run in comparison.kernels("c910")}
    return (
        f"On {len(kernels)} kernels, a mean error of {means[0]:.1f} to {means[-1]:.1f}% for CVA6, Rocket and the C906, "
        f"and {mean_error(comparison.kernels('c910')):.1f}% for the out-of-order C910. "
        f"The worst is {abs(furthest.error):.0f}%"
    )


def listing(comparison: Comparison, core: str) -> str:
    """Each kernel's error, and each micro-loop's."""
    kernels = [
        [f"{run.kernel_set}/{run.name} -{run.build}", str(run.real), str(run.predicted), f"{run.error:+.2f}%"]
        for run in comparison.kernels(core) + comparison.stream(core)
    ]
    loops = [
        [f"micro/{run.name}", f"{run.real:.2f}", f"{run.predicted:.2f}", f"{run.predicted - run.real:+.2f}"]
        for run in comparison.loops(core)
    ]
    return table([core, "Real cycles", "The preset's", "Error"], kernels + loops)


def documents(comparison: Comparison) -> dict[Path, str]:
    """What each file of the manual that has these figures should hold."""
    unplaced = {name: f"\n\n{text}\n" for name, text in tables(comparison).items()}
    unplaced["headline"] = headline(comparison)

    def fill(place: re.Match[str]) -> str:
        if place[2] not in unplaced:
            raise Failure(f"{place[1]} names no figure, or one that has a place already")
        return place[1] + unplaced.pop(place[2]) + place[3]

    texts = {page: PLACE.sub(fill, page.read_text()) for page in PAGES}
    if unplaced:
        raise Failure(f"no page has a place for: {', '.join(unplaced)}")
    return texts | {PLOT: plot(comparison)}

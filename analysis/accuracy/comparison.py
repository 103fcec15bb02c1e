"""Runs the programs on the presets, and pairs the cycles with those of the real cores."""
import csv
import itertools
import os
import tomllib
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from builder import BUILDS, Builder, Failure, digest_of, output_of

MEASURED = Path(__file__).resolve().parent / "measured"
IN_ORDER_CORES = ["cva6", "rocket", "c906"]
CORES = [*IN_ORDER_CORES, "c910"]
KERNEL_SETS = ["textbook", "irregular", "fresh"]
NOT_MEASURED = "-"

# A loop's rate is the difference between runs of these two numbers of passes. The in-order cores were measured so.
PASSES = (16, 40)
# The C910's figures are steady rates. Both of these runs outlast its branch history, so their exits cost the same.
STEADY_PASSES = (64, 208)

Row = dict[str, str]


@dataclass(frozen=True)
class KernelRun:
    core: str
    kernel_set: str
    name: str
    build: str
    memory_latency: int
    real: int
    predicted: int

    @property
    def error(self) -> float:
        """In percent, and positive if the preset is slower than the core."""
        return 100 * (self.predicted - self.real) / self.real


@dataclass(frozen=True)
class LoopRun:
    """Cycles for each pass of a micro-loop."""

    core: str
    name: str
    real: float
    predicted: float

    @property
    def is_within_a_cycle(self) -> bool:
        # The table of measured rates has two decimals.
        return round(abs(self.predicted - self.real), 2) <= 1


def mean_error(runs: Sequence[KernelRun]) -> float:
    return fmean(abs(run.error) for run in runs)


def worst(runs: Sequence[KernelRun]) -> KernelRun:
    return max(runs, key=lambda run: abs(run.error))


@dataclass(frozen=True)
class Comparison:
    kernel_runs: list[KernelRun]
    loop_runs: list[LoopRun]

    def kernels(
        self, core: str, sets: Sequence[str] = tuple(KERNEL_SETS), builds: Sequence[str] = tuple(BUILDS)
    ) -> list[KernelRun]:
        return [run for run in self.kernel_runs if run.core == core and run.kernel_set in sets and run.build in builds]

    def stream(self, core: str) -> list[KernelRun]:
        return self.kernels(core, ["memory"])

    def loops(self, core: str) -> list[LoopRun]:
        return [run for run in self.loop_runs if run.core == core]


def read_table(name: str) -> list[Row]:
    with (MEASURED / name).open(newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


class Bench:
    """Times programs with one fpusim, on the presets of some cores. `settings` are KEY=VALUE changes to each preset."""

    def __init__(self, fpusim: Path, work: Path, cores: Sequence[str], settings: Sequence[str] = ()) -> None:
        self.fpusim = fpusim
        self.cores = cores
        self.settings = [f"--set={setting}" for setting in settings]
        self.builders = {build: Builder(work / build, build) for build in BUILDS}

    def design(self, core: str, memory_latency: int) -> list[str]:
        """The presets are those of a memory with one cycle of latency."""
        options = ["--config", core, *self.settings]
        if memory_latency > 1:
            penalty = tomllib.loads(output_of(self.fpusim, "config", *options))["cache"]["miss_penalty"]
            options.append(f"--set=cache.miss_penalty={penalty + memory_latency - 1}")
        return options

    def printed_by(self, elf: Path, core: str, memory_latency: int = 1) -> list[list[int]]:
        output = output_of(self.fpusim, "run", elf, *self.design(core, memory_latency))
        return [[int(word, 16) for word in line.split()] for line in output.splitlines()]

    def cores_in(self, row: Row) -> list[str]:
        return [core for core in self.cores if row[core] != NOT_MEASURED]

    def run_kernel(self, rows: Sequence[Row]) -> list[KernelRun]:
        """The rows are those of one build of one kernel."""
        kernel, build = rows[0]["kernel"], rows[0]["build"]
        kernel_set, name = kernel.split("/")
        elf = self.builders[build].kernel(kernel)
        code = digest_of(elf)
        runs = []
        for row in rows:
            if code != row["code"]:
                raise Failure(f"{kernel}.c at -{build} is not the code that was measured: {code}, not {row['code']}")
            latency = int(row["memory_latency"])
            for core in self.cores_in(row):
                [[cycles, instructions, result]] = self.printed_by(elf, core, latency)
                if (instructions, result) != (int(row["instructions"]), int(row["result"], 16)):
                    raise Failure(
                        f"{kernel}.c at -{build} on {core} gave {result:x} in {instructions} instructions, "
                        f"but the real core gave {row['result']} in {row['instructions']}"
                    )
                runs.append(KernelRun(core, kernel_set, name, build, latency, int(row[core]), cycles))
        return runs

    def run_loops(self, rows: Sequence[Row]) -> list[LoopRun]:
        """The rows are those of one source file, in its order."""
        source = rows[0]["source"]
        runs = []
        for core in self.cores_in(rows[0]):
            few, many = PASSES if core in IN_ORDER_CORES else STEADY_PASSES
            lines = self.printed_by(self.builders["O2"].loops(source, few, many), core)
            rates = [(cycles / (many - few), instructions / (many - few)) for cycles, instructions, _ in lines]
            if [instructions for _, instructions in rates] != [float(row["instructions"]) for row in rows]:
                raise Failure(f"the loops of {source}.S do not have the instructions of those that were measured")
            runs += [LoopRun(core, row["loop"], float(row[core]), cycles) for row, (cycles, _) in zip(rows, rates)]
        return runs

    def compare(self) -> Comparison:
        builds = itertools.groupby(read_table("kernels.tsv"), lambda row: (row["kernel"], row["build"]))
        sources = itertools.groupby(read_table("loops.tsv"), lambda row: row["source"])
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            loops = pool.map(self.run_loops, [list(rows) for _, rows in sources])
            kernels = pool.map(self.run_kernel, [list(rows) for _, rows in builds])
            return Comparison(list(itertools.chain(*kernels)), list(itertools.chain(*loops)))

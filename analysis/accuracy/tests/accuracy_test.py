"""Holds the presets to their targets against the real cores: accuracy_test.py FPUSIM"""
import sys
import tempfile
import unittest
from pathlib import Path

from builder import Failure, compiler_fault
from comparison import CORES, IN_ORDER_CORES, KERNEL_SETS, Bench, mean_error, read_table, worst
from figures import documents

SKIPPED = 77
FPUSIM = Path(sys.argv[1])


def bench_of(cores, settings=()):
    work = unittest.enterModuleContext(tempfile.TemporaryDirectory())
    return Bench(FPUSIM, Path(work), cores, settings)


class Presets(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.comparison = bench_of(CORES).compare()

    def check_errors(self, cores, kernel_set, most_mean, most):
        for core in cores:
            runs = self.comparison.kernels(core, [kernel_set])
            with self.subTest(core=core, kernels=kernel_set):
                self.assertLessEqual(mean_error(runs), most_mean)
                self.assertLessEqual(abs(worst(runs).error), most, worst(runs))

    def test_in_order_presets_are_near_their_cores_on_the_textbook_kernels(self):
        self.check_errors(IN_ORDER_CORES, "textbook", most_mean=1.5, most=8)

    def test_c910_is_near_its_core_on_the_textbook_kernels(self):
        self.check_errors(["c910"], "textbook", most_mean=4, most=15)

    def test_presets_are_near_their_cores_on_the_other_kernels(self):
        for kernel_set in ("irregular", "fresh"):
            self.check_errors(IN_ORDER_CORES, kernel_set, most_mean=2, most=10)
        # On `irregular` c910 misses these targets. The manual says so, and another test holds its figures.
        self.check_errors(["c910"], "fresh", most_mean=5, most=15)

    def test_nine_in_ten_micro_loops_of_an_in_order_core_are_within_a_cycle(self):
        for core in IN_ORDER_CORES:
            loops = self.comparison.loops(core)
            far = [run for run in loops if not run.is_within_a_cycle]
            with self.subTest(core=core):
                self.assertLessEqual(len(far) / len(loops), 0.1, far)

    def test_a_stream_is_within_ten_percent_at_both_memory_latencies(self):
        for core in IN_ORDER_CORES:
            runs = self.comparison.stream(core)
            with self.subTest(core=core):
                self.assertEqual([run.memory_latency for run in runs], [1, 20])
                self.assertLessEqual(abs(worst(runs).error), 10, worst(runs))

    def test_the_manual_has_the_measured_figures(self):
        stale = [path.name for path, text in documents(self.comparison).items() if path.read_text() != text]
        self.assertEqual(stale, [], "scripts/accuracy rewrites these files")

    def test_every_kernel_is_compared_on_every_core(self):
        programs = Path(__file__).resolve().parents[1] / "programs"
        for kernel_set in KERNEL_SETS:
            names = {source.stem for source in (programs / kernel_set).glob("*.c")}
            for core in CORES:
                self.assertEqual({run.name for run in self.comparison.kernels(core, [kernel_set])}, names)


class PlantedFaults(unittest.TestCase):
    def setUp(self):
        rows = read_table("kernels.tsv")
        self.row = next(row for row in rows if (row["kernel"], row["build"]) == ("textbook/horner", "O2"))

    def test_a_latency_that_is_one_cycle_too_long_misses_the_target(self):
        runs = bench_of(["cva6"], ["fma.latency.f64=5"]).run_kernel([self.row])
        self.assertGreater(worst(runs).error, 8)

    def test_a_run_that_differs_from_the_measured_one_is_refused(self):
        bench = bench_of(["cva6"])
        for column, cause in [("code", "not the code"), ("instructions", "real core"), ("result", "real core")]:
            with self.subTest(column=column), self.assertRaisesRegex(Failure, cause):
                bench.run_kernel([self.row | {column: "1"}])


if __name__ == "__main__":
    if fault := compiler_fault():
        print(f"Skipped: {fault}")
        sys.exit(SKIPPED)
    unittest.main(argv=sys.argv[:1])

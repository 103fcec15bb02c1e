"""The command behind scripts/accuracy."""
import argparse
import sys
import tempfile
from pathlib import Path

from builder import Failure, compiler_fault
from comparison import CORES, Bench
from figures import ROOT, documents, listing, tables


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/accuracy",
        description="Compares the presets with the real cores, prints the tables, and rewrites them in the manual.",
    )
    parser.add_argument("--fpusim", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--list", choices=CORES, help="only list this core's error on each kernel and micro-loop")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="with --list, change a key")
    options = parser.parse_args()
    if options.set and not options.list:
        parser.error("--set goes with --list: the manual's figures are those of the presets as they are")
    return options


def main() -> None:
    options = parse_options()
    if fault := compiler_fault():
        raise Failure(fault)
    with tempfile.TemporaryDirectory() as work:
        comparison = Bench(options.fpusim, Path(work), [options.list] if options.list else CORES, options.set).compare()
    if options.list:
        print(listing(comparison, options.list), end="")
        return
    print(*tables(comparison).values(), sep="\n", end="")
    for path, text in documents(comparison).items():
        if not path.exists() or path.read_text() != text:
            path.write_text(text)
            print(f"Rewrote {path.relative_to(ROOT)}", file=sys.stderr)


if __name__ == "__main__":
    try:
        main()
    except Failure as failure:
        sys.exit(f"accuracy: {failure}")

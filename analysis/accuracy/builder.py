"""Builds the programs that the real cores ran, to the same bytes."""
import hashlib
import subprocess
from pathlib import Path

PROGRAMS = Path(__file__).resolve().parent / "programs"
TOOLS = "riscv64-linux-gnu-"
# Another version makes other code, for which there are no measured cycles.
COMPILER_VERSION = "(Debian 12.2.0-"
BUILDS = {"O2": ["-O2"], "O3": ["-O3", "-funroll-loops"], "Os": ["-Os"]}
TARGET = ["-march=rv64gc", "-mabi=lp64d", "-mcmodel=medany", "-fno-pie", "-fno-asynchronous-unwind-tables"]
# There is no C library, so neither a root nor a loop that clears or copies may become a call.
NO_LIBRARY = ["-ffreestanding", "-fno-math-errno", "-fno-tree-loop-distribute-patterns"]
LINK = ["-nostdlib", "-static", "-no-pie", "-Wl,--no-warn-rwx-segments,--build-id=none"]


class Failure(Exception):
    """The comparison cannot be made, for the reason given."""


def output_of(*command: str | Path) -> str:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise Failure(f"{' '.join(map(str, command))} ended with status {done.returncode}:\n{done.stderr}")
    return done.stdout


def compiler_fault() -> str | None:
    """Why this machine cannot make the code that was measured, if it cannot."""
    try:
        version = output_of(f"{TOOLS}gcc", "--version").partition("\n")[0]
    except FileNotFoundError:
        version = f"no {TOOLS}gcc"
    if COMPILER_VERSION in version:
        return None
    return f"the measured cycles hold for the code of Debian 12's GCC 12.2, and this machine has {version}"


def digest_of(elf: Path) -> str:
    """Identifies the bytes that a program loads."""
    image = elf.with_suffix(".bin")
    output_of(f"{TOOLS}objcopy", "-O", "binary", elf, image)
    return hashlib.sha256(image.read_bytes()).hexdigest()[:12]


class Builder:
    """Makes programs in one folder, with the flags of one of BUILDS."""

    def __init__(self, folder: Path, build: str) -> None:
        self.folder = folder
        self.compiler = [f"{TOOLS}gcc", *TARGET, *BUILDS[build], *NO_LIBRARY, f"-I{PROGRAMS / 'runtime'}"]
        folder.mkdir(parents=True)
        self.runtime = [self.compile("start.S"), self.compile("support.c")]
        self.kernel_main = self.compile("main.c")

    def compile(self, runtime_file: str) -> Path:
        made = self.folder / f"{runtime_file}.o"
        output_of(*self.compiler, "-c", PROGRAMS / "runtime" / runtime_file, "-o", made)
        return made

    def link(self, name: str, *inputs: str | Path) -> Path:
        elf = self.folder / f"{name.replace('/', '-')}.elf"
        output_of(*self.compiler, *LINK, "-T", PROGRAMS / "runtime/link.ld", *self.runtime, *inputs, "-o", elf)
        return elf

    def kernel(self, name: str) -> Path:
        return self.link(name, self.kernel_main, PROGRAMS / f"{name}.c")

    def loops(self, source: str, few: int, many: int) -> Path:
        files = [PROGRAMS / "micro/main.c", PROGRAMS / f"micro/{source}.S"]
        return self.link(f"{source}-{few}-{many}", f"-DFEW={few}", f"-DMANY={many}", *files)

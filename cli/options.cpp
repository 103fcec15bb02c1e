#include "cli/options.hpp"

#include <fmt/core.h>

#include "analysis/driver/setup.hpp"
#include "support/interrupt.hpp"
#include "support/parallel.hpp"

namespace fpusim::cli {

Console console(std::FILE* reports) {
  return {[reports](std::string_view text) { fmt::print(reports, "{}", text); }, tell, warn};
}

int exit_status(RunResult::Verdict verdict) {
  switch (verdict) {
    case RunResult::Verdict::passed: return all_well;
    case RunResult::Verdict::failed: return failed;
    case RunResult::Verdict::stopped: return interrupted_status();
    default: return bad_input;
  }
}

void declare_design(Command& command, DesignSpec& design) {
  command.option("--config NAME|FILE", design.config, "A preset or a TOML file, in place of the default design");
  command.option("--set KEY=VALUE", design.settings, "Change one key of the design; repeat for more");
}

void declare_program(Command& command, ProgramSpec& program) {
  command.passed_on("ARG", program.arguments, "After --, the program's own arguments");
  command.group("Program");
  command.option("--iterations N", program.iterations, "Run a bare list of instructions N times");
  command.flag("--as-written", program.as_written, "Time assembly in its written order, following no branch");
  command.flag("--no-translate", program.no_translate, "Interpret every instruction: slower, with the same results");
  command.option("--seed S", program.seed, "Seed of every random choice (default: 1)");
  command.option("--allow-dir DIR", program.allowed_folders,
                 "Let the program open files in this folder; repeat for more");
  command.option("--env NAME=VALUE", program.environment, "Set a variable of its environment; repeat for more");
  command.option("--sysroot DIR", program.sysroot, "Where its shared libraries are (default: the compiler's)");
  command.option("--frequency F", program.frequency, "Let its clocks follow the modelled cycles, at 1.5GHz or 800MHz");
  command.option("--memory BASE:SIZE", program.memory, "Give the program more RAM: --memory 0x20000000:256K");
  command.option("--compiler PATH", program.compiler, "The compiler for source files (default: riscv64-linux-gnu-gcc)");
  command.option("--cflags FLAGS", program.compiler_flags, "More flags for the compiler: --cflags '-O3 -ffast-math'");
  command.option("--source FILE", program.sources, "Another source, object or archive of the program; repeat for more");

  command.group("Region");
  command.option("--skip N", program.skip, "Execute this many instructions before timing any");
  command.option("--max-instructions N", program.max_instructions, "Stop after timing this many instructions");
  command.option("--function NAME", program.function,
                 "Time only the calls of this function, or of all that match: 'fft_*'");
  command.flag("--marked", program.marked, "Time only what lies between the markers of <fpusim/region.h>");
}

void declare_library(Command& command, LibrarySpec& library) {
  command.option("--liberty FILE", library.files,
                 "The cell library to map to (default: OSU's 0.18 µm); repeat for more");
  command.option("--dont-use CELLS", library.dont_use, "Cells to leave out, with wildcards: --dont-use 'CLK*,*X8'");
  command.option("--driver CELL", library.driver,
                 "The cell that drives each input (default: the library's small buffer)");
}

pipeline::Configuration DesignOptions::load() const {
  return analysis::load_design(*this, console(stderr));
}

void JobsOption::declare(Command& command) {
  command.option("--jobs N", jobs, "How many threads to use; by default one for each core");
}

std::size_t JobsOption::threads() const {
  constexpr std::uint64_t most = 1024;
  if (jobs == 0 || jobs > most) throw InputError(fmt::format("--jobs must be from 1 to {}", most));
  return jobs.value_or(available_cores());
}

void SpreadOptions::declare(Command& command) {
  command.option("--shard I/N", shard_, "Cut the work into N parts, and do only part I");
  command.flag("--slurm", slurm_, "Run the parts as a Slurm job array, wait, and merge them");
  command.option("--tasks N", tasks_, "How many parts --slurm makes (default: 16)");
  command.option("--sbatch OPTION", sbatch_,
                 "An option for sbatch, such as --sbatch=--partition=long; repeat for more");
}

Spread SpreadOptions::read() const {
  constexpr std::uint64_t usual_tasks = 16;
  constexpr std::uint64_t largest_array = 100'000;
  if (!slurm_ && (tasks_ || !sbatch_.empty())) throw InputError("--tasks and --sbatch go with --slurm");
  if (tasks_ == 0 || tasks_ > largest_array) {
    throw InputError(fmt::format("--tasks must be from 1 to {}", largest_array));
  }
  // A task is this same command with --shard added, so --shard overrides --slurm.
  if (!shard_.empty()) return {Shard::parse(shard_), std::nullopt};
  if (!slurm_) return {};
  JobArray job{command_line(), tasks_.value_or(usual_tasks), "", sbatch_};
  job.command[0] = std::filesystem::read_symlink("/proc/self/exe");
  return {std::nullopt, job};
}

void JsonOutput::declare(Command& command) {
  command.option("--json FILE", path_, "Write the result as JSON; - is standard output");
}

void JsonOutput::open() {
  if (!path_.empty() && !file_) file_ = std::make_unique<OutputFile>(path_);
}

void JsonOutput::write_document(const std::string& text) {
  open();
  if (!file_) return;
  file_->write(text);
  file_->commit();
}

}  // namespace fpusim::cli

// Runs a program to its end and keeps what it did.
#pragma once

#include <doctest/doctest.h>
#include <fcntl.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <optional>
#include <sstream>
#include <string>
#include <vector>

#include "isa/program.hpp"
#include "isa/tests/walks.hpp"
#include "support/descriptor.hpp"
#include "support/error.hpp"
#include "support/process.hpp"
#include "support/temporary_folder.hpp"

namespace fpusim::isa::test {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

inline std::string contents(const fs::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

inline std::string run_tool(const Words& command) {
  const ProcessResult result = run_process(command);
  REQUIRE_MESSAGE(result.succeeded(), result.output);
  return result.output;
}

inline fs::path test_program(const std::string& name) {
  return fs::path(FPUSIM_SOURCE_DIR) / "isa/tests/programs" / name;
}

// Builds a static ELF as a user would.
inline fs::path build_elf(const TemporaryFolder& folder, const fs::path& source, Words flags = {"-O2", "-lm"}) {
  fs::path elf = folder.path() / source.stem();
  flags.insert(flags.begin(), {"riscv64-linux-gnu-gcc", "-static", source.string(), "-o", elf.string()});
  run_tool(flags);
  return elf;
}

constexpr Architecture zfinx_with(int xlen, bool zdinx = true) {
  return {.xlen = xlen, .d = zdinx, .zfa = false, .zfbfmin = false, .zfinx = true};
}

struct Setup {
  Architecture architecture{};
  ProgramOptions options{};
  std::string input{};
  bool keeps_records = true;
  std::optional<Translation> translation{};  // a walk's records then hold only what describe() gives
};

struct Run {
  std::vector<Record> records;
  std::vector<FpState> states;
  std::string output;
  Outcome outcome;
  Words warnings;
  std::uint64_t translated = 0;  // instructions
  std::uint64_t path = 0;        // a hash of each instruction's place in the run, pc, word and thread

  // -1 unless it exited.
  int exit_code() const { return outcome.state == Outcome::State::exited ? outcome.exit_code : -1; }
};

// The cycle count that a program reads is this times the instructions before the read.
inline constexpr std::uint64_t cycles_each = 7;

inline Run run_file(const fs::path& path, Setup setup = {}) {
  const TemporaryFolder folder;
  const Descriptor input(open(folder.write("input", setup.input).c_str(), O_RDONLY));
  const Descriptor output(open(folder.write("output", "").c_str(), O_WRONLY));
  setup.options.streams = {input.number(), output.number(), output.number()};
  const auto program = open_program(path, setup.architecture, setup.options);
  if (setup.translation) program->translate(*setup.translation);

  Run run;
  constexpr std::uint64_t meaningless = 0xdead'0000'0000;
  std::uint64_t count = 0;
  const auto add = [&](const Record& record) {
    ++count;
    run.path = (run.path * 1'000'003 + record.pc) * 1'000'003 + record.instruction.word + program->thread();
    if (setup.keeps_records) run.records.push_back(record);
  };
  for (Batch batch = program->next(0); !batch.ends_run();) {
    if (program->outcome().state != Outcome::State::running) FAIL("it has an outcome before its last batch");
    if (count > 100'000'000) FAIL("it does not end");
    for (const Record& record : batch.records) add(record);
    for_each_record(batch.walk, add);
    run.translated += batch.walk.instructions;
    if (batch.state != nullptr) run.states.push_back(*batch.state);
    batch = program->next(batch.cycle_read_follows ? cycles_each * count : meaningless);
  }
  run.output = contents(folder.path() / "output");
  run.outcome = program->outcome();
  run.warnings = program->warnings();
  return run;
}

inline Run run_text(const std::string& name, std::string_view text, const Setup& setup = {}) {
  return run_file(TemporaryFolder().write(name, text), setup);
}

// The message of the InputError that opening gives.
inline std::string refusal(const fs::path& path, const Setup& setup = {}) {
  try {
    open_program(path, setup.architecture, setup.options);
  } catch (const InputError& error) {
    return error.what();
  }
  return "it was opened";
}

#define CHECK_HAS(text, part)                                    \
  do {                                                           \
    const std::string whole = text;                              \
    CHECK_MESSAGE(whole.find(part) != std::string::npos, whole); \
  } while (false)

}  // namespace fpusim::isa::test

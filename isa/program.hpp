// Something to time: a source of records that also knows its architecture, its symbols and how it ended.
//
//   const auto program = open_program("nbody.c", design.architecture, {.arguments = {"1000"}});
//   design.architecture = program->architecture();
//   run_fast(design, *program, observers);
//   if (program->outcome().state == Outcome::State::trapped) report(program->outcome().message);
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "isa/architecture.hpp"
#include "isa/record.hpp"
#include "isa/symbols.hpp"

namespace fpusim::isa {

struct Outcome {
  enum class State : std::uint8_t { running, exited, trapped };

  State state = State::running;
  int exit_code = 0;    // if it exited
  std::string message;  // if it trapped: "illegal instruction 0x0000 at pc 0x10634 (main+0x1c)"
};

class Program : public Source {
 public:
  // The one asked for, but with the XLEN of the file, and with Zcmp if the file has it.
  virtual const Architecture& architecture() const = 0;
  // A trace's may grow as it is read, and a program's as it loads libraries.
  virtual const Symbols& symbols() const = 0;
  virtual bool loads_libraries() const { return false; }
  // The thread that ran the last batch.
  virtual int thread() const { return 0; }
  // Tells the program's clocks that this many of its instructions were not timed.
  virtual void pass_untimed(std::uint64_t /*instructions*/) {}
  // Lets batches be walks from now on, where the program can be translated.
  virtual void translate(const Translation& /*translation*/) {}
  // The caller wants no more instructions than these in a later batch. Records that run beyond can be dropped, so a
  // program may give some; but no walk is longer, and a log reads no further.
  virtual void limit_batches(std::uint64_t /*instructions*/) {}
  // In later walks, an instruction at one of these addresses is always the first of a leg.
  virtual void begin_legs_at(const std::vector<std::uint64_t>& /*addresses*/) {}
  // Settled once next() has returned an empty batch; `running` if the run was stopped before.
  virtual const Outcome& outcome() const = 0;
  // What the user should know though the run went on, a sentence each.
  virtual std::vector<std::string> warnings() const { return {}; }
};

// The host's file descriptors behind a program's standard streams. They stay open.
struct Streams {
  int input = 0;
  int output = 1;
  int error = 2;
  int input_copy = -1;  // if there is one, it receives all that the program reads of its input
};

struct Ram {
  std::uint64_t base;
  std::uint64_t size;
};

struct ProgramOptions {
  std::vector<std::string> arguments{};                  // after the program's own name
  std::vector<std::filesystem::path> allowed_folders{};  // it can open no host file outside these
  Streams streams{};
  std::vector<std::string> environment{};  // each is NAME=VALUE
  std::filesystem::path sysroot{};         // if empty, a dynamically linked program gets the compiler's
  std::uint64_t frequency = 0;             // in hertz, if the program's clocks follow the modelled cycles

  // For source files. The flags follow the default ones (-O2, -static, -march, -mabi), and so override them.
  std::string compiler = "riscv64-linux-gnu-gcc";
  std::vector<std::string> compiler_flags{};
  std::vector<std::filesystem::path> sources{};  // the program's other source files, objects and archives

  std::vector<Ram> memory{};  // besides the usual

  bool xlen_is_chosen = false;  // by the user, so that it holds for a log that leaves XLEN in doubt

  std::uint64_t iterations = 1;       // of a bare list of instructions
  std::uint64_t seed = 1;             // of a bare list's registers and memory, and of a program's random source
  bool as_written = false;            // any assembly is a bare list, whose branches are not followed
  bool is_stopped_by_caller = false;  // so a list that is one loop goes on for ever, whatever `iterations` says

  bool is_interpreted = false;  // so Program::translate() does nothing
};

// Whether open_program() is the one to open this: a regular file that starts as an ELF does, or a source file.
bool is_program(const std::filesystem::path& path);

// Opens an ELF, or compiles a source file. Throws InputError, with the compiler's own errors if it was the compiler's.
//
// A program touches the outside (its output, its files, its exit) only at the start of a batch, so a caller may cut a
// batch short and stop, and nothing that the dropped records did will show.
std::unique_ptr<Program> open_program(const std::filesystem::path& path, const Architecture& architecture,
                                      const ProgramOptions& options = {});

}  // namespace fpusim::isa

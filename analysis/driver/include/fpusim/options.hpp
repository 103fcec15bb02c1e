// How to run a program: the engine, the reports, and who hears of the run while it lasts. All have defaults.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fpusim {

enum class Engine : std::uint8_t {
  fast,     // the timing rules alone
  systemc,  // the SystemC model, which gives the same cycles and also computes and checks each result
  cosim,    // the SystemC model and the RTL in lockstep
};

// Where the simulated program's standard input, output and error lead.
enum class ProgramStreams : std::uint8_t {
  captured,          // it reads RunOptions::input, and what it prints is in the result
  shared,            // to those of this process; but if a report takes standard output, as output_to_stderr
  output_to_stderr,  // the same, with its output on this process's standard error
};

// Reports besides the summary. A file is written only if it is named, and "-" is standard output.
struct ReportOptions {
  bool hot_spots = false;
  bool numerics = false;
  bool timeline = false;
  std::uint64_t top = 10;  // rows in each list of hot spots and numerics
  std::string html{};
  std::string kanata{};
  std::string commit_log{};
  // The instructions that the timeline, the HTML page's diagram and the Kanata log show.
  std::optional<std::uint64_t> window_start{};
  std::optional<std::uint64_t> window_length{};
  bool what_if = false;  // also time the designs that are one step from this one, and rank them
};

// The standard cells that RTL is mapped to.
struct LibrarySpec {
  std::vector<std::string> files{};     // Liberty; if there are none, OSU's 0.18 µm cells
  std::vector<std::string> dont_use{};  // lists of cells, with wildcards: "CLK*,*X8"
  std::string driver{};                 // the cell that drives each input; if empty, one is chosen
};

// For Engine::cosim. Each member is the option of `fpusim cosim` of the same name.
struct CosimSpec {
  bool stress = false;      // refuse results at random, and put junk on idle pins; always on for random instructions
  bool late_loads = false;  // as stress, and return load data late and in any order
  std::string compare{};    // "stages", "pins" or "results"; if empty, the closest comparison that is possible
  std::string vcd{};        // a file for the waveforms of model and RTL
  std::string rtl{};        // a folder with an edited copy of the RTL, to check in place of fpusim's own
  bool netlist = false;     // check the gates that the RTL is mapped to
  LibrarySpec library{};    // for the netlist
};

struct RunOptions {
  Engine engine = Engine::fast;
  std::vector<std::string> trap{};  // stop at the first of these exceptions: "invalid", "overflow", ... or "all"
  ReportOptions reports{};
  CosimSpec cosim{};

  ProgramStreams streams = ProgramStreams::captured;
  std::string input{};  // the program's standard input, if its streams are captured

  // Set it from another thread or a signal handler to end the run early, with the figures so far.
  const std::atomic<bool>* stop = nullptr;
  // A shell command that repeats this run, for the report of a mismatch to quote.
  std::string command{};

  // These are called on the caller's thread, if they are set.
  std::function<void(std::uint64_t)> on_progress{};    // often, with the instructions timed so far
  std::function<void(std::string_view)> on_warning{};  // as each arises; all are in the result too
  // Slow steps, such as building RTL, and the mismatches of a log from a pipe, which the report then leaves out.
  std::function<void(std::string_view)> on_news{};
};

}  // namespace fpusim

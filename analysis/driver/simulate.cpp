#include "analysis/driver/simulate.hpp"

#include <fmt/format.h>

#include <array>

#include "analysis/driver/design_json.hpp"
#include "analysis/driver/exception_trap.hpp"
#include "analysis/driver/log_assumptions.hpp"
#include "analysis/driver/mismatch_report.hpp"
#include "analysis/driver/what_if.hpp"
#include "analysis/profile/code_report.hpp"
#include "analysis/reports/names.hpp"
#include "host/engines/engines.hpp"
#include "host/parts/lookups.hpp"
#include "pipeline/design/config.hpp"
#include "support/byte_stream.hpp"
#include "support/error.hpp"
#include "support/text.hpp"
#include "testbench/random/random_program.hpp"
#include "traces/formats/commit_log_writer.hpp"
#include "traces/replay/input.hpp"

namespace fpusim::analysis {
namespace {

using Ending = traces::Region::Ending;
using State = isa::Outcome::State;
using Verdict = RunResult::Verdict;

constexpr std::array<std::string_view, 3> engine_names{"fast", "systemc", "cosim"};

std::optional<OutputFile> open_if_named(const std::filesystem::path& path) {
  return path.empty() ? std::nullopt : std::optional<OutputFile>(std::in_place, path);
}

std::unique_ptr<isa::Program> open_source(const RunSetup& options, const WhatIf* what_if) {
  const isa::Architecture& architecture = options.design.architecture;
  const bool is_simple = options.design.host.kind == pipeline::HostKind::simple;
  const testbench::Aim aim = is_simple ? testbench::Aim::fpu : testbench::Aim::fpu_and_host;
  if (options.random) return testbench::random_program(architecture, *options.random, options.program.seed, aim);
  return traces::open_input(options.input, architecture,
                            what_if != nullptr ? what_if->program_options() : options.program);
}

bool is_piped(const std::string& input) {
  std::error_code ignored;
  return !std::filesystem::is_regular_file(input == "-" ? "/dev/stdin" : input, ignored);
}

// Shows each batch, on its way to an engine, to those who need no timing.
class Watched final : public isa::Source {
 public:
  Watched(isa::Source& source, std::function<void(const isa::Batch&)> watch)
      : source_(source), watch_(std::move(watch)) {}

  isa::Batch next(std::uint64_t cycle) override {
    const isa::Batch batch = source_.next(cycle);
    watch_(batch);
    return batch;
  }

 private:
  isa::Source& source_;
  std::function<void(const isa::Batch&)> watch_;
};

class Run {
 public:
  explicit Run(const RunSetup& options) : options_(options) {
    design_.architecture = program_->architecture();
    if (commit_log_ && replay_ != nullptr) throw InputError("--commit-log needs a program: this is a log already");
    if (replay_ != nullptr && tells_mismatches_early_) {
      replay_->on_mismatch(
          [&options](const traces::LogMismatch& found) { options.on_piped_mismatch(found.message + '\n'); });
    }
  }

  void simulate() {
    std::vector<host::Observer*> observers = reports_.observers(design_, program_->symbols());
    std::optional<traces::CommitLogWriter> logged;
    if (commit_log_) logged.emplace(trap_, design_.architecture, *commit_log_);
    Watched source{logged ? static_cast<isa::Source&>(*logged) : trap_, [this](const isa::Batch& batch) {
                     reports_.watch(batch);
                     if (what_if_) what_if_->watch(batch);
                     translated_ += batch.walk.instructions;
                     if (options_.on_progress) options_.on_progress(region_.timed());
                   }};
    isa::Notes notes = what_if_ ? what_if_->prepare(design_) : isa::Notes{};
    // The other engines, a commit log and --trap need every instruction's record.
    if (options_.engine == Engine::fast && !commit_log_ && options_.trapped_flags == 0) {
      region_.translate({(notes |= reports_.notes()) |= host::Lookups::notes_for(design_)});
    }
    try {
      switch (options_.engine) {
        case Engine::fast: host::run_fast(design_, source, observers); break;
        case Engine::systemc: host::run_systemc(design_, source, observers); break;
        case Engine::cosim: compared_ = testbench::cosimulate(design_, source, observers, options_.cosim); break;
      }
    } catch (const host::Mismatch& mismatch) {
      mismatch_ = mismatch;
    }
    if (what_if_) what_if_warning_ = try_changes();
  }

  RunReport finish() {
    RunReport result{verdict(), heading(), facts(), warnings(), translated_};
    if (what_if_) result.json.merge(what_if_->json());
    if (commit_log_) commit_log_->commit();
    // A mismatch may come before any instruction has been timed.
    if (instructions() != 0 || mismatch_) {
      // The page's heading says what the text's does, and what the text closes with.
      reports_.write_files(
          Json(result.json)
              .merge({{"region", Json::array_of(region_notes())}, {"checks", checks()}, {"trouble", trouble()}}));
    }
    if (instructions() != 0) result.text += reports_.text() + (what_if_ ? what_if_->text() : "");
    result.json.merge(reports_.json());
    // What went wrong comes last, where the eye is.
    if (const std::string closing = checks() + trouble(); !closing.empty()) result.text += '\n' + closing;
    return result;
  }

 private:
  std::uint64_t instructions() const { return reports_.totals().instructions(); }
  std::uint64_t mismatches() const { return (mismatch_ ? 1 : 0) + (replay_ ? replay_->findings().mismatches : 0); }
  bool compared_nothing() const { return compared_ && compared_->results + compared_->unchecked == 0; }
  bool checked_nothing() const { return replay_ && replay_->has_values() && replay_->findings().results_checked == 0; }

  // A source runs ahead of an engine, so the program's own end counts only if the run got there.
  State state() const {
    return !mismatch_ && region_.ending() == Ending::program_ended ? program_->outcome().state : State::running;
  }
  bool trapped_exception() const { return !mismatch_ && trap_.taken(); }
  bool program_failed() const {
    return trapped_exception() || state() == State::trapped ||
           (state() == State::exited && program_->outcome().exit_code != 0);
  }

  Verdict verdict() const {
    if (mismatches() != 0 || program_failed()) return Verdict::failed;
    if (region_.ending() == Ending::stopped) return Verdict::stopped;
    return instructions() == 0 || compared_nothing() || checked_nothing() ? Verdict::empty : Verdict::passed;
  }

  // Gives a warning, or nothing.
  std::string try_changes() {
    if (instructions() == 0) return "";
    if (mismatch_ || trapped_exception() || region_.ending() == Ending::stopped) {
      return fmt::format("--what-if has no figures, since the run was {}", ending());
    }
    return what_if_->finish(reports_.totals(), region_, reports_.code().hottest_line());
  }

  std::string name() const {
    if (options_.random) return fmt::format("random instructions, seed {}", options_.program.seed);
    return input_name(options_.input);
  }

  std::string ending() const {
    if (mismatch_) return "stopped at a mismatch";
    if (trapped_exception()) return "stopped by --trap";
    if (region_.ending() == Ending::stopped) return "interrupted";
    if (region_.ending() == Ending::limit_reached) return "stopped at --max-instructions";
    if (state() == State::trapped) return "trapped";
    if (replay_ != nullptr || options_.random) return "ran to the end";
    return fmt::format("exited with status {}", program_->outcome().exit_code);
  }

  std::vector<std::string> assumptions() const {
    return replay_ != nullptr ? log_assumptions(*replay_, design_) : std::vector<std::string>{};
  }

  std::vector<std::string> warnings() const {
    std::vector<std::string> all = program_->warnings();
    for (std::string& warning : reports_.warnings()) all.push_back(std::move(warning));
    if (!what_if_warning_.empty()) all.push_back(what_if_warning_);
    if (options_.design.architecture.xlen == 32 && design_.architecture.xlen != 32) {
      all.emplace_back("host.xlen is 32, but this is an RV64 program, and it ran as one");
    }
    if (options_.program.xlen_is_chosen && replay_ != nullptr &&
        options_.design.architecture.xlen > design_.architecture.xlen) {
      all.emplace_back("host.xlen is 64, but the log is of RV32, and it was replayed as such");
    }
    if (trap_.unwatched() != 0) {
      all.push_back(
          fmt::format("--trap could not watch {}, whose flags are unknown", counted(trap_.unwatched(), "instruction")));
    }
    return all;
  }

  std::vector<std::string> region_notes() const {
    std::vector<std::string> notes;
    if (const std::string& function = options_.region.function; !function.empty()) {
      notes.push_back(fmt::format("Timed {} of {}", counted(region_.calls(), "call"), printable(function)));
    }
    if (options_.region.marked) notes.push_back("Timed " + counted(region_.calls(), "marked region"));
    if (region_.skipped() != 0) notes.push_back("Not timed: " + counted(region_.skipped(), "instruction"));
    return notes;
  }

  std::string heading() const {
    const std::vector<std::string> changes = pipeline::to_settings(design_, options_.base);
    std::string text =
        fmt::format("{}: {}\nEngine {}, on {}{}{} ({})\n", printable(name(), 200), ending(),
                    engine_names[static_cast<int>(options_.engine)], printable(options_.base_name, 200),
                    changes.empty() ? "" : " with ", fmt::join(changes, " "), host_name(design_.host.kind));
    for (const std::string& note : region_notes()) text += note + '\n';
    for (const std::string& assumption : assumptions()) text += fmt::format("{}\n", assumption);
    return text + '\n';
  }

  std::string agreement() const {
    const std::string cycles = with_separators(compared_->cycles);
    const std::string results = counted(compared_->results, "result");
    if (options_.cosim.comparison == testbench::Comparison::results) {
      return fmt::format(
          "The cycles above are the design's: this RTL's own were not compared.\n"
          "RTL and golden results agree: 0 mismatches in {}",
          results);
    }
    const std::string stages = options_.cosim.comparison == testbench::Comparison::stages
                                   ? fmt::format(", {} stage outputs", with_separators(compared_->stage_outputs))
                                   : "";
    return fmt::format("Model, RTL and golden results agree: 0 mismatches in {} cycles{} and {}", cycles, stages,
                       results);
  }

  std::string cluster_note() const {
    if (compared_->top != rtl::Top::cluster) return "";
    if (!options_.cosim.stress) return "The RTL was the bare cluster, which is flushed only with --stress\n";
    return fmt::format("The RTL was the bare cluster; {} discarded {}, which ran again\n",
                       counted(compared_->flushes, "flush", "es"), counted(compared_->flushed, "operation"));
  }

  std::string checks() const {
    std::string text;
    if (replay_ != nullptr) {
      const traces::Findings& findings = replay_->findings();
      if (!tells_mismatches_early_) {
        for (const traces::LogMismatch& mismatch : findings.first_mismatches) text += mismatch.message + "\n\n";
      }
      text += fmt::format("Log against the golden model: {} in {} checked, {} unchecked\n",
                          counted(findings.mismatches, "mismatch", "es"), counted(findings.checked, "FP instruction"),
                          with_separators(findings.unchecked));
    }
    if (compared_ && !compared_nothing()) {
      text += agreement();
      if (compared_->unchecked != 0) text += fmt::format(" ({} more unchecked)", with_separators(compared_->unchecked));
      text += '\n' + cluster_note();
    }
    return text;
  }

  std::string trouble() const {
    if (mismatch_) return mismatch_text(*mismatch_, *program_, options_.command);
    if (trapped_exception()) return fmt::format("fpusim: {}\n{}", trap_.message(*program_), trap_.values(*program_));
    if (state() == State::trapped) return fmt::format("fpusim: the program trapped: {}\n", program_->outcome().message);
    if (program_failed()) return fmt::format("fpusim: the program {}\n", ending());
    if (verdict() != Verdict::empty) return "";
    if (instructions() == 0) return "fpusim: no instruction was timed\n";
    if (compared_nothing()) return "fpusim: nothing was compared: the FPU produced no result in this run\n";
    return fmt::format(
        "fpusim: nothing was checked: {} has values, but shows no FP result together with its operands\n",
        printable(name(), 200));
  }

  Json facts() const {
    Json json{{"program", name()},
              {"engine", engine_names[static_cast<int>(options_.engine)]},
              {"ending", ending()},
              {"exit_code", state() == State::exited ? Json(program_->outcome().exit_code) : Json()},
              {"mismatches", mismatches()},
              {"skipped_instructions", region_.skipped()}};
    if (state() == State::trapped) json.set("trap", program_->outcome().message);
    if (trapped_exception()) json.set("exception", trap_.json(*program_));
    if (mismatch_) json.set("mismatch", mismatch_json(*mismatch_, *program_, options_.command));
    if (compared_) {
      json.set("compared", {{"netlist", options_.cosim.rtl.map != nullptr},
                            {"top", module_of(compared_->top)},
                            {"cycles", compared_->cycles},
                            {"stage_outputs", compared_->stage_outputs},
                            {"results", compared_->results},
                            {"unchecked", compared_->unchecked},
                            {"flushes", compared_->flushes},
                            {"flushed_operations", compared_->flushed}});
    }
    if (replay_ != nullptr) {
      const traces::Findings& findings = replay_->findings();
      Json first = Json::array();
      for (const auto& [line, message] : findings.first_mismatches) first.push({{"line", line}, {"message", message}});
      json.set("log", {{"checked", findings.checked}, {"unchecked", findings.unchecked}, {"first_mismatches", first}});
    }
    return json.merge({{"assumptions", Json::array_of(assumptions())},
                       {"warnings", Json::array_of(warnings())},
                       {"config", options_.design_name},
                       {"settings", Json::array_of(pipeline::to_settings(design_))},
                       {"base", options_.base_name},
                       {"changes", Json::array_of(pipeline::to_settings(design_, options_.base))},
                       {"design", to_json(design_)}});
  }

  const RunSetup& options_;
  Reports reports_{options_.reports};
  std::optional<OutputFile> commit_log_ = open_if_named(options_.reports.commit_log);
  std::unique_ptr<WhatIf> what_if_ = options_.reports.what_if ? std::make_unique<WhatIf>(options_) : nullptr;
  std::unique_ptr<isa::Program> program_ = open_source(options_, what_if_.get());
  traces::Replay* replay_ = traces::as_replay(*program_);
  bool tells_mismatches_early_ = options_.on_piped_mismatch && is_piped(options_.input);
  traces::Region region_{*program_, options_.region};
  ExceptionTrap trap_{region_, options_.trapped_flags};
  pipeline::Design design_ = options_.design;

  std::optional<testbench::CosimCounts> compared_;
  std::optional<host::Mismatch> mismatch_;
  std::string what_if_warning_;
  std::uint64_t translated_ = 0;
};

}  // namespace

RunReport simulate(const RunSetup& setup) {
  Run run(setup);
  run.simulate();
  return run.finish();
}

}  // namespace fpusim::analysis

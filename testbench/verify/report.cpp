// Results as text for a terminal, and as JUnit XML.
#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"
#include "testbench/verify/results.hpp"
#include "testbench/verify/words.hpp"

namespace fpusim::testbench::verify {
namespace {

constexpr std::size_t most_holes_shown = 3;
constexpr std::size_t most_operations_named = 6;

std::string latency_text(const OperationResults& operation) {
  if (operation.min_latency < 0) return "-";
  if (operation.min_latency == operation.max_latency) return std::to_string(operation.min_latency);
  const std::string range = fmt::format("{} to {}", operation.min_latency, operation.max_latency);
  return operation.latency < 0 ? range : fmt::format("{} ({})", operation.latency, range);
}

std::string coverage_text(const CoverageReport& coverage) {
  if (coverage.reachable == 0) return "-";
  return fmt::format("{} of {}", with_separators(coverage.hit), with_separators(coverage.reachable));
}

std::string operation_table(const Results& results) {
  using Row = std::array<std::string, 6>;
  std::vector<Row> rows{{"Operation", "Checked", "Wrong", "Latency", "Cycles each", "Bins hit"}};
  for (const OperationResults& operation : results.operations) {
    rows.push_back({operation.name, with_separators(operation.checked), with_separators(operation.mismatches),
                    latency_text(operation), operation.interval < 0 ? "-" : fmt::format("{:.1f}", operation.interval),
                    coverage_text(operation.coverage)});
  }
  std::array<std::size_t, std::tuple_size_v<Row>> widths{};
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const Row& row : rows) {
    text += fmt::format("{:<{}}", row[0], widths[0]);
    for (std::size_t i = 1; i < row.size(); ++i) text += fmt::format("  {:>{}}", row[i], widths[i]);
    text += "\n";
  }
  return text;
}

template <class Names>
std::string first_of(const Names& names, std::size_t most, std::string_view separator) {
  std::vector<std::string> shown(names.begin(), names.end());
  if (shown.size() <= most) return joined(shown, separator);
  shown.resize(most);
  return fmt::format("{}{}and {} more", joined(shown, separator), separator, with_separators(names.size() - most));
}

std::string operation_notes(const Results& results) {
  std::string text;
  for (const OperationResults& operation : results.operations) {
    if (operation.max_ulp_error < 0) continue;
    text += fmt::format("Largest error of {}: {:.4f} ulp, at {}\n", operation.name, operation.max_ulp_error,
                        operation.max_ulp_error_at);
  }
  for (const OperationResults& operation : results.operations) {
    text += describe_doubts(operation.coverage, operation.name);
  }
  std::size_t incomplete = 0;
  for (const OperationResults& operation : results.operations) {
    if (operation.coverage.holes.empty() || ++incomplete > most_operations_named) continue;
    text +=
        fmt::format("Not hit in {}: {}\n", operation.name, first_of(operation.coverage.holes, most_holes_shown, "; "));
  }
  if (incomplete > most_operations_named) {
    text += fmt::format("Bins are also left in {}; --json names them all\n",
                        counted(incomplete - most_operations_named, "other operation"));
  }
  return text.empty() ? text : "\n" + text;
}

std::string printed_text(const Printed& printed) {
  if (printed.lines.empty()) return "";
  std::string text =
      printed.lines.size() < Printed::most_lines ? "\nThe RTL printed:\n" : "\nThe RTL printed, at first:\n";
  for (const Printed::Line& line : printed.lines) text += "  " + line.text + "\n";
  return text;
}

std::vector<std::string> finding_lines(const Finding& finding) {
  std::string where;
  if (finding.operation.empty() && !finding.operations.empty()) {
    where = ", in " + first_of(finding.operations, most_operations_named, ", ");
  } else if (!finding.modes.empty()) {
    where = ", in " + joined({finding.modes.begin(), finding.modes.end()}, ", ");
  }
  std::vector<std::string> lines{fmt::format("{}{}. {}", counted(finding.count, "time"), where, finding.advice)};
  if (finding.advice.empty()) lines[0].pop_back();
  const Example& example = finding.example;
  for (const std::string& line : example.transcript) lines.push_back("  " + line);
  if (!example.replay.empty()) lines.push_back("Replay:   " + example.replay);
  if (!example.waveform.empty()) lines.push_back("Waveform: " + example.waveform);
  return lines;
}

std::string verdict(const Results& results) {
  std::string text = fmt::format("{}: {} checked in {}", results.top, counted(results.checked(), "operation"),
                                 counted(results.cycles, "cycle"));
  if (results.skipped() != 0) text += fmt::format(", {} flushed or given up", with_separators(results.skipped()));
  if (results.shard_count > 1) text += fmt::format(" (shard {}/{})", *results.shards.begin(), results.shard_count);
  if (results.interrupted) text += ", then interrupted";
  if (results.passed()) return text + "; 0 mismatches\n";
  if (results.findings.empty()) return text + "; FAILED, as nothing was checked\n";
  return fmt::format("{}; FAILED: {} of {}\n", text, counted(results.mismatches(), "mismatch", "es"),
                     counted(results.findings.size(), "kind"));
}

}  // namespace

std::string to_text(const Replay& replay) {
  std::string text = joined(replay.transcript, "\n") + "\n\n";
  for (const Finding& finding : replay.results.findings) text += finding.title() + "\n";
  return text + verdict(replay.results);
}

std::string to_text(const Results& results) {
  std::string text = operation_table(results) + operation_notes(results) + printed_text(results.printed);
  int number = 0;
  for (const Finding& finding : results.findings) {
    text += fmt::format("\n{}. {}\n", ++number, finding.title());
    for (const std::string& line : finding_lines(finding)) text += "   " + line + "\n";
  }
  return text + "\n" + verdict(results);
}

// A test for each operation, one for the control, and in each a failure that lists its findings.
std::string to_junit(const Results& results) {
  std::string cases;
  int failures = 0;
  int skipped = 0;
  const auto add_case = [&](const std::string& name, const std::string& operation, bool ran) {
    std::vector<std::string> kinds;
    std::string details;
    for (const Finding& finding : results.findings) {
      if (finding.operation != operation) continue;
      kinds.push_back(finding.kind);
      details += fmt::format("{}\n{}\n\n", finding.title(), joined(finding_lines(finding), "\n"));
    }
    if (operation.empty() && kinds.empty() && !results.passed() && results.findings.empty()) {
      kinds = {"nothing was checked"};
    }
    cases += fmt::format(R"(    <testcase classname="{}" name="{}">)", escape_markup(results.top), escape_markup(name));
    if (!kinds.empty()) {
      ++failures;
      cases += fmt::format(R"(<failure message="{}">{}</failure>)", escape_markup(joined(kinds, "; ")),
                           escape_markup(details));
    } else if (!ran) {
      ++skipped;
      cases += R"(<skipped message="no result was checked"/>)";
    }
    cases += "</testcase>\n";
  };
  for (const OperationResults& operation : results.operations) {
    add_case(operation.name, operation.name, operation.checked != 0);
  }
  add_case("control", "", true);
  const std::string counts =
      fmt::format(R"(tests="{}" failures="{}" errors="0")", results.operations.size() + 1, failures);
  return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="fpusim verify" {0}>
  <testsuite name="{1}" {0} skipped="{2}">
{3}  </testsuite>
</testsuites>
)",
                     counts, escape_markup(results.top), skipped, cases);
}

}  // namespace fpusim::testbench::verify

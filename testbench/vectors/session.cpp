#include "testbench/vectors/session.hpp"

#include <fmt/core.h>

#include "ieee754/text.hpp"
#include "testbench/vectors/values.hpp"

namespace fpusim::testbench {
namespace {

Json coverage_json(const CoverageReport& report) {
  Json groups = Json::array();
  Json unreachable = Json::object();
  for (const auto& [name, hit, reachable] : report.groups) {
    groups.push({{"name", name}, {"hit", hit}, {"reachable", reachable}});
  }
  for (const auto& [reason, bins] : report.unreachable) unreachable.set(reason, bins);
  return {{"operation", report.operation},         {"hit", report.hit},
          {"reachable", report.reachable},         {"groups", groups},
          {"holes", Json::array_of(report.holes)}, {"unreachable", unreachable}};
}

Json mismatch_json(const VectorMismatch& mismatch) {
  const auto& [file, setting, vector, actual] = mismatch;
  const ieee754::Type& type = setting.operation.result_type();
  Json operands = Json::array();
  for (std::size_t i = 0; i < setting.operation.operand_types().size(); ++i) {
    operands.push(ieee754::hex_digits(vector.operands[i], setting.operation.operand_types()[i].width));
  }
  return {{"file", file},
          {"line", vector.line},
          {"operation", setting.operation.name()},
          {"round", name_of(setting.env.rounding)},
          {"operands", operands},
          {"in_file", to_json(type, vector.expected)},
          {"computed", to_json(type, actual)},
          {"distance", show_distance(type, vector.expected.value, actual.value)}};
}

Json report_coverage(const std::vector<CoverageReport>& reports, const Console& console) {
  Json all = Json::array();
  for (const CoverageReport& report : reports) {
    console.print(describe(report) + describe_groups(report));
    all.push(coverage_json(report));
  }
  return all;
}

}  // namespace

CheckedFiles check_vector_files(const std::vector<std::string>& files, CheckOptions options, VectorEngine& engine,
                                const Console& console) {
  Json shown = Json::array();
  options.show = [&](const VectorMismatch& mismatch) {
    console.print(describe(mismatch, engine.name()) + '\n');
    shown.push(mismatch_json(mismatch));
  };
  Checker checker(options, engine);
  for (const std::string& file : files) checker.check(file);
  const CheckReport report = checker.finish();

  if (report.mismatches > options.max_shown && options.max_shown != 0) {
    console.print(fmt::format("Those are the first {}; --show N gives more.\n", options.max_shown));
  }
  console.print(describe(report));
  Json reasons = Json::object();
  for (const auto& [reason, count] : report.skipped) reasons.set(reason, count);
  Json result{{"engine", engine.name()},         {"checked", report.checked},    {"skipped", report.skipped_count()},
              {"mismatches", report.mismatches}, {"skipped_by_reason", reasons}, {"first_mismatches", shown}};
  if (options.coverage) result.set("coverage", report_coverage(report.coverage, console));
  return {report, result};
}

Json write_vector_file(const std::string& path, const Setting& setting, const GenerateOptions& options,
                       bool with_coverage, const Console& console) {
  OutputFile output(path);
  std::optional<Coverage> coverage;
  if (with_coverage) coverage.emplace(setting.operation, std::vector{setting.env.rounding});
  const std::uint64_t count = generate_vectors(setting, options, output, coverage ? &*coverage : nullptr);
  output.commit();

  Json result{{"operation", setting.operation.name()}, {"count", count}, {"seed", options.seed}};
  if (coverage) result.set("coverage", report_coverage({coverage->report()}, console));
  return result;
}

Json to_json(const ieee754::Type& type, const Answer& answer) {
  return {{"bits", ieee754::hex_digits(answer.value, type.width)},
          {"value", show_value(type, answer.value)},
          {"flags", Json::array_of(flag_names(answer.flags))}};
}

}  // namespace fpusim::testbench

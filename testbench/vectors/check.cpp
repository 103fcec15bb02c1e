#include "testbench/vectors/check.hpp"

#include <fmt/format.h>

#include <exception>

#include "ieee754/text.hpp"
#include "support/text.hpp"
#include "testbench/vectors/fpgen.hpp"
#include "testbench/vectors/testfloat.hpp"
#include "testbench/vectors/values.hpp"

namespace fpusim::testbench {

using ieee754::AnyBits;
using ieee754::Rounding;
using ieee754::Tininess;
using ieee754::Type;

namespace {

// Each setting that differs from this one by one option.
template <class Visit>
void visit_neighbours(const Setting& setting, const Visit& visit) {
  const auto with = [&](auto ieee754::Environment::*member, auto value, const std::string& option) {
    Setting other = setting;
    other.env.*member = value;
    if (setting.env.*member != value) visit(option, other);
  };
  for (std::size_t i = 0; i < profile_names().size(); ++i) {
    with(&ieee754::Environment::profile, static_cast<ieee754::Profile>(i), "--profile " + profile_names()[i]);
  }
  for (int i = 0; i <= static_cast<int>(Rounding::odd); ++i) {
    const auto mode = static_cast<Rounding>(i);
    with(&ieee754::Environment::rounding, mode, fmt::format("--round {}", name_of(mode)));
  }
  with(&ieee754::Environment::tininess, Tininess::before_rounding, "--tininess before");
  with(&ieee754::Environment::tininess, Tininess::after_rounding, "--tininess after");
  with(&ieee754::Environment::flush_to_zero, true, "--ftz");
  visit(setting.exact ? "no --exact" : "--exact",
        Setting{setting.operation, setting.env, !setting.exact, setting.traps});
}

std::string value_line(std::string_view label, const Type& type, const AnyBits& bits) {
  if (type.width <= ieee754::bits_in<isa::Value> && (bits >> type.width) != 0) {
    return fmt::format("  {:<7} 0x{}, a register that holds no {}", label,
                       ieee754::hex_digits(static_cast<isa::Value>(bits), ieee754::bits_in<isa::Value>), name_of(type));
  }
  std::string text = fmt::format("  {:<7} {}  {}", label, show_bits(type, bits), show_value(type, bits));
  if (type.is_floating() && !is_nan(type, bits)) text += " = " + ieee754::to_hexadecimal(type.format, bits);
  const std::optional<ieee754::Class> value_class = class_of(type, bits);
  const bool subnormal =
      value_class == ieee754::Class::negative_subnormal || value_class == ieee754::Class::positive_subnormal;
  return subnormal ? text + " (subnormal)" : text;
}

}  // namespace

std::string describe(const VectorMismatch& mismatch, std::string_view engine) {
  const auto& [file, setting, vector, actual] = mismatch;
  const ieee754::Operation& operation = setting.operation;
  const Type& type = operation.result_type();
  std::string text = fmt::format("{}:{}: {} {}{}\n", file, vector.line, operation.name(), name_of(setting.env.rounding),
                                 setting.traps != 0 ? ", trapping " + flag_list(setting.traps) : "");
  for (std::size_t i = 0; i < operation.operand_types().size(); ++i) {
    text +=
        value_line(std::string(1, static_cast<char>('a' + i)), operation.operand_types()[i], vector.operands[i]) + "\n";
  }
  const bool has_result = vector.says != Vector::Says::nothing;
  text += fmt::format("{}  flags: {}\n",
                      has_result ? value_line("file", type, vector.expected.value) : "  file    no result",
                      flag_list(vector.expected.flags));
  text += fmt::format("{}  flags: {}\n", value_line(engine, type, actual.value), flag_list(actual.flags));

  std::vector<std::string> differences;
  const std::string distance = has_result ? show_distance(type, vector.expected.value, actual.value) : "";
  if (!distance.empty()) differences.push_back(fmt::format("the results are {} apart", distance));
  if (vector.says == Vector::Says::bits && distance.empty() && vector.expected.value != actual.value) {
    differences.emplace_back("the results differ");
  }
  if (const auto changed = static_cast<ieee754::Flags>(vector.expected.flags ^ actual.flags); changed != 0) {
    differences.push_back("the flags differ in " + flag_list(changed));
  }
  return differences.empty() ? text : text + fmt::format("  {}\n", fmt::join(differences, "; "));
}

std::uint64_t CheckReport::skipped_count() const {
  std::uint64_t total = 0;
  for (const auto& [reason, count] : skipped) total += count;
  return total;
}

std::string describe(const CheckReport& report) {
  std::string text = fmt::format("{} checked, {} skipped, {} mismatch{}\n", with_separators(report.checked),
                                 with_separators(report.skipped_count()), with_separators(report.mismatches),
                                 report.mismatches == 1 ? "" : "es");
  for (const auto& [reason, count] : report.skipped) {
    text += fmt::format("  {:>7} skipped: {}\n", with_separators(count), reason);
  }
  if (!report.cures.empty()) {
    text += fmt::format("Every line that mismatched is right with {}.\n", fmt::join(report.cures, ", or with "));
  }
  return text;
}

Checker::Checker(CheckOptions options, VectorEngine& engine) : options_(std::move(options)), engine_(engine) {
  if (!options_.operation) return;
  visit_neighbours(Setting{*options_.operation, options_.env, options_.exact, options_.traps},
                   [this](const std::string& option, const Setting& other) {
                     cures_.push_back({option, other});
                   });
}

void Checker::check(const std::filesystem::path& path) {
  const std::uint64_t before = report_.checked + report_.skipped_count();
  LineReader reader(path);
  if (is_fpgen(reader)) {
    check_fpgen(reader);
  } else {
    check_testfloat(reader);
  }
  if (report_.checked + report_.skipped_count() == before) throw InputError(reader.name() + ": there are no vectors");
}

void Checker::check_testfloat(LineReader& reader) {
  if (!options_.operation) {
    if (reader.peek(1).empty()) return;
    throw InputError(reader.name() + ": TestFloat's lines do not name their operation; give it with --op");
  }
  const Setting setting{*options_.operation, options_.env, options_.exact, options_.traps};
  if (const std::string why_not = engine_.refusal(setting); !why_not.empty()) throw InputError(why_not);
  TestFloatLines lines(setting.operation);
  Coverage* coverage = options_.coverage ? &coverage_for(setting, {setting.env.rounding}) : nullptr;
  const std::size_t batch_size = engine_.batch_size();
  std::vector<Vector> vectors(batch_size);
  std::vector<Answer> answers(batch_size);
  for (std::size_t count = batch_size; count == batch_size;) {
    std::exception_ptr malformed;  // it waits until the lines before it have been judged
    try {
      for (count = 0; count < batch_size && lines.read(reader, vectors[count]);) ++count;
    } catch (const InputError&) {
      malformed = std::current_exception();
    }
    if (count != 0) engine_.answer(setting, {vectors.data(), count}, answers);
    for (std::size_t i = 0; i < count; ++i) {
      if (coverage != nullptr) coverage->sample(vectors[i].operands, setting.env.rounding);
      if (answers[i] != vectors[i].expected) record(reader.name(), setting, vectors[i], answers[i]);
    }
    report_.checked += count;
    if (malformed) std::rethrow_exception(malformed);
  }
}

void Checker::check_fpgen(LineReader& reader) {
  report_.read_fpgen = true;
  cures_.clear();
  FpgenLines lines(reader, options_.env);
  while (const std::optional<FpgenLines::Case> line = lines.next()) {
    if (!line->setting) {
      ++report_.skipped[line->why_not];
    } else if (options_.operation && !are_same(*options_.operation, line->setting->operation)) {
      ++report_.skipped["not " + options_.operation->name()];
    } else {
      check_fpgen_line(reader.name(), *line->setting, line->vector);
    }
  }
}

void Checker::check_fpgen_line(const std::string& file, const Setting& setting, const Vector& vector) {
  const Answer golden = golden_answer(setting, vector.operands);
  // A design has no traps, and detects tininess after rounding where FPgen does before. So it takes only the lines on
  // which neither makes a difference.
  Setting run = setting;
  if (!engine_.refusal(run).empty()) {
    run.traps = ieee754::flag::none;
    const bool traps_matter = golden_answer(run, vector.operands) != golden;
    run.env.tininess = Tininess::after_rounding;
    std::string why_not = engine_.refusal(run);
    if (why_not.empty() && traps_matter) why_not = "the design has no traps";
    if (why_not.empty() && golden_answer(run, vector.operands) != golden) {
      why_not = "the design detects tininess after rounding";
    }
    if (!why_not.empty()) {
      ++report_.skipped[why_not];
      return;
    }
  }
  Answer actual;
  engine_.answer(run, {&vector, 1}, {&actual, 1});
  if (const auto departure = known_departure(setting, vector, golden.flags)) {
    Vector corrected = vector;
    corrected.expected.flags ^= departure->flag;
    if (agrees(setting, corrected, actual)) {
      ++report_.skipped[std::string{departure->description}];
      return;
    }
  }
  ++report_.checked;
  record(file, setting, vector, actual);
  if (!options_.coverage) return;
  coverage_for(setting,
               {Rounding::nearest_even, Rounding::toward_zero, Rounding::down, Rounding::up, Rounding::nearest_away})
      .sample(vector.operands, setting.env.rounding);
}

bool Checker::agrees(const Setting& setting, const Vector& vector, const Answer& actual) const {
  const Type& type = setting.operation.result_type();
  if (actual.flags != vector.expected.flags) return false;
  if (actual.value == vector.expected.value || vector.says == Vector::Says::nothing) return true;
  if (type.width < ieee754::max_width && (actual.value >> type.width) != 0) return false;
  if (is_nan(type, actual.value) && (options_.any_nan || vector.says == Vector::Says::kind_of_nan)) {
    return class_of(type, actual.value) == class_of(type, vector.expected.value);
  }
  const bool is_integer = type.kind == Type::Kind::signed_integer || type.kind == Type::Kind::unsigned_integer;
  return options_.any_nan && is_integer && (actual.flags & ieee754::flag::invalid) != 0;
}

void Checker::record(const std::string& file, const Setting& setting, const Vector& vector, const Answer& actual) {
  if (agrees(setting, vector, actual)) return;
  if (++report_.mismatches <= options_.max_shown && options_.show) options_.show({file, setting, vector, actual});
  // If the golden library sides with the file, the fault is the design's, and no option is the cure.
  if (!cures_.empty() && agrees(setting, vector, golden_answer(setting, vector.operands))) cures_.clear();
  std::erase_if(
      cures_, [&](const Cure& cure) { return !agrees(setting, vector, golden_answer(cure.setting, vector.operands)); });
}

Coverage& Checker::coverage_for(const Setting& setting, const std::vector<Rounding>& modes) {
  return coverage_.try_emplace(setting.operation.name(), setting.operation, modes).first->second;
}

CheckReport Checker::finish() const {
  CheckReport report = report_;
  if (report.checked == 0) throw InputError("no line could be judged: " + std::string{trim(describe(report))});
  for (const Cure& cure : cures_) {
    if (report.mismatches != 0) report.cures.push_back(cure.option);
  }
  for (const auto& [name, coverage] : coverage_) report.coverage.push_back(coverage.report());
  return report;
}

}  // namespace fpusim::testbench

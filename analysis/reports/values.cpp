#include "analysis/reports/values.hpp"

#include <fmt/format.h>

#include <optional>

#include "ieee754/text.hpp"
#include "isa/boxing.hpp"
#include "isa/zfinx.hpp"
#include "support/table.hpp"
#include "testbench/vectors/names.hpp"

namespace fpusim::analysis {
namespace {

using isa::low_bits;
using isa::Value;

std::optional<Value> unboxed(Value value, isa::FpFormat format, int flen) {
  if (isa::box(value, format, flen) != low_bits(value, flen)) return std::nullopt;
  return isa::unbox(value, format, flen);
}

struct Masks {
  Value exponent;
  Value fraction;
};

// The numerical profile tests every operand, and a shift of 128 bits by a variable is slow.
constexpr std::array<Masks, isa::fp_format_count> masks = [] {
  std::array<Masks, isa::fp_format_count> all{};
  for (int format = 0; format < isa::fp_format_count; ++format) {
    const isa::FpFormatInfo& info = isa::fp_formats[format];
    all[format] = {isa::low_ones(info.exponent_width) << (info.precision - 1), isa::low_ones(info.precision - 1)};
  }
  return all;
}();

struct NamedValue {
  std::string role;
  std::string bits;
  std::string number;
};

std::vector<NamedValue> values_of(const isa::Record& record, const isa::Architecture& architecture) {
  const isa::Instruction& instruction = record.instruction;
  if (!isa::goes_to_fpu(instruction.kind) || record.unknown || record.trapped) return {};
  const isa::FpMeaning& meaning = isa::fp_meaning(instruction.op);
  const bool is_unsigned = meaning.integer == isa::IntegerType::u32 || meaning.integer == isa::IntegerType::u64;

  std::vector<NamedValue> values;
  const auto add = [&](const char* role, isa::Register reg, bool holds_fp, Value value, isa::FpFormat format) {
    if (reg == 0) return;
    const bool is_shared = holds_fp && !isa::is_fp(reg);  // with integers, and so has no box
    const int own_width = isa::info(format).width();
    const int width = isa::is_fp(reg) ? architecture.flen() : std::max(architecture.xlen, is_shared ? own_width : 0);
    std::string number = "not NaN-boxed";
    if (!isa::is_fp(reg) && !is_shared) {
      const int spare = 128 - width;
      number = is_unsigned ? fmt::to_string(low_bits(value, meaning.integer == isa::IntegerType::u32 ? 32 : width))
                           : fmt::to_string(static_cast<__int128>(value << spare) >> spare);
    } else if (const auto bits = unboxed(value, format, is_shared ? own_width : width)) {
      number = ieee754::to_shortest({isa::info(format).exponent_width, isa::info(format).precision},
                                    ieee754::AnyBits(*bits));
    }
    values.push_back({role, fmt::format("0x{:0{}x}", low_bits(value, width), width / 4), number});
  };
  add("rs1", instruction.rs1, isa::takes_fp(instruction), record.operands[0], meaning.source_format);
  add("rs2", instruction.rs2, isa::takes_fp(instruction), record.operands[1], meaning.source_format);
  add("rs3", instruction.rs3, isa::takes_fp(instruction), record.operands[2], meaning.source_format);
  add("result", instruction.rd, isa::gives_fp(instruction), record.result, instruction.format);
  return values;
}

}  // namespace

bool is_nan(Value value, isa::FpFormat format, int flen) {
  const auto& [exponent, fraction] = masks[static_cast<int>(format)];
  return (value & exponent) == exponent && (value & fraction) != 0 && unboxed(value, format, flen);
}

bool is_subnormal(Value value, isa::FpFormat format, int flen) {
  const auto& [exponent, fraction] = masks[static_cast<int>(format)];
  return (value & exponent) == 0 && (value & fraction) != 0 && unboxed(value, format, flen);
}

std::string values_text(const isa::Record& record, const isa::Architecture& architecture) {
  Table table("lll");
  const std::vector<NamedValue> values = values_of(record, architecture);
  for (const auto& [role, bits, number] : values) table.add({role, bits, number});
  if (!values.empty() && record.flags != 0) {
    table.add({"flags", fmt::format("{}", fmt::join(testbench::flag_names(record.flags), ", "))});
  }
  return table.text();
}

Json values_json(const isa::Record& record, const isa::Architecture& architecture) {
  Json json = Json::object();
  for (const auto& [role, bits, number] : values_of(record, architecture)) {
    json.set(role, {{"bits", bits}, {"value", number}});
  }
  return json;
}

}  // namespace fpusim::analysis

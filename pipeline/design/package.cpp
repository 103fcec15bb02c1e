// Yosys 0.23 wants a package's own names qualified inside its functions, and has no `return`.
#include "pipeline/design/package.hpp"

#include <fmt/format.h>

#include <functional>
#include <map>

#include "isa/boxing.hpp"
#include "pipeline/design/cuts.hpp"
#include "pipeline/design/hazard.hpp"
#include "pipeline/design/parameters.hpp"
#include "pipeline/design/widths.hpp"

namespace fpusim::pipeline {
namespace {

using Lines = std::vector<std::string>;

constexpr const char* notice = "// Generated from the tables in pipeline/design/ by scripts/generate-rtl.\n";
constexpr const char* keys_argument = "input logic [fpu_pkg::DesignWidth-1:0] keys";
constexpr const char* operations_type = "logic [2**fpu_pkg::OperationWidth-1:0]";
constexpr const char* by_format_type = "logic [fpu_pkg::ByFormatWidth-1:0]";

// With commas between, in lines of a readable length.
std::string listed(const Lines& items, std::string_view indent) {
  constexpr std::size_t longest_line = 116;
  std::string text{indent};
  for (const std::string& item : items) {
    const bool fits = text.size() - (text.rfind('\n') + 1) + item.size() < longest_line;
    if (&item != &items.front()) text += fits ? ", " : fmt::format(",\n{}", indent);
    text += item;
  }
  return text + '\n';
}

Lines lines_for(int count, const std::function<std::string(int)>& line) {
  Lines lines;
  lines.reserve(count);
  for (int i = 0; i < count; ++i) lines.push_back(line(i));
  return lines;
}

std::string constant(std::string_view name, const auto& value, std::string_view type = "int") {
  return fmt::format("  localparam {} {} = {};\n", type, name, value);
}

std::string enumeration(std::string_view name, int width, const Lines& members) {
  const std::string prefix = camel_case(name);
  return constant(prefix + "Count", members.size()) + constant(prefix + "Width", width) +
         fmt::format("  typedef enum logic [{}:0] {{\n{}  }} {}_e;\n\n", width - 1, listed(members, "    "), name);
}

std::string function(std::string_view type, std::string_view name, std::string_view arguments, std::string_view value) {
  return fmt::format("  function automatic {} {}({});\n    {} = {};\n  endfunction\n", type, name, arguments, name,
                     value);
}

// A function that gives values[selector], or 0 where that is empty.
std::string lookup(std::string_view type, std::string_view name, std::string_view arguments, std::string_view selector,
                   const Lines& values) {
  std::string text = fmt::format("  function automatic {} {}({});\n    case ({})\n", type, name, arguments, selector);
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!values[i].empty()) text += fmt::format("      {}: {} = {};\n", i, name, values[i]);
  }
  return text + fmt::format("      default: {} = '0;\n    endcase\n  endfunction\n\n", name);
}

std::string literal_of(OperationSet set) {
  return set.empty() ? "" : fmt::format("{}'h{:x}", 1 << operation_width, set.bits);
}

std::string widths() {
  std::string text;
  for (const auto& [name, width] : {std::pair{"PortWidth", port_width},
                                    {"TagWidth", tag_width},
                                    {"RegisterWidth", register_width},
                                    {"VariantWidth", variant_width},
                                    {"FlagsWidth", flags_width},
                                    {"AddendWaitWidth", addend_wait_width},
                                    {"CyclesWidth", cycles_width}}) {
    text += constant(name, width);
  }
  text += "  // What issue tells a divider, in the variant.\n" + constant("ExitsEarlyBit", exits_early_bit) +
          constant("MayStopBit", may_stop_bit);
  return text + "  // Of the fields above the three operands at the head of a slice.\n" +
         constant("HeaderWidth",
                  "PortWidth + RegisterWidth + RoundingWidth + OperationWidth + VariantWidth + OperandCount") +
         "  // Of a number of cycles for each format, with F32's lowest.\n" +
         constant("ByFormatWidth", "FormatCount * CyclesWidth") + '\n';
}

std::string enums() {
  const auto named = [](std::string_view prefix, std::string_view name) {
    return std::string{prefix} + camel_case(name);
  };
  Lines stalls;
  for (const auto& [hazard, name] : hazard_names) {
    stalls.push_back(fmt::format("{} = {}", named("Stall", name), static_cast<int>(hazard)));
  }
  return "  // The first four are the values of an instruction's fmt field.\n" +
         enumeration("format", format_width,
                     lines_for(isa::fp_format_count, [&](int i) { return named("", isa::fp_formats[i].name); })) +
         enumeration("rounding", rounding_width, {"NearestEven", "TowardZero", "Down", "Up", "NearestAway"}) +
         enumeration("operation", operation_width,
                     lines_for(operation_count, [&](int i) { return named("Op", operation_rows[i].name); })) +
         enumeration("unit", width_to_hold(unit_count - 1),
                     lines_for(unit_count, [&](int i) { return named("Unit", unit_names[i]); })) +
         "  // The kinds of slice.\n" +
         enumeration("path", width_to_hold(path_count - 1),
                     lines_for(path_count, [&](int i) { return named("Path", path_names[i]); })) +
         "  // Why an instruction cannot issue.\n" + enumeration("stall", stall_width, stalls);
}

std::string formats() {
  const auto by_format = [](std::string_view type, const char* name, const char* argument, const auto& value) {
    return lookup(type, name, argument, "format",
                  lines_for(isa::fp_format_count, [&](int i) { return value(static_cast<isa::FpFormat>(i)); }));
  };
  Lines arguments;
  Lines values;
  for (const isa::FpFormatInfo& format : isa::fp_formats) {
    arguments.emplace_back(format.name);
    values.insert(values.begin(), std::string{format.name});
  }
  return by_format("int", "exp_width", "input int format",
                   [](auto format) { return std::to_string(isa::info(format).exponent_width); }) +
         by_format("int", "precision", "input int format",
                   [](auto format) { return std::to_string(isa::info(format).precision); }) +
         "  // Ones above a value of the format.\n" +
         by_format("logic [127:0]", "box", "input logic [fpu_pkg::FormatWidth-1:0] format",
                   [](auto format) { return fmt::format("128'h{:x}", isa::box(0, format, 128)); }) +
         function(by_format_type, "by_format",
                  fmt::format("\n      input logic [fpu_pkg::CyclesWidth-1:0] {}", fmt::join(arguments, ", ")),
                  fmt::format("{{{}}}", fmt::join(values, ", "))) +
         '\n';
}

std::string operations() {
  std::string text = "  // Sets of operations, with a bit for each.\n";
  const auto set = [&](const std::string& name, OperationSet members) {
    text += constant(name, literal_of(members), "logic [2**OperationWidth-1:0]");
  };
  for (int i = 0; i < operand_count; ++i) {
    set(fmt::format("ReadsFp{:c}", 'A' + i), OperationSet::where([i](const auto& row) { return row.fp_operands > i; }));
  }
  set("GivesFp", OperationSet::where([](const auto& row) { return row.gives_fp; }));
  set("HasVariant", OperationSet::where([](const auto& row) { return has_variant(row.operation); }));
  for (int path = 0; path < path_count; ++path) {
    const OperationSet members = OperationSet::on(static_cast<Path>(path));
    if (!members.empty()) set(camel_case(path_names[path]) + "Operations", members);
  }
  const auto of_slice = [](int i) {
    return literal_of(operations_of(static_cast<Unit>(i / path_count), static_cast<Path>(i % path_count)));
  };
  return text + "\n  // Those that a unit can compute, and those of them that go through its slices of one kind.\n" +
         lookup(operations_type, "unit_operations", "input int unit", "unit",
                lines_for(unit_count, [](int i) { return literal_of(unit_rows[i].operations); })) +
         lookup(operations_type, "slice_operations", "input int unit, input int path",
                "unit * fpu_pkg::PathCount + path", lines_for(unit_count * path_count, of_slice));
}

std::string keys() {
  std::string text;
  std::map<std::string, std::string> selections;
  std::size_t low = 0;
  for (const auto& [name, type, values, description] : parameters_of({})) {
    const std::size_t width = cycles_width * values.size();
    const std::string bits = selections[name] = fmt::format("keys[{}+:{}]", low, width);
    if (type == Parameter::Type::number) text += function("int", name, keys_argument, fmt::format("32'({})", bits));
    if (type == Parameter::Type::by_format) text += function(by_format_type, name, keys_argument, bits);
    if (type == Parameter::Type::flag) text += function("bit", name, keys_argument, fmt::format("keys[{}]", low));
    low += width;
  }
  const auto by_unit = [&](std::string_view type, const char* key, const char* form) {
    return lookup(type, fmt::format("unit_{}", key), fmt::format("\n      {}, input int unit", keys_argument), "unit",
                  lines_for(unit_count, [&](int i) {
                    const std::string& bits = selections[fmt::format("{}_{}", unit_names[i], key)];
                    return bits.empty() ? bits : fmt::format(fmt::runtime(form), bits);
                  }));
  };
  return "  // A design is all of its keys in one vector. These functions read it.\n" + constant("DesignWidth", low) +
         "  /* verilator lint_off UNUSEDSIGNAL */\n" + text + '\n' + by_unit("int", "count", "32'({})") +
         by_unit(by_format_type, "latency", "{}") + by_unit(by_format_type, "interval", "{}") +
         function("int", "flen", keys_argument, "fpu_pkg::has_q(keys) ? 128 : (fpu_pkg::has_d(keys) ? 64 : 32)") +
         function("int", "data_width", keys_argument,
                  "fpu_pkg::flen(keys) > fpu_pkg::xlen(keys) ? fpu_pkg::flen(keys) : fpu_pkg::xlen(keys)") +
         "  /* verilator lint_on UNUSEDSIGNAL */\n\n";
}

std::string cuts() {
  std::string text = "  // The registers at each cut of a slice of this latency.\n";
  for (const auto& [name, least_latency, is_last] : cut::all) {
    const std::string count = is_last ? fmt::format("latency - {}", least_latency - 1) : "1";
    text += function("int", fmt::format("cut_{}", name), "input int latency",
                     fmt::format("latency >= {} ? {} : 0", least_latency, count));
  }
  return text + "\n  // A divide's latency is these cycles and the overhead.\n" +
         function("int", "recurrence_cycles", "input int bits, input int bits_per_cycle",
                  fmt::format("(bits + {} + bits_per_cycle - 1) / bits_per_cycle", extra_quotient_bits)) +
         constant("DivideOverhead", divide_overhead);
}

}  // namespace

std::string package_text() {
  return fmt::format(
      R"({}package fpu_pkg;
  /* verilator lint_off UNUSEDPARAM */

  // Tells a test bench what the pins promise. Revision 1 dropped load data that came while the FPU was frozen.
  localparam int PinsRevision = 2;

{}
  /* verilator lint_on UNUSEDPARAM */
endpackage
)",
      notice,
      enums() + constant("OperandCount", operand_count) + widths() + formats() + operations() + keys() + cuts());
}

std::string parameters_text(const Design& design) {
  std::string text = std::string{notice} +
                     "// The parameters of fpu and of fpu_cluster. Latencies are for f32, f64, f16, f128 and bf16.\n\n";
  Lines parts;
  for (const Parameter& parameter : parameters_of(design)) {
    const std::string name = parameter.rtl_name();
    std::string value = fmt::to_string(fmt::join(parameter.values, ", "));
    if (!parameter.description.empty()) text += fmt::format("// {}\n", parameter.description);
    if (parameter.released_name() != name) {
      text += fmt::format(
          "/* verilator lint_off UNUSEDPARAM */\nparameter int {} = {},  // another name for {}\n"
          "/* verilator lint_on UNUSEDPARAM */\n",
          parameter.released_name(), value, name);
      value = parameter.released_name();
    }
    if (parameter.type == Parameter::Type::by_format) {
      text += fmt::format("parameter {} {} = fpu_pkg::by_format({}),\n", by_format_type, name, value);
      parts.insert(parts.begin(), name);
    } else {
      text +=
          fmt::format("parameter {} {} = {},\n", parameter.type == Parameter::Type::flag ? "bit" : "int", name, value);
      parts.insert(parts.begin(), fmt::format("{}'({})", cycles_width, name));
    }
  }
  return text + "\n// All of those in one, which is how the modules inside are told.\n" +
         fmt::format("parameter logic [fpu_pkg::DesignWidth-1:0] Design = {{\n{}}}\n", listed(parts, "  "));
}

}  // namespace fpusim::pipeline

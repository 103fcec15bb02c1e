#include "testbench/verify/cluster_file.hpp"

#include <fmt/core.h>

#include "isa/row.hpp"
#include "pipeline/stages/request.hpp"
#include "rtl_model/fpu/standalone.hpp"
#include "testbench/vectors/instruction.hpp"

namespace fpusim::testbench::verify {
namespace {

constexpr const char* cluster_head = R"(# fpusim verify THIS_FILE checks the cluster beside it.
top = "fpu_cluster"
file_lists = ["{}"]
verilator = ["--assert", "--unroll-count", "256"]
{}nan_boxing = true
sign_extension = true

[ports]
clock = "clk_i"
reset_n = "rst_ni"
flush = "flush_i"
in_valid = "issue_valid_i"
in_ready = "issue_ready_o"
in_tag = "issue_tag_i"
operands = ["issue_a_i", "issue_b_i", "issue_c_i"]
rounding = "issue_rounding_i"
out_valid = "result_valid_o"
out_ready = "result_ready_i"
out_tag = "result_tag_o"
result = "result_value_o"
flags = "result_flags_o"

[tie]
enable_i = 1
issue_mask_i = 1
issue_fixed_time_i = 0
issue_addend_wait_i = 0
issue_addend_tag_i = 0
issue_cancel_i = 0
)";

// RISC-V's other multiply-adds are the golden library's, with some operands negated.
std::string_view negated_operands(isa::FpOperation operation) {
  switch (operation) {
    case isa::FpOperation::multiply_subtract: return "[3]";
    case isa::FpOperation::negated_multiply_subtract: return "[1]";
    case isa::FpOperation::negated_multiply_add: return "[1, 3]";
    default: return "";
  }
}

// The pins are as wide as the wider register file. A value of the other file has their low bits.
std::string narrow_pins(const pipeline::OperationRow& operation, const isa::Architecture& architecture) {
  if (architecture.xlen == architecture.flen()) return "";
  const auto top_bit = [&](bool is_fp) { return (is_fp ? architecture.flen() : architecture.xlen) - 1; };
  std::string operands;
  for (int i = 0; i < std::max(operation.fp_operands, 1); ++i) {
    operands += fmt::format("{}\"issue_{:c}_i[{}:0]\"", i > 0 ? ", " : "", 'a' + i, top_bit(operation.fp_operands > 0));
  }
  return fmt::format("operands = [{}]\nresult = \"result_value_o[{}:0]\"\n", operands, top_bit(operation.gives_fp));
}

std::string operation_entry(const isa::Row& row, const isa::Architecture& architecture) {
  const std::string_view negated = negated_operands(row.fp.operation);
  const std::string name = negated.empty() ? golden_name_of(row) : fmt::format("{}_mulAdd", isa::info(row.format).name);
  if (name.empty()) return "";
  const pipeline::Computation work = pipeline::computation_of(isa::decode(row.match, architecture), 0);
  std::string text = fmt::format("\n[[operation]]\nname = \"{}\"\nop = \"{}\"\n", row.mnemonic(), name);
  text += fmt::format(
      "pins = {{ issue_operation_i = {}, issue_format_i = {}, issue_source_format_i = {}, issue_variant_i = {} }}\n",
      static_cast<int>(work.operation), static_cast<int>(work.format), static_cast<int>(work.source_format),
      work.variant);
  text += narrow_pins(pipeline::row_of(work.operation), architecture);
  if (!negated.empty()) text += fmt::format("negate = {}\n", negated);
  if (work.operation == isa::FpOperation::round_to_integral_exact) text += "exact = true\n";
  if (architecture.flush_subnormals && row.has('m')) text += "flush_to_zero = true\ndenormals_are_zero = true\n";
  return text;
}

}  // namespace

rtl::SourceFile cluster_file(const pipeline::Design& design) {
  const bool has_more_ports = design.issue_ports() > 1 || design.fpu.write_ports > 1;
  const char* narrowed =
      "# verify drives one issue port and one result port, so it builds the cluster with no more.\n"
      "# A divider then has no port of its own, and so cannot stop at a zero remainder.\n"
      "parameters = { IssuePorts = 1, WritePorts = 1, DivExactExit = 0 }\n";
  std::string text = fmt::format(cluster_head, file_list_of(rtl::Top::cluster), has_more_ports ? narrowed : "");
  for (const isa::Row& row : isa::rows()) {
    if (row.is_in(design.architecture)) text += operation_entry(row, design.architecture);
  }
  return {"fpu_cluster.toml", text};
}

}  // namespace fpusim::testbench::verify

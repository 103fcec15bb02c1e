#include "testbench/cosim/cluster_junk.hpp"

#include "isa/csr.hpp"
#include "pipeline/design/widths.hpp"
#include "testbench/random/catalogue.hpp"

namespace fpusim::testbench {

using pipeline::ClusterRequest;

ClusterJunk::ClusterJunk(const pipeline::Design& design, Random& random)
    : architecture_(design.architecture), data_width_(pipeline::data_width(architecture_)), random_(random) {
  const Catalogue catalogue{architecture_};
  for (const isa::Row* row : catalogue.computations) {
    computations_.push_back(pipeline::computation_of(isa::decode(row->match, architecture_), 0));
  }
}

ClusterRequest ClusterJunk::idle() {
  return {.operation = field(pipeline::operation_width),
          .format = field(pipeline::format_width),
          .source_format = field(pipeline::format_width),
          .rounding = field(pipeline::rounding_width),
          .variant = field(pipeline::variant_width),
          .a = random_.bits(data_width_),
          .b = random_.bits(data_width_),
          .c = random_.bits(data_width_),
          .tag = field(pipeline::tag_width),
          .mask = random_.one_in(2),
          .fixed_time = random_.one_in(2),
          .addend_wait = field(pipeline::addend_wait_width),
          .addend_tag = field(pipeline::tag_width),
          .cancel = random_.one_in(2)};
}

ClusterRequest ClusterJunk::operation() {
  const pipeline::Computation& work = random_.pick(computations_);
  const auto operand = [&] {
    if (random_.one_in(8)) return random_.bits(data_width_);
    return isa::box(operands_in(work.source_format, random_).any(), work.source_format, architecture_.flen());
  };
  ClusterRequest request{.valid = true,
                         .operation = static_cast<std::uint8_t>(work.operation),
                         .format = static_cast<std::uint8_t>(work.format),
                         .source_format = static_cast<std::uint8_t>(work.source_format),
                         .rounding = static_cast<std::uint8_t>(random_.below(isa::rounding_mode_count)),
                         .variant = work.variant,
                         .a = operand(),
                         .b = operand(),
                         .c = operand(),
                         .tag = field(pipeline::tag_width),
                         .mask = !random_.one_in(4),
                         .fixed_time = random_.one_in(4)};
  fill_unused(request);
  return request;
}

void ClusterJunk::fill_unused(ClusterRequest& request) {
  const pipeline::Operation operation{request.operation};
  const int fp_operands = pipeline::row_of(operation).fp_operands;
  const bool has_addend = fp_operands == pipeline::operand_count;
  // An operation with no FP operand may take two integers.
  if (fp_operands == 1) request.b = random_.bits(data_width_);
  if (!has_addend || request.addend_wait != 0) request.c = random_.bits(data_width_);
  if (!has_addend || request.addend_wait == 0) request.addend_tag = field(pipeline::tag_width);
  if (!has_addend) request.addend_wait = field(pipeline::addend_wait_width);
  if (!pipeline::has_variant(operation)) request.variant = field(pipeline::variant_width);
}

}  // namespace fpusim::testbench

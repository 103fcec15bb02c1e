#include "pipeline/stages/evaluate.hpp"

#include <utility>

#include "isa/zfinx.hpp"
#include "pipeline/stages/slices.hpp"

namespace fpusim::pipeline {
namespace {

StageOutput describe_output(const StageDescription& stage, const PayloadStorage& payload) {
  StageOutput output{std::string{stage.name}, {}};
  const PackedPayload packed = stage.output.pack(payload);
  for (const Field& field : stage.output.fields()) {
    output.fields.push_back({std::string{field.name}, field.width, to_hex(packed, field)});
  }
  return output;
}

Answer run_slice(const SliceDescription& slice, const Request& request, std::vector<StageOutput>* outputs) {
  std::array<PayloadStorage, 2> storage;
  PayloadStorage* in = &storage[0];
  PayloadStorage* out = &storage[1];
  const auto run = [&](StageDescription::Function function, const StageDescription& shown_as) {
    function(*in, *out, slice.settings);
    std::swap(in, out);
    if (outputs != nullptr && !shown_as.is_first_half) outputs->push_back(describe_output(shown_as, *in));
  };
  slice.start(request, *in);
  for (std::size_t i = 1; i < slice.stages.size(); ++i) {
    const StageDescription& stage = slice.stages[i];
    while (stage.step != nullptr && !stage.done(*in, slice.settings)) run(stage.step, slice.stages[i - 1]);
    run(stage.run, stage);
  }
  return slice.finish(*in);
}

// Callers ask for the same slice millions of times over.
const SliceDescription& slice_for(const Design& design, const Request& request) {
  using Key = std::tuple<Design, Operation, isa::FpFormat>;
  thread_local std::optional<Key> last_key;
  thread_local SliceDescription last;
  if (last_key != std::tie(design, request.operation, request.format)) {
    last_key = Key{design, request.operation, request.format};
    const Unit unit = unit_for(design, request.operation);
    last = describe_slice(design, unit, path_of(unit, request.operation), request.format);
  }
  return last;
}

}  // namespace

std::optional<Outcome> evaluate(const Design& design, std::uint32_t word, const std::array<isa::Value, 3>& operands,
                                std::vector<StageOutput>* outputs) {
  const isa::Instruction instruction = isa::decode(word, isa::with_fp_registers(design.architecture));
  if (instruction.kind < isa::Kind::fp_add || instruction.kind > isa::Kind::fp_misc) return std::nullopt;

  Computation computation = computation_of(instruction, rounding_of(instruction, 0));
  computation.operands = operands;
  const Request request =
      make_request(computation, instruction.rd % isa::first_fp_register, design.architecture.flen());
  const Answer answer = run_slice(slice_for(design, request), request, outputs);
  return Outcome{to_register(answer.value, answer.rd, request.format, design.architecture), answer.flags};
}

}  // namespace fpusim::pipeline

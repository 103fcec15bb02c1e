#include "ieee754/recommended/recommended.hpp"

namespace fpusim::ieee754::recommended {
namespace {

template <auto Augment, AnyBits Augmented::*Part>
constexpr FunctionInfo augmented(std::string_view name) {
  const Evaluator evaluator = [](const Operation& operation, const Operands& operands, const Environment& env, bool) {
    const auto [pair, flags] = Augment(operation.result_type().format, operands[0], operands[1], env);
    return Result<AnyBits>{pair.*Part, flags};
  };
  return {.name = name, .function = Function::augmented, .signature = "f:ff", .evaluator = evaluator};
}

Result<AnyBits> evaluate_payload(const Operation& operation, const Operands& operands, const Environment&, bool) {
  const Format& format = operation.result_type().format;
  if (operation.function() == Function::get_payload) return {get_payload(format, operands[0])};
  return {set_payload(format, operands[0], operation.function() == Function::set_payload_signaling)};
}

constexpr FunctionInfo payload(std::string_view name, Function function) {
  return {.name = name, .function = function, .signature = "f:f", .evaluator = evaluate_payload};
}

constexpr auto table = std::to_array<FunctionInfo>({
    augmented<augmented_add, &Augmented::head>("augmentedAddition"),
    augmented<augmented_add, &Augmented::tail>("augmentedAddition_tail"),
    augmented<augmented_subtract, &Augmented::head>("augmentedSubtraction"),
    augmented<augmented_subtract, &Augmented::tail>("augmentedSubtraction_tail"),
    augmented<augmented_multiply, &Augmented::head>("augmentedMultiplication"),
    augmented<augmented_multiply, &Augmented::tail>("augmentedMultiplication_tail"),
    payload("getPayload", Function::get_payload),
    payload("setPayload", Function::set_payload),
    payload("setPayloadSignaling", Function::set_payload_signaling),
});

}  // namespace

std::span<const FunctionInfo> functions() {
  return table;
}

}  // namespace fpusim::ieee754::recommended

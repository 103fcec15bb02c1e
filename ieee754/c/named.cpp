// The C functions that take an operation or a format by name.
#include "ieee754/c/handle.hpp"
#include "ieee754/decimal/decimal.hpp"
#include "ieee754/text.hpp"

using namespace fpusim::ieee754;
using namespace fpusim::ieee754::c;

namespace {

Result<std::string> write(const Format& format, const AnyBits& bits, bool hexadecimal, int digits, Rounding rounding) {
  if (digits <= 0) return {hexadecimal ? to_hexadecimal(format, bits) : to_shortest(format, bits)};
  return hexadecimal ? to_hexadecimal(format, bits, digits, rounding) : to_decimal(format, bits, digits, rounding);
}

}  // namespace

fpusim_operation* fpusim_operation_new(const char* name) {
  std::optional<Operation> operation = Operation::parse(name, further_functions());
  return operation ? new fpusim_operation{std::move(*operation)} : nullptr;
}

void fpusim_operation_free(fpusim_operation* operation) {
  delete operation;
}

int fpusim_operand_count(const fpusim_operation* operation) {
  return static_cast<int>(operation->operation.operand_types().size());
}

int fpusim_operand_width(const fpusim_operation* operation, int index) {
  return index >= 0 && index < fpusim_operand_count(operation) ? operation->operation.operand_types()[index].width : 0;
}

int fpusim_result_width(const fpusim_operation* operation) {
  return operation->operation.result_type().width;
}

fpusim_bits fpusim_evaluate(const fpusim_operation* operation, const fpusim_bits operands[], bool exact,
                            fpusim_env* env) {
  return deliver<fpusim_bits>(operation->operation.evaluate(operation->read(operands), environment(env), exact), env);
}

bool fpusim_from_text(const char* format, const char* text, fpusim_bits* out, fpusim_env* env) {
  if (const std::optional<decimal::Format> known = decimal::parse_format(format)) {
    const auto result = from_text(*known, text, environment(env));
    if (result) *out = deliver<fpusim_bits>(Result<AnyBits>{result->value, result->flags}, env);
    return result.has_value();
  }
  const std::optional<Format> known = parse_format(format);
  const auto result = known ? from_text(*known, text, environment(env)) : std::nullopt;
  if (result) *out = deliver<fpusim_bits>(*result, env);
  return result.has_value();
}

size_t fpusim_to_text(const char* format, const fpusim_bits* value, bool hexadecimal, int digits, char* text,
                      size_t size, fpusim_env* env) {
  Result<std::string> written;
  if (const std::optional<Format> known = parse_format(format)) {
    written = write(*known, std::bit_cast<AnyBits>(*value), hexadecimal, digits, environment(env).rounding);
  } else if (const auto in_decimal = decimal::parse_format(format); in_decimal && !hexadecimal) {
    const auto bits = static_cast<Uint128>(std::bit_cast<AnyBits>(*value));
    written = digits <= 0 ? Result<std::string>{to_text(*in_decimal, bits)}
                          : to_decimal(*in_decimal, bits, digits, environment(env).rounding);
  }
  env->flags |= written.flags;
  if (size != 0) text[written.value.copy(text, size - 1)] = '\0';
  return written.value.size();
}

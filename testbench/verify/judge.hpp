// Whether one result of one operation is right, given the departures that the unit declares.
#pragma once

#include "testbench/verify/driver.hpp"
#include "testbench/verify/exact.hpp"

namespace fpusim::testbench::verify {

enum class Category : std::uint8_t { zero, subnormal, normal, infinite, quiet_nan, signaling_nan, other };

constexpr bool is_nan(Category category) {
  return category == Category::quiet_nan || category == Category::signaling_nan;
}

// Tells the categories of one type. An integer, a truth value or a class is `other`.
class Classifier {
 public:
  explicit Classifier(const ieee754::Type& type);
  Category operator()(const AnyBits& value) const;

 private:
  std::optional<ieee754::Operation> classify_;
};

class Judge {
 public:
  // Throws InputError if a tolerance is declared where none can be measured.
  Judge(const Description& description, const Wiring& wiring, int operation);

  bool accepts(const Step& step, const Response& response) const;

  // The parts of that.
  bool accepts_value(const Step& step, const Response& response, const ieee754::Result<AnyBits>& expected) const;
  bool accepts_upper_bits(const Response& response) const;
  bool accepts_latency(const Response& response) const;
  Flags wrong_flags(Flags given, Flags expected) const { return (given ^ expected) & judged_flags_; }

  // The operands as the unit should read them, after NaN boxes and negation.
  ieee754::Operands operands_of(const Step& step) const;
  ieee754::Environment environment_of(const Step& step) const;
  // Values are as the result port has them, without its upper bits.
  ieee754::Result<AnyBits> expected(const Step& step, const ieee754::Environment& env) const;
  ieee754::Result<AnyBits> expected(const Step& step) const { return expected(step, environment_of(step)); }
  AnyBits value_of(const Response& response) const { return response.value & value_mask_; }
  AnyBits upper_bits_for(const AnyBits& value) const;  // its NaN box or its sign extension
  // As ExactResult::ulps; NaN too if there is no such measure.
  double ulps(const Step& step, const AnyBits& value) const;

  const Capability& capability() const { return capability_; }
  const OperationWiring& wiring() const { return wiring_; }
  Category category_of_result(const AnyBits& value) const { return result_category_(value); }
  Category category_of_operand(std::size_t index, const AnyBits& value) const {
    return operand_categories_[index](value);
  }

 private:
  const Capability& capability_;
  const OperationWiring& wiring_;
  Classifier result_category_;
  std::vector<Classifier> operand_categories_;
  std::optional<ExactResult> exact_;
  AnyBits value_mask_;
  AnyBits upper_mask_;  // zero if the port's upper bits may be anything
  Flags judged_flags_;
  bool negates_;
  bool checks_upper_bits_ = false;
};

inline AnyBits sign_bit(const ieee754::Type& type) {
  return ieee754::bit<AnyBits>(type.width - 1);
}

}  // namespace fpusim::testbench::verify

// The instruction that does an operation on a design, and how values go in and out of its registers.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "isa/row.hpp"
#include "pipeline/stages/evaluate.hpp"
#include "testbench/vectors/names.hpp"
#include "testbench/vectors/vector.hpp"

namespace fpusim::testbench {

// The golden library's name for what the row computes, such as "f32_to_i32". Empty if it has none.
std::string golden_name_of(const isa::Row& row);

class MappedInstruction {
 public:
  // Nothing, with the reason in `why_not`, if the architecture has no instruction or no mode for the setting.
  static std::optional<MappedInstruction> find(const Setting& setting, const isa::Architecture& architecture,
                                               std::string& why_not);

  std::uint32_t word() const { return word_; }
  std::string assembly() const;

  std::array<isa::Value, 3> registers_for(const ieee754::Operands& operands) const;
  // A register that is wrongly boxed or extended is given whole, under a 1 in bit 128, so that it matches no answer.
  Answer answer_in(const pipeline::Outcome& outcome) const;

 private:
  MappedInstruction(const Setting& setting, const isa::Row& row, const isa::Architecture& architecture);

  isa::Value in_register(const ieee754::Type& type, isa::Value value) const;

  ieee754::Operation operation_;
  isa::Architecture architecture_;
  std::uint32_t word_;
};

}  // namespace fpusim::testbench

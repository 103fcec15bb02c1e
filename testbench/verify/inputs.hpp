// Puts a step's operation on a unit's input pins. When that happens is the driver's business.
#pragma once

#include "testbench/verify/script.hpp"

namespace fpusim::testbench::verify {

class Inputs {
 public:
  Inputs(const Description& description, const Wiring& wiring) : description_(description), wiring_(wiring) {}

  // As at power-on: the ties set, nothing offered, and nothing stalled, flushed or reset.
  void rest();
  void drive(const Step& step);
  void drive_operand(const Step& step, std::size_t index);

 private:
  const Description& description_;
  const Wiring& wiring_;
  int driven_operation_ = Step::no_operation;
};

}  // namespace fpusim::testbench::verify

// What computes the answers to vectors: the golden library, a design's stages, or its RTL.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "pipeline/design/design.hpp"
#include "rtl_model/fpu/fpu_build.hpp"
#include "testbench/vectors/names.hpp"
#include "testbench/vectors/vector.hpp"

namespace fpusim::testbench {

class VectorEngine {
 public:
  virtual ~VectorEngine() = default;

  virtual std::string_view name() const = 0;
  // How many vectors it is best given at once: few enough to stay in the cache.
  virtual std::size_t batch_size() const { return 64; }
  // Why it cannot compute under this setting; empty if it can.
  virtual std::string refusal(const Setting& setting) = 0;
  // An answer for each vector. Throws InputError with any refusal.
  virtual void answer(const Setting& setting, std::span<const Vector> vectors, std::span<Answer> answers) = 0;
};

// `name` is golden, stages, rtl or netlist; `rtl` says what the last two simulate.
std::unique_ptr<VectorEngine> make_vector_engine(std::string_view name, const pipeline::Design& design = {},
                                                 const rtl::RtlChoice& rtl = {});

Answer golden_answer(const Setting& setting, const ieee754::Operands& operands);

}  // namespace fpusim::testbench

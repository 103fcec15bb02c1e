// One design's RTL, built as synthesis reads it and ready to be powered on any number of times.
#pragma once

#include <optional>

#include "rtl_model/fpu/sources.hpp"

namespace fpusim::rtl {

struct RtlChoice {
  // An edited copy of the sources, to take in place of ours.
  std::filesystem::path copy{};
  // If set, makes an AIGER file of the design's gates, which are simulated in place of the sources.
  std::function<std::filesystem::path(const pipeline::Design&, Top)> map{};
  // Receives a line for each slow step.
  std::function<void(std::string_view)> notify{};
};

// A copy from fpusim 0.1.0 has no cluster, and no parameters for the keys that came later.
bool has_cluster(const RtlChoice& choice);
// The design with those keys at their defaults for which the copy has no parameter.
pipeline::Design as_copy_allows(pipeline::Design design, const std::filesystem::path& copy);

class FpuBuild {
 public:
  // The default design's coprocessor is part of the program; anything else comes from the cache. Throws InputError.
  FpuBuild(const pipeline::Design& design, const RtlChoice& choice, Top top = Top::coprocessor);

  // With random state and a random value for each don't-care, which the seed chooses.
  Verilated power_on(std::uint64_t seed) const;
  // As many as can be simulated for the price of one.
  std::vector<Verilated> power_on_together(std::uint64_t seed) const;
  // If a user's copy has code that only a simulator reads, such as assertions: a model that includes that code.
  std::optional<Verilated> power_on_as_simulated(std::uint64_t seed) const;

  bool keeps_loads_in_freezes() const { return keeps_loads_in_freezes_; }

 private:
  std::filesystem::path library_;
  std::filesystem::path simulated_library_;
  std::filesystem::path gates_;
  bool keeps_loads_in_freezes_ = true;
};

}  // namespace fpusim::rtl

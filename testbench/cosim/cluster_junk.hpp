// Requests for a cluster that belong to no instruction, and junk for the fields of a real one that mean nothing.
#pragma once

#include "pipeline/stages/request.hpp"
#include "pipeline/systemc/cluster_pins.hpp"
#include "support/random.hpp"

namespace fpusim::testbench {

class ClusterJunk {
 public:
  ClusterJunk(const pipeline::Design& design, Random& random);

  // Not valid, with anything in its other fields.
  pipeline::ClusterRequest idle();
  // Valid, and one that the design can do. It waits for no addend, and is not cancelled.
  pipeline::ClusterRequest operation();
  void fill_unused(pipeline::ClusterRequest& request);

 private:
  std::uint8_t field(int width) { return static_cast<std::uint8_t>(random_.bits(width)); }

  isa::Architecture architecture_;
  int data_width_;
  Random& random_;
  std::vector<pipeline::Computation> computations_;
};

}  // namespace fpusim::testbench

// The DUT file with which `verify` checks a design's bare execution cluster, as it would anyone's unit.
#pragma once

#include "pipeline/design/design.hpp"
#include "rtl_model/verilator/verilated.hpp"

namespace fpusim::testbench::verify {

// The file goes beside the cluster's sources, and has every operation of the design that the golden library names.
rtl::SourceFile cluster_file(const pipeline::Design& design);

}  // namespace fpusim::testbench::verify

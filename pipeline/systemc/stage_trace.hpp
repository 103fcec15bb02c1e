// Puts every field of every stage's output into a SystemC trace file, as SLICE.STAGE.FIELD. Make it before sc_start().
//
//   StageTrace stages{"stages", fpu.datapath(), file};
#pragma once

#include <deque>

#include "pipeline/systemc/datapath.hpp"

namespace fpusim::pipeline {

class StageTrace : public sc_core::sc_module {
 public:
  SC_HAS_PROCESS(StageTrace);
  StageTrace(const sc_core::sc_module_name& name, const Datapath& datapath, sc_core::sc_trace_file* file);

 private:
  // A link keeps its payloads in a ring, and the kernel traces only what stays in one place.
  struct Copy {
    const Link* link;
    bool valid = false;
    std::deque<sc_dt::sc_lv_base> fields{};  // unknown while it is not valid
  };

  void sample();

  std::deque<Copy> copies_;
};

}  // namespace fpusim::pipeline

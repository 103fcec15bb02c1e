#pragma once

#include "pipeline/design/checks.hpp"
#include "pipeline/design/units.hpp"
#include "support/random.hpp"

namespace fpusim::pipeline::test {

inline PipelinedUnit random_unit(Random& random, int least_count) {
  PipelinedUnit unit{random.between(least_count, random.one_in(4) ? max_unit_count : 2), ByFormat{1}};
  for (int format = 0; format < isa::fp_format_count; ++format) {
    unit.latency.cycles[format] = random.between(1, random.one_in(8) ? max_latency : 7);
    if (random.one_in(4)) unit.interval.cycles[format] = random.between(1, unit.latency.cycles[format]);
  }
  return unit;
}

// Any design that can be built.
inline Design random_design(Random& random) {
  Design design;
  isa::Architecture& has = design.architecture;
  has.xlen = random.pick({32, 64});
  has.d = random.percent(80);
  has.q = has.d && random.one_in(3);
  has.zfh = random.one_in(2);
  has.zfhmin = has.zfh || random.one_in(2);
  has.zfa = random.one_in(2);
  has.zfbfmin = random.one_in(2);
  has.flush_subnormals = random.one_in(5);
  for (const Unit unit : all_units) {
    if (unit != Unit::div) design.*row_of(unit).figures = random_unit(random, stand_ins_for(unit).empty() ? 1 : 0);
  }
  design.div = {random.between(1, max_unit_count), random.between(1, max_bits_per_cycle), random.one_in(2)};
  design.fpu = {random.percent(70), random.between(1, max_write_ports), random.pick({0, 0, 1, 9})};
  design.host = {random.between(1, max_issue_width), random.pick({1, 2, 3, 7, max_host_latency}), random.between(1, 5),
                 random.between(1, 40), random.between(0, 4)};
  if (random.one_in(3)) {
    for (int& cycles : design.div.latency.cycles) cycles = random.pick({0, 40, max_divide_latency});
    for (int& cycles : design.div.sqrt_latency.cycles) cycles = random.pick({0, 33, 70});
    design.div.overlap = random.between(0, 3);
    design.div.early_exit_latency = random.between(4, max_early_exit_latency);
  }
  design.div.exact_exit = design.fpu.write_ports > design.div.count && random.percent(70);
  design.fpu.issue_ports = random.between(0, max_issue_ports);
  if (random.one_in(2)) {
    design.cache = {random.pick({1, 3, 32}), random.between(1, 4), 8 << random.between(0, 4), random.pick({1, 30})};
  }
  if (design.fpu.bypass && design.fpu.subnormal_penalty == 0) {
    design.addend_delay = random.between(0, max_addend_delay);
    design.addend_chain_only = design.addend_delay > 0 && random.one_in(2);
    for (int& cycles : design.fma.latency.cycles) cycles = std::min(cycles + design.addend_delay, max_latency);
  }
  return find_impossibility(design) ? random_design(random) : design;
}

}  // namespace fpusim::pipeline::test

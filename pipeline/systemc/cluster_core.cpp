#include "pipeline/systemc/cluster_core.hpp"

#include <fmt/core.h>

#include "pipeline/design/widths.hpp"

namespace fpusim::pipeline {

ClusterCore::ClusterCore(const Design& design, const Replacements& replacements)
    : design_(design),
      flen_(design.architecture.flen()),
      rules_(design),
      datapath_(design, replacements),
      bookings_(design),
      with_reserved_(design) {}

ClusterCore::Verdict ClusterCore::offer(int port, const Work& work) {
  const Computation& computation = work.computation;
  const Rule& usual = rules_.of(computation.operation, computation.format);
  Timing timing{usual};
  if (usual.depends_on_operands && !work.fixed_time) {
    timing = rules_.actual(computation.operation, computation.format, computation.source_format, computation.operands);
  }
  Verdict verdict{timing.rule, timing.exits_early ? timing.rule.latency : usual.latency, Hazard::none,
                  timing.exits_early};

  const std::uint64_t now = datapath_.now();
  if (timing.held && (port > 0 || held_ != design_.fpu.subnormal_penalty)) {
    verdict.hazard = Hazard::subnormal;
  } else if (view_->unit_free(verdict.rule.unit) > now) {
    verdict.hazard = verdict.rule.unit == Unit::div ? Hazard::divider_busy : Hazard::unit_busy;
  } else if (!view_->has_port(verdict.rule, now)) {
    verdict.hazard = Hazard::write_port;
  }
  if (port == 0) {
    first_port_waits_ = true;
    first_hazard_ = verdict.hazard;
  }
  return verdict;
}

void ClusterCore::start(int port, const Work& work, const Verdict& verdict) {
  const Rule& rule = verdict.rule;
  const std::uint64_t now = datapath_.now();
  const std::uint64_t written = now + rule.latency;
  const int copy = bookings_.free_instance(rule.unit, now);
  Request request = make_request(work.computation, work.tag, flen_);
  request.port = static_cast<std::uint8_t>(bookings_.port_for(rule, now));
  request.variant |= verdict.exits_early << exits_early_bit | (rule.may_stop && !work.fixed_time) << may_stop_bit;
  bookings_.book(rule, now);
  if (!work.mask) masked_off_[written % horizon] |= 1 << request.port;
  if (port == 0) first_port_waits_ = false;

  if (Slice* slice = datapath_.slice(rule.unit, copy, rule.path, request.format)) {
    if (work.addend_wait > 0) {
      request.await_addend(work.addend_tag, work.addend_wait);
      late_addends_.push_back({now, now + work.addend_wait, work.addend_tag, slice});
    }
    slice->start(request, {now, port});
  } else {
    foreign_work_.push_back({datapath_.module(rule.unit, copy), work, now, written, request});
  }
}

void ClusterCore::advance() {
  if (!late_addends_.empty() || !foreign_work_.empty()) forward_addends();
  held_ = first_port_waits_ ? held_ + (first_hazard_ == Hazard::subnormal) : 0;
  masked_off_[datapath_.now() % horizon] = 0;
  datapath_.advance();
  if (!foreign_work_.empty()) finish_foreign_work();
}

void ClusterCore::flush() {
  datapath_.reset();
  bookings_ = UnitBookings{design_};
  held_ = 0;
  masked_off_ = {};
  late_addends_.clear();
  foreign_work_.clear();
}

isa::Value ClusterCore::result_tagged(std::uint8_t tag) const {
  for (int port = 0; port < max_write_ports; ++port) {
    const WriteBack& result = datapath_.results()[port];
    if (result.rd == isa::first_fp_register + tag) return is_masked_off(port) ? 0 : result.value;
  }
  SC_REPORT_ERROR("fpusim", fmt::format("no result with the tag {} came for a late addend", tag).c_str());
  return 0;
}

void ClusterCore::forward_addends() {
  const std::uint64_t now = datapath_.now();
  std::erase_if(late_addends_, [&](const LateAddend& addend) {
    if (addend.written != now) return false;
    const isa::Value value = result_tagged(addend.tag);
    addend.slice->forward_addend(addend.issued, value, is_boxed(value, addend.slice->place().format, flen_));
    return true;
  });
  for (ForeignWork& foreign : foreign_work_) {
    if (foreign.work.addend_wait == 0 || foreign.issued + foreign.work.addend_wait != now) continue;
    foreign.work.computation.operands[2] = result_tagged(foreign.work.addend_tag);
  }
}

void ClusterCore::finish_foreign_work() {
  std::erase_if(foreign_work_, [&](const ForeignWork& foreign) {
    if (foreign.written != datapath_.now()) return false;
    const Request& request = foreign.request;
    const auto [value, flags] = foreign.module->compute(foreign.work.computation);
    datapath_.give_result(
        request.port, {true, request.rd, flags, to_register(value, request.rd, request.format, design_.architecture)});
    return true;
  });
}

}  // namespace fpusim::pipeline

#include "pipeline/systemc/cluster.hpp"

namespace fpusim::pipeline {

Cluster::Cluster(const sc_core::sc_module_name& name, const Design& design, const Replacements& replacements)
    : sc_module(name), pins(design), design_(design), core_(design, replacements) {
  SC_METHOD(clock_edge);
  sensitive << clock.pos();
  dont_initialize();

  SC_METHOD(settle);
  sensitive << core_.datapath().settled() << pins.enable << pins.result_ready;
  // NOLINTNEXTLINE(modernize-loop-convert): in C++20, comparing the iterators of an sc_vector is ambiguous.
  for (std::size_t port = 0; port < pins.issue.size(); ++port) sensitive << pins.issue[port];
}

// The logic between the registers and the pins.
void Cluster::settle() {
  for (int port = 0; port < design_.fpu.write_ports; ++port) drive(pins.result[port], result_at(port));
  drive(pins.busy, core_.is_busy());
  advances_ = pins.enable.read() && (pins.result_ready.read() || !datapath().has_result());

  core_.begin_cycle();
  has_unknown_work_ = false;
  bool cancelled = false;
  for (int port = 0; port < design_.issue_ports(); ++port) {
    const ClusterRequest& request = pins.issue[port].read();
    const std::optional<ClusterCore::Work> work = request.valid ? work_of(request) : std::nullopt;
    has_unknown_work_ |= request.valid && !work;
    taken_[port].reset();
    ClusterReply reply;
    if (work) {
      const ClusterCore::Verdict verdict = core_.offer(port, *work);
      const Rule& usual = core_.rules().of(work->computation.operation, work->computation.format);
      reply = {advances_ && verdict.hazard == Hazard::none, verdict.exits_early, usual.latency,
               static_cast<std::uint8_t>(verdict.hazard)};
      cancelled |= reply.ready && request.cancel;
      if (reply.ready) core_.reserve(verdict);
      if (reply.ready && !cancelled) taken_[port] = {*work, verdict};
    }
    drive(pins.reply[port], reply);
  }
}

ClusterResult Cluster::result_at(int port) const {
  const WriteBack& result = datapath().results()[port];
  if (!result.valid) return {};
  const auto tag = static_cast<std::uint8_t>(result.rd % isa::first_fp_register);
  if (core_.is_masked_off(port)) return {true, tag, isa::is_fp(result.rd)};
  return {true, tag, isa::is_fp(result.rd), true, result.flags, result.value};
}

// Nothing if the design cannot do it.
std::optional<ClusterCore::Work> Cluster::work_of(const ClusterRequest& request) const {
  if (request.operation >= operation_count || std::max(request.format, request.source_format) >= isa::fp_format_count)
    return std::nullopt;
  const auto operation = static_cast<Operation>(request.operation);
  const auto format = static_cast<isa::FpFormat>(request.format);
  const Rule& rule = core_.rules().of(operation, format);
  const bool has_addend = row_of(operation).fp_operands == operand_count && design_.addend_delay > 0;
  if (rule.unit == Unit::none || !has_format(design_.architecture, rule.path, format) ||
      request.tag >> tag_width != 0 || (has_addend && request.addend_wait > design_.addend_delay)) {
    return std::nullopt;
  }
  return {{{operation,
            format,
            static_cast<isa::FpFormat>(request.source_format),
            request.rounding,
            has_variant(operation) ? request.variant : std::uint8_t{0},
            {request.a, request.b, request.c}},
           request.tag,
           request.mask,
           request.fixed_time,
           has_addend ? request.addend_wait : std::uint8_t{0},
           request.addend_tag}};
}

void Cluster::clock_edge() {
  core_.datapath().announce_edge();
  if (!pins.reset_n.read() || pins.flush.read()) return core_.flush();
  if (has_unknown_work_) SC_REPORT_ERROR(name(), "no unit has that operation, format, tag or wait for an addend");
  if (!advances_) return;
  for (int port = 0; port < design_.issue_ports(); ++port) {
    if (const std::optional<Taken>& taken = taken_[port]) core_.start(port, taken->work, taken->verdict);
  }
  core_.advance();
}

}  // namespace fpusim::pipeline

#include "testbench/cosim/cluster_result_check.hpp"

#include <fmt/core.h>

#include "host/engines/cluster_port.hpp"
#include "testbench/cosim/result_check.hpp"

namespace fpusim::testbench {

ClusterResultCheck::ClusterResultCheck(const pipeline::Design& design, isa::Source& source, rtl::RtlCluster& rtl,
                                       Twins<rtl::RtlCluster>& twins, const CosimOptions& options)
    : source_(source),
      rtl_(rtl),
      twins_(twins),
      has_stress_(options.stress),
      random_(options.seed),
      junk_(design, random_),
      dataflow_(design, "RTL") {
  rtl_.reset_n.set(1);
}

isa::Batch ClusterResultCheck::next(std::uint64_t cycle) try {
  const isa::Batch batch = source_.next(cycle);
  if (batch.state != nullptr || batch.records.empty()) {
    drain();
    dataflow_.finish();
  }
  if (batch.state != nullptr) dataflow_.load_state(*batch.state);
  for (const isa::Record& record : batch.records) play(record, number_++);
  return batch;
} catch (const rtl::RtlStopped& stop) {
  host::Mismatch mismatch{"result", "assertions", {"golden", "none"}, {"RTL", stop.what()}};
  mismatch.cycle = counts_.cycles;
  throw mismatch;
} catch (host::Mismatch& mismatch) {
  mismatch.cycle = counts_.cycles;
  throw;
}

CosimCounts ClusterResultCheck::counts() const {
  CosimCounts counts = counts_;
  counts.results = dataflow_.counts().checked;
  counts.unchecked = dataflow_.counts().unchecked;
  return counts;
}

// Each FP instruction takes a cycle at least, so that few wait behind one result.
void ClusterResultCheck::play(const isa::Record& record, std::uint64_t number) {
  const isa::Kind kind = record.instruction.kind;
  dataflow_.enter(record, number);
  if (!isa::goes_to_fpu(kind)) return;
  dataflow_.commit_before(number + 1);
  if (host::is_computed(kind)) {
    waiting_.push_back(number);
  } else if (kind == isa::Kind::fp_store) {
    dataflow_.read(number, UINT64_MAX);
  } else if (kind == isa::Kind::fp_csr) {
    drain();
    dataflow_.read(number, counts_.cycles);
  }
  do {
    cycle();
  } while (!waiting_.empty());
}

void ClusterResultCheck::drain() {
  while (!waiting_.empty() || !taken_.empty()) cycle();
}

// Nothing if no operation can be offered yet. Tags go round, so that a result that survives a flush is not awaited.
std::optional<pipeline::ClusterRequest> ClusterResultCheck::next_request() {
  if (waiting_.empty() || std::ranges::count(taken_, next_tag_, &Taken::tag) != 0) return std::nullopt;
  for (int index = 0; index < pipeline::operand_count; ++index) {
    if (!dataflow_.operand(waiting_.front(), index).readable) return std::nullopt;
  }
  pipeline::ClusterRequest request = dataflow_.request(waiting_.front());
  request.tag = next_tag_;
  if (has_stress_) junk_.fill_unused(request);
  return request;
}

void ClusterResultCheck::cycle() {
  const bool enables = !has_stress_ || random_.percent(90);
  const bool accepts = !has_stress_ || random_.percent(85);
  const bool flushes = has_stress_ && may_flush_ && random_.one_in(60);
  const std::optional<pipeline::ClusterRequest> request = next_request();
  for (int port = 0; port < rtl_.issue.count(); ++port) {
    rtl_.issue.write(port, has_stress_ ? junk_.idle() : pipeline::ClusterRequest{});
  }
  if (request) rtl_.issue.write(port_, *request);
  rtl_.enable.set(enables);
  rtl_.result_ready.set(accepts);
  rtl_.flush.set(flushes);
  rtl_.settle();

  if (!taken_.empty() && rtl_.busy.get() == 0) fail("busy", "1", "0");
  const bool has_result = enables && accepts && !flushes && take_results();
  const bool is_taken = request && rtl_.reply.read(port_).ready;
  if (is_taken) {
    taken_.push_back({waiting_.front(), counts_.cycles, next_tag_});
    waiting_.pop_front();
    next_tag_ = static_cast<std::uint8_t>((next_tag_ + 1) % (1 << pipeline::tag_width));
  }
  // Only port 0 serves the subnormal penalty, so an operation that is refused moves there.
  if (request) port_ = is_taken ? random_.between(0, rtl_.issue.count() - 1) : 0;
  if (flushes) discard_all();

  if (is_taken || has_result || (waiting_.empty() && taken_.empty())) last_progress_ = counts_.cycles;
  if (counts_.cycles - last_progress_ > longest_wait) {
    fail("progress", "an issue or a result", fmt::format("none in {} cycles", longest_wait));
  }
  twins_.follow(rtl_);
  rtl_.clock_edge();
  ++counts_.cycles;
}

// Gives whether there was one.
bool ClusterResultCheck::take_results() {
  bool has_result = false;
  for (int port = 0; port < rtl_.result.count(); ++port) {
    const pipeline::ClusterResult result = rtl_.result.read(port);
    if (!result.valid) continue;
    const auto owed = std::ranges::find(taken_, result.tag, &Taken::tag);
    if (owed == taken_.end()) {
      throw host::Mismatch{"result", "tag", {"golden", "a tag that is in flight"}, {"RTL", std::to_string(result.tag)}};
    }
    dataflow_.check(owed->number, result);
    dataflow_.deliver(owed->number, result, owed->cycle, counts_.cycles);
    taken_.erase(owed);
    has_result = may_flush_ = true;
  }
  return has_result;
}

void ClusterResultCheck::discard_all() {
  ++counts_.flushes;
  counts_.flushed += taken_.size();
  for (; !taken_.empty(); taken_.pop_back()) waiting_.push_front(taken_.back().number);
  may_flush_ = false;
}

// Blames the oldest operation that has no result.
void ClusterResultCheck::fail(const char* field, std::string golden, std::string got) const {
  throw blame({"result", field, {"golden", std::move(golden)}, {"RTL", std::move(got)}},
              &dataflow_.instruction(taken_.empty() ? waiting_.front() : taken_.front().number));
}

}  // namespace fpusim::testbench

// Holds a coprocessor's RTL to the golden records alone, whatever its timing. It stands between a source and an engine,
// and plays each batch on the RTL first: in slot 0, as fast as the RTL will take it.
#pragma once

#include <deque>

#include "host/events/mismatch.hpp"
#include "testbench/cosim/cosim.hpp"
#include "testbench/cosim/stress.hpp"
#include "testbench/cosim/twins.hpp"

namespace fpusim::testbench {

// RTL that neither takes an instruction nor gives a result in so many cycles has hung.
inline constexpr std::uint64_t longest_wait = 10'000;

class ResultCheck : public isa::Source {
 public:
  ResultCheck(const isa::Architecture& architecture, isa::Source& source, rtl::RtlFpu& rtl, Twins<rtl::RtlFpu>& twins,
              const std::optional<Stress>& stress);

  // Throws host::Mismatch.
  isa::Batch next(std::uint64_t cycle) override;

  const CosimCounts& counts() const { return counts_; }

 private:
  using Entry = host::NumberedRecord;

  void load_state(const isa::FpState& state);
  void issue(const Entry& entry, const pipeline::IssueRequest& request);
  void drain();
  pipeline::IssueReply cycle(const Entry* waiting);
  void take_results();
  bool is_checked(const Entry& entry);
  static void expect(const char* field, isa::Value golden, isa::Value got, const Entry* entry);
  [[noreturn]] static void fail(const char* field, std::string golden, std::string got, const Entry* entry);

  isa::Architecture architecture_;
  isa::Source& source_;
  rtl::RtlFpu& rtl_;
  Twins<rtl::RtlFpu>& twins_;
  std::optional<Stress> stress_;
  Random random_;

  // What the RTL owes, oldest first. Writes to one register keep their order, so rd identifies a result.
  std::deque<Entry> results_;
  std::deque<Entry> stores_;
  std::optional<pipeline::LoadData> load_;  // for the next cycle
  LateLoads late_loads_;
  std::uint64_t number_ = 0;
  std::uint64_t last_progress_ = 0;
  CosimCounts counts_;
};

}  // namespace fpusim::testbench

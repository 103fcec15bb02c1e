// Holds a cluster's RTL to the golden records alone, whatever its timing. It stands between a source and an engine, and
// plays each batch on the RTL first: in program order, each operation once the RTL's own results for it have come.
// No addend is late, since that would need the cycle of a result to be known.
#pragma once

#include "host/engines/dataflow.hpp"
#include "testbench/cosim/cluster_junk.hpp"
#include "testbench/cosim/cosim.hpp"
#include "testbench/cosim/twins.hpp"

namespace fpusim::testbench {

class ClusterResultCheck : public isa::Source {
 public:
  ClusterResultCheck(const pipeline::Design& design, isa::Source& source, rtl::RtlCluster& rtl,
                     Twins<rtl::RtlCluster>& twins, const CosimOptions& options);

  // Throws host::Mismatch.
  isa::Batch next(std::uint64_t cycle) override;

  CosimCounts counts() const;

 private:
  struct Taken {
    std::uint64_t number;
    std::uint64_t cycle;
    std::uint8_t tag;
  };

  void play(const isa::Record& record, std::uint64_t number);
  void drain();
  void cycle();
  std::optional<pipeline::ClusterRequest> next_request();
  bool take_results();
  void discard_all();
  [[noreturn]] void fail(const char* field, std::string golden, std::string got) const;

  isa::Source& source_;
  rtl::RtlCluster& rtl_;
  Twins<rtl::RtlCluster>& twins_;
  bool has_stress_;
  Random random_;
  ClusterJunk junk_;
  host::Dataflow dataflow_;

  std::deque<std::uint64_t> waiting_;  // to be offered, oldest first
  std::vector<Taken> taken_;           // oldest first; their tags differ
  int port_ = 0;
  std::uint8_t next_tag_ = 0;
  bool may_flush_ = false;  // only once for each result, or a slow operation might never end
  std::uint64_t number_ = 0;
  std::uint64_t last_progress_ = 0;
  CosimCounts counts_{.top = rtl::Top::cluster};
};

}  // namespace fpusim::testbench

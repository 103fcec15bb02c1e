#include "host/engines/timer.hpp"

#include "host/engines/booked_cluster.hpp"
#include "host/in_order/in_order_host.hpp"
#include "host/out_of_order/out_of_order_host.hpp"
#include "host/simple/one_pass.hpp"

namespace fpusim::host {
namespace {

class HostOnRules final : public Timer {
 public:
  HostOnRules(const Design& design, Details details) : cluster_(design), host_(make_host(design, details, cluster_)) {}

  Events time(const isa::Batch& batch) override { return host_->time(batch); }
  std::uint64_t cycle_count() const override { return host_->cycle_count(); }
  std::uint64_t cycles() const override { return host_->cycles(); }
  Resumable* resumable() override { return host_->resumable(); }

 private:
  BookedCluster cluster_;
  std::unique_ptr<Timer> host_;
};

}  // namespace

std::unique_ptr<Timer> make_host(const Design& given, Details details, ClusterPort& cluster) {
  Design design = given;
  // With one file of registers, no value crosses from one to another.
  if (design.architecture.zfinx) {
    design.host.to_integer_delay = design.host.from_integer_delay = 0;
    design.out_of_order.split_conversions = false;
  }
  if (design.host.kind == pipeline::HostKind::out_of_order) {
    return std::make_unique<OutOfOrderHost>(design, details, cluster);
  }
  return std::make_unique<InOrderHost>(design, details, cluster);
}

std::unique_ptr<Timer> make_fast_timer(const Design& design, Details details) {
  if (design.host.kind == pipeline::HostKind::simple) return std::make_unique<OnePass>(design, details);
  return std::make_unique<HostOnRules>(design, details);
}

std::uint64_t run_timer(Timer& timer, isa::Source& source, Observers observers) {
  for (;;) {
    const isa::Batch batch = source.next(timer.cycle_count());
    const Events events = timer.time(batch);
    for (Observer* observer : observers) observer->observe(events);
    if (batch.records.empty()) return timer.cycles();
  }
}

}  // namespace fpusim::host

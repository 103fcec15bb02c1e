#include "testbench/cosim/cosim.hpp"

#include "host/engines/timer.hpp"
#include "testbench/cosim/benches.hpp"

namespace fpusim::testbench {
namespace {

// Times each batch on the fast engine, for the observers, on its way to another engine.
class TimedSource final : public isa::Source {
 public:
  TimedSource(const pipeline::Design& design, isa::Source& source, host::Observers observers)
      : timer_(host::make_fast_timer(design, needs_of(observers))), source_(source), observers_(observers) {}

  isa::Batch next(std::uint64_t /*cycle*/) override {
    const isa::Batch batch = source_.next(timer_->cycle_count());
    const host::Events events = timer_->time(batch);
    for (host::Observer* observer : observers_) observer->observe(events);
    return batch;
  }

 private:
  std::unique_ptr<host::Timer> timer_;
  isa::Source& source_;
  host::Observers observers_;
};

void tell(const CosimOptions& options, std::string_view news) {
  if (options.rtl.notify) options.rtl.notify(news);
}

// Only the simple host can drive such a copy. The events are still those of the design's own host.
CosimCounts cosimulate_released_copy(const pipeline::Design& design, isa::Source& source, host::Observers observers,
                                     const CosimOptions& options) {
  tell(options,
       "This copy is from fpusim 0.1.0, and has no cluster for this host to drive: its coprocessor is checked on the "
       "simple host instead, without any keys that it lacks");
  pipeline::Design simple = rtl::as_copy_allows(design, options.rtl.copy);
  simple.host.kind = pipeline::HostKind::simple;
  simple.host.issue_width = design.slots();
  TimedSource timed{design, source, observers};
  return cosimulate_coprocessor(simple, timed, {}, options);
}

}  // namespace

CosimCounts cosimulate(const pipeline::Design& design, isa::Source& source, host::Observers observers,
                       const CosimOptions& options) {
  if (design.host.kind == pipeline::HostKind::simple) return cosimulate_coprocessor(design, source, observers, options);
  if (!rtl::has_cluster(options.rtl)) return cosimulate_released_copy(design, source, observers, options);

  if (options.late_loads_from == 0) {
    tell(options, "This host keeps its own registers, so no load reaches the RTL: --late-loads does only as --stress");
  }
  if (!options.rtl.copy.empty() && rtl::top_of_copy(options.rtl.copy) == rtl::Top::coprocessor) {
    tell(options, "This host drives only the copy's fpu_cluster: to check the rest, add --set host.kind=simple");
  }
  return cosimulate_cluster(design, source, observers, options);
}

}  // namespace fpusim::testbench

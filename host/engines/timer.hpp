// What times batches of records: a host, with the FPU that it drives.
#pragma once

#include <memory>

#include "host/events/events.hpp"

namespace fpusim::host {

class Timer {
 public:
  virtual ~Timer() = default;

  // The events last until the next call. They may lag behind the batches, but are complete after a batch with
  // cycle_read_follows and after the empty batch that ends a run.
  virtual Events time(const isa::Batch& batch) = 0;

  // What a read of the cycle count gives, if it comes next. It holds only when the events are complete.
  virtual std::uint64_t cycle_count() const = 0;
  // The length of the run, once the empty batch has been timed.
  virtual std::uint64_t cycles() const = 0;
};

class ClusterPort;

// The design's host, which must not be the simple one, on a cluster that outlives it.
std::unique_ptr<Timer> make_host(const Design& design, Details details, ClusterPort& cluster);

// The design's host on the FPU's timing rules.
std::unique_ptr<Timer> make_fast_timer(const Design& design, Details details = {});

// Runs the source to its end, and gives the cycles taken.
std::uint64_t run_timer(Timer& timer, isa::Source& source, Observers observers);

}  // namespace fpusim::host

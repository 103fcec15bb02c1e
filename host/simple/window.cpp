#include "host/simple/window.hpp"

namespace fpusim::host {

void Window::read(std::uint64_t cycle_count) {
  if (head() > 0) flush();
  const isa::Batch batch = source_.next(cycle_count);
  if (batch.state != nullptr) {
    state_ = *batch.state;
    state_at_ = records_.size();
  }
  records_.insert(records_.end(), batch.records.begin(), batch.records.end());
  cycle_read_follows_ = batch.cycle_read_follows;
  ended_ = batch.records.empty();
}

void Window::flush() {
  const std::size_t count = head();
  if (frozen_ > 0) log_.add(count, std::exchange(frozen_, 0), Cause::back_pressure);
  Events events{{records_.data(), count}, issues_, log_.stalls(), {}, &counters_};
  if (stage_timer_) events.times = stage_timer_->times_of(events);
  flushing_ = true;
  for (Observer* observer : observers_) observer->observe(events);
  flushing_ = false;
  records_.erase(records_.begin(), records_.begin() + static_cast<std::ptrdiff_t>(count));
  issues_.clear();
  log_.clear();
  flushed_ += count;
}

void Window::flush_cut_short() {
  log_.drop_from(head());
  if (!flushing_) flush();
}

}  // namespace fpusim::host

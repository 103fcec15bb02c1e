#include "host/out_of_order/stretch_graph.hpp"

namespace fpusim::host {

StretchGraph::Node& StretchGraph::node_of(std::string state, std::uint64_t dispatched) {
  state.shrink_to_fit();
  const auto [entry, is_new] = nodes_.try_emplace(std::move(state));
  if (is_new) {
    entry->second = {entry->first.data(), dispatched};
    bytes_ += sizeof *entry + entry->first.size();
  }
  return entry->second;
}

std::vector<Exchange> StretchGraph::way_to(Place place) const {
  std::vector<Exchange> way;
  append_way(place, way);
  way.push_back(exchanges_[place]);
  return way;
}

// The exchanges before the one at `end`.
void StretchGraph::append_way(Place end, std::vector<Exchange>& way) const {
  const Stretch& stretch = std::ranges::upper_bound(stretches_, end, {}, &Stretch::first)[-1];
  if (stretch.fork != nowhere) append_way(stretch.fork, way);
  way.insert(way.end(), &exchanges_[stretch.first], &exchanges_[end]);
}

void StretchGraph::add(Node& from, Stretch stretch, std::span<const Exchange> own) {
  stretch.first = static_cast<Place>(exchanges_.size());
  if (stretch.fork == nowhere) {
    from.first = stretch.first;
  } else {
    exchanges_[stretch.fork].alternative = static_cast<std::int32_t>(stretch.first - stretch.fork);
  }
  exchanges_.insert(exchanges_.end(), own.data(), own.data() + own.size());
  exchanges_.push_back({.answer = answer_bits(stretches_.size())});
  bytes_ += sizeof stretch + own.size_bytes() + stretch.events.bytes();
  stretches_.push_back(std::move(stretch));
}

void StretchGraph::clear() {
  nodes_.clear();
  stretches_.clear();
  exchanges_.clear();
  bytes_ = 0;
}

}  // namespace fpusim::host

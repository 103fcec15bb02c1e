// The keys of the host, and what holds between them.
#pragma once

#include "pipeline/design/checks.hpp"
#include "pipeline/design/keys.hpp"

namespace fpusim::pipeline {

inline constexpr std::array<std::string_view, 3> host_kind_names{"simple", "in_order", "out_of_order"};
inline constexpr std::array<std::string_view, 6> predictor_names{"none",   "static",  "bimodal",
                                                                 "gshare", "bi_mode", "perfect"};

constexpr std::string_view name_of(HostKind kind) {
  return host_kind_names[static_cast<std::size_t>(kind)];
}

void add_host_keys(std::vector<Key>& keys, Design& design);
void add_out_of_order_keys(const KeyAdder& add, OutOfOrder& core);
std::optional<Impossibility> find_impossible_host(const Design& design);
std::optional<Impossibility> find_impossible_out_of_order(const Design& design);
// Why a key of the host makes no difference to this design. Empty if it does make one.
std::string why_host_ignores(const Design& design, std::string_view key);
std::string why_host_ignores(const Design& design, const Key& row);

}  // namespace fpusim::pipeline

// Finds the loop in which a bare-metal program waits to be shut down, so that it is not timed.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "isa/record.hpp"

namespace fpusim::isa {

// If the records end in whole turns of a loop that nothing can leave, how many records come before its idle turns.
// The loop does nothing at all; or, if `may_store`, it also computes and stores, as one does that writes tohost over
// and over. A first turn is then not idle up to its last store.
std::optional<std::size_t> start_of_spin(std::span<const Record> records, bool may_store);

// If the last step closes a loop among these that may turn out to be such a spin, where it starts. Only records show a
// spin, so that loop is not to be translated.
std::optional<std::size_t> start_of_possible_spin(std::span<const LegStep> steps);

}  // namespace fpusim::isa

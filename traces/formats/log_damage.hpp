// Tells a line that was cut off, which ends a log, from one that is wrong, which must not pass.
#pragma once

#include <string_view>

namespace fpusim::traces {

// Whether a damaged line is the start of a sound one, with at most a shell's message after it.
bool is_cut_short(std::string_view text);

// Whether a number in the text has an x or a z, as a Verilog simulator prints bits that are unknown or undriven.
bool has_unknown_bits(std::string_view text);

// Whether the text starts as a commit line does, with a privilege, a pc and a word, if unknown bits count as digits.
bool is_shaped_like_commit(std::string_view text);

}  // namespace fpusim::traces

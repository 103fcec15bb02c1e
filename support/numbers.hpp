// Whole numbers as people type them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace fpusim {

// 1000, 1_000, 1,000, 1e3, 1.5e3 or 0x3e8. Nothing unless all of the text is such a number, and it fits.
std::optional<std::uint64_t> parse_whole_number(std::string text);

}  // namespace fpusim

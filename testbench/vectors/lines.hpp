// What TestFloat's lines and FPgen's have in common.
#pragma once

#include <string>
#include <string_view>

#include "support/line_reader.hpp"

namespace fpusim::testbench {

// Up to the first # or //.
std::string_view without_comment(std::string_view line);

// Blank, or only a comment.
bool is_remark(std::string_view line);

// As LineReader::fail, and says so if the line may be incomplete.
[[noreturn]] void fail_as_malformed(const LineReader& reader, const std::string& cause);

}  // namespace fpusim::testbench

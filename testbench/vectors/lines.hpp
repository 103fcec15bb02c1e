// What TestFloat's lines and FPgen's have in common.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "support/line_reader.hpp"

namespace fpusim::testbench {

// Up to the first # or //.
std::string_view without_comment(std::string_view line);

// Blank, or only a comment.
bool is_remark(std::string_view line);

// What the lines so far have shown of a file of hexadecimal fields.
struct FileLayout {
  bool in_comment = false;  // between /* and */
  bool has_vectors = false;
};

// A line's fields, between blanks, commas or semicolons and without quotes. None if the line has only comments, a
// spreadsheet's heading, or the address that $readmemh allows.
std::vector<std::string> fields_in(std::string_view line, FileLayout& layout);

// As LineReader::fail, and says so if the line may be incomplete.
[[noreturn]] void fail_as_malformed(const LineReader& reader, const std::string& cause);

}  // namespace fpusim::testbench

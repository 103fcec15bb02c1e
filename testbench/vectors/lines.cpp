#include "testbench/vectors/lines.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace fpusim::testbench {

std::string_view without_comment(std::string_view line) {
  return line.substr(0, std::min(line.find('#'), line.find("//")));
}

bool is_remark(std::string_view line) {
  return trim(without_comment(line)).empty();
}

void fail_as_malformed(const LineReader& reader, const std::string& cause) {
  reader.fail(cause + (reader.cut_off() ? "; the input ends here, and may have been cut short" : ""));
}

}  // namespace fpusim::testbench

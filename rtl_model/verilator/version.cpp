#include "rtl_model/verilator/version.hpp"

#include <fmt/core.h>

#include "support/error.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace fpusim::rtl {

const std::string& verilator_banner() {
  static const std::string banner = [] {
    const ProcessResult result =
        run_process({"verilator", "--version"}, {.capture = Capture::apart, .package = "verilator"});
    if (!result.succeeded()) throw InputError(fmt::format("verilator {}:\n{}", result.ending(), result.errors));
    return std::string{trim(result.output)};
  }();
  return banner;
}

int supported_version(std::string_view banner) {
  constexpr int oldest = 5006;
  constexpr int next_generation = 6000;
  constexpr const char* advice = "fpusim needs 5.006 or a later 5.x first on the PATH";

  const std::vector<std::string_view> words = split(banner, " .\n");
  const bool is_banner = words.size() >= 3 && words[0] == "Verilator" && words[2].size() == 3;
  const auto version = is_banner ? parse_decimal<int>(fmt::format("{}{}", words[1], words[2])) : std::nullopt;
  if (!version) {
    throw InputError(fmt::format("verilator --version says '{}', which is no version; {}", printable(banner), advice));
  }
  if (*version < oldest || *version >= next_generation) {
    throw InputError(fmt::format("Verilator {}.{} is not supported; {}", words[1], words[2], advice));
  }
  return *version;
}

}  // namespace fpusim::rtl

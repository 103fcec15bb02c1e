#include "isa/system/linux/settings.hpp"

#include <fmt/core.h>

#include <cctype>
#include <charconv>
#include <cmath>

#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim::isa {

void set_variable(std::vector<std::string>& environment, const std::string& variable) {
  const std::size_t equals = variable.find('=');
  if (equals == 0 || equals == std::string::npos || variable.find('\0') != std::string::npos) {
    throw InputError(fmt::format("--env takes NAME=VALUE, not '{}'", printable(variable)));
  }
  const std::string_view name(variable.data(), equals + 1);
  std::erase_if(environment, [&](const std::string& earlier) { return earlier.starts_with(name); });
  environment.push_back(variable);
}

std::uint64_t parse_frequency(std::string_view text) {
  std::string plain;
  for (const unsigned char c : text) {
    if (c != ' ' && c != '_') plain += static_cast<char>(std::tolower(c));
  }
  double hertz = 0;
  std::string_view unit = std::from_chars(plain.data(), plain.data() + plain.size(), hertz).ptr;
  // A bare 800 is more likely to mean megahertz than hertz, so it is refused.
  const bool lacks_unit = unit.empty() && hertz < 1e6;
  if (unit.ends_with("hz")) unit.remove_suffix(2);
  hertz *= unit.empty() ? 1 : unit == "k" ? 1e3 : unit == "m" ? 1e6 : unit == "g" ? 1e9 : 0;
  if (lacks_unit || !(hertz >= 1e3 && hertz <= 1e12)) {  // NOLINT(readability-simplify-boolean-expr): it may be a NaN
    throw InputError(fmt::format("--frequency takes a rate from 1kHz to 1000GHz, such as 1.5GHz or 800MHz, not '{}'",
                                 printable(text)));
  }
  return std::llround(hertz);
}

}  // namespace fpusim::isa

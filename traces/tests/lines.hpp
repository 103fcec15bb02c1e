// Short logs, written out.
#pragma once

#include <doctest/doctest.h>
#include <fmt/core.h>

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace fpusim::traces {

using Lines = std::vector<std::string>;
using Numbers = std::vector<std::uint64_t>;

inline std::string replaced(std::string text, std::string_view from, std::string_view to) {
  REQUIRE(text.find(from) != std::string::npos);
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}

// Commit lines at consecutive addresses from Spike's reset vector, or from another start.
inline std::string commits(const Lines& tails, std::uint64_t pc = 0x1000) {
  std::string log;
  for (const std::string& tail : tails) {
    log += fmt::format("core   0: 3 {:#018x} {}\n", std::exchange(pc, pc + 4), tail);
  }
  return log;
}

inline const std::string load_one = "(0x00053087) f1  0x3ff0000000000000 mem 0x0000000000002000";
inline const std::string load_three = "(0x00853107) f2  0x4008000000000000 mem 0x0000000000002008";
inline const std::string divide =
    "(0x1a20f1d3) c1_fflags 0x0000000000000001 f3  0x3fd5555555555555";  // f3 = f1 / f2, by frm
inline const std::string divide_up = divide.substr(0, divide.size() - 1) + "6";
inline const std::string read_flags = "(0x001022f3) x5  0x0000000000000001";
inline const std::string third = commits({load_one, load_three, divide, read_flags});

}  // namespace fpusim::traces

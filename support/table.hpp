// Text in columns, for a terminal.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace fpusim {

class Table {
 public:
  // A letter for each column: l or r, for its alignment.
  explicit Table(std::string_view alignments) : alignments_(alignments) {}

  void add(std::vector<std::string> cells) { rows_.push_back(std::move(cells)); }
  // Each line is indented by two spaces.
  std::string text() const;

 private:
  std::string alignments_;
  std::vector<std::vector<std::string>> rows_;
};

// "12.5%". Only nothing is "0.0%".
std::string percent(std::uint64_t part, std::uint64_t whole);

// Up to 20 characters of solid bar.
std::string bar(std::uint64_t part, std::uint64_t whole);

}  // namespace fpusim

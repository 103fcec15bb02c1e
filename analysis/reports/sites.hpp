// Counts kept for each instruction of a program, as opposed to each of its executions.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

#include "isa/instruction.hpp"
#include "isa/symbols.hpp"
#include "support/json.hpp"

namespace fpusim::analysis {

struct Site {
  std::uint64_t pc = 0;
  isa::Instruction instruction;

  // The word too, since code can be rewritten.
  bool operator==(const Site& other) const { return pc == other.pc && instruction.word == other.instruction.word; }

  std::string text() const { return isa::disassemble(instruction, pc); }
  std::string place(const isa::Symbols& symbols) const;  // "main+0x1c", or else the address
  Json json(const isa::Symbols& symbols) const;
};

// A name or a place, made safe and short enough for a table. A long one loses its middle, and so keeps its offset.
std::string short_name(std::string_view name);

template <class Counts>
class SiteTable {
 public:
  // More than large programs execute. A random stream has no end of addresses, and memory must have one.
  static constexpr std::size_t capacity = std::size_t{1} << 17;

  struct Row {
    Site site;
    Counts counts{};
    Row* next = nullptr;  // the row asked for after this one last time, which saves most look-ups
  };

  Counts& operator[](const Site& site) {
    if (last_ != nullptr && last_->next != nullptr && last_->next->site == site) return (last_ = last_->next)->counts;
    auto found = rows_.find(site);
    if (found == rows_.end()) {
      if (rows_.size() == capacity) return overflow_;
      found = rows_.emplace(site, Row{site}).first;
    }
    if (last_ != nullptr) last_->next = &found->second;
    return (last_ = &found->second)->counts;
  }

  // The rows whose weight is not 0: heaviest first, then by address.
  std::vector<const Row*> ranked(auto weight) const {
    std::vector<const Row*> rows;
    for (const auto& [site, row] : rows_) {
      if (weight(row.counts) != 0) rows.push_back(&row);
    }
    std::ranges::sort(rows, {}, [&](const Row* row) {
      return std::tuple(~std::uint64_t{weight(row->counts)}, row->site.pc, row->site.instruction.word);
    });
    return rows;
  }

  // Of all the sites that came once the table was full.
  const Counts& overflow() const { return overflow_; }

 private:
  struct Hash {
    std::size_t operator()(const Site& site) const { return site.pc ^ (std::uint64_t{site.instruction.word} << 32); }
  };

  std::unordered_map<Site, Row, Hash> rows_;
  Row* last_ = nullptr;
  Counts overflow_{};
};

}  // namespace fpusim::analysis

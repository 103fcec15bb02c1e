// Typed access to a TOML file, where each refusal names the file, the line and the key.
#pragma once

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>

#include "support/error.hpp"
#include "support/text.hpp"
#include "testbench/verify/words.hpp"

namespace fpusim::testbench::verify {

// A value in the file, which knows its own place.
class Entry {
 public:
  Entry(const toml::node& node, std::string key, const std::string& file)
      : node_(&node), key_(std::move(key)), file_(&file) {}

  const toml::node& node() const { return *node_; }
  std::string line() const { return fmt::format("{}:{}", *file_, node_->source().begin.line); }
  std::string place() const { return key_.empty() ? *file_ : fmt::format("{}: {}", line(), key_); }
  [[noreturn]] void fail(std::string_view cause) const { throw InputError(fmt::format("{}: {}", place(), cause)); }

  std::string text() const {
    auto text = node_->value_exact<std::string>();
    if (!text || text->empty()) fail("expected text in quotes");
    return *text;
  }

  bool flag() const {
    const auto flag = node_->value_exact<bool>();
    if (!flag) fail("expected true or false");
    return *flag;
  }

  int number(int low, int high) const {
    const auto number = node_->value_exact<std::int64_t>();
    if (!number || *number < low || *number > high) {
      fail(fmt::format("expected a whole number from {} to {}", low, with_separators(high)));
    }
    return static_cast<int>(*number);
  }

  // The position of the text among `names`.
  int choice(const std::vector<std::string_view>& names) const {
    const auto found = std::ranges::find(names, text());
    if (found == names.end()) {
      fail(fmt::format("'{}' is not one of {}", printable(text()), joined({names.begin(), names.end()}, ", ")));
    }
    return static_cast<int>(found - names.begin());
  }

  // A list's elements, or a lone value as a list of one.
  std::vector<Entry> elements() const {
    if (!node_->is_array()) return {*this};
    std::vector<Entry> values;
    for (const toml::node& element : *node_->as_array()) values.emplace_back(element, key_, *file_);
    return values;
  }

  std::vector<std::pair<std::string, Entry>> members() const {
    if (!node_->is_table()) fail("expected a table, such as { name = value }");
    std::vector<std::pair<std::string, Entry>> members;
    for (const auto& [key, child] : *node_->as_table()) {
      const std::string name(key.str());
      members.emplace_back(name, Entry(child, (key_.empty() ? "" : key_ + ".") + printable(name), *file_));
    }
    return members;
  }

 private:
  const toml::node* node_;
  std::string key_;
  const std::string* file_;
};

// A table whose keys are known: any that nobody asks for is an error.
class Section {
 public:
  explicit Section(const Entry& table) : table_(table), members_(table.members()) {}

  const Entry* find(std::string_view key) {
    known_.push_back(key);
    const auto member = std::ranges::find(members_, key, &std::pair<std::string, Entry>::first);
    return member == members_.end() ? nullptr : &member->second;
  }

  std::vector<Entry> list(std::string_view key) {
    const Entry* value = find(key);
    return value != nullptr ? value->elements() : std::vector<Entry>{};
  }

  void read(std::string_view key, bool& target) {
    if (const Entry* value = find(key)) target = value->flag();
  }

  void read(std::string_view key, int& target, int low, int high) {
    if (const Entry* value = find(key)) target = value->number(low, high);
  }

  void finish() const {
    for (const auto& [key, value] : members_) {
      if (std::ranges::count(known_, key) != 0) continue;
      const std::string hint = did_you_mean(key, known_);
      value.fail("unknown key" +
                 (hint.empty() ? "; here can be " + joined({known_.begin(), known_.end()}, ", ") : hint));
    }
  }

 private:
  Entry table_;
  std::vector<std::pair<std::string, Entry>> members_;
  std::vector<std::string_view> known_;
};

}  // namespace fpusim::testbench::verify

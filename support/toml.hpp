// TOML files, and typed access to them where each refusal names the file, the line and the key.
//
//   const toml::table table = parse_toml(read_text(file, largest_toml), file);
//   Section root(Entry(table, "", file));
//   root.read("timeout", timeout, 1, 1000);  // "a.toml:3: timeout: expected a whole number from 1 to 1,000"
//   root.finish();
#pragma once

#include <toml++/toml.h>

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace fpusim {

// In bytes. A printed design takes 3 KB, and a unit with 200 operations 30 KB.
inline constexpr std::size_t largest_toml = std::size_t{64} << 10;

// Throws InputError, "file:line: cause", as everything here does.
toml::table parse_toml(std::string_view text, const std::string& file);

// An integer, or a number such as 1e3 that is one and fits.
std::optional<std::int64_t> whole_number(const toml::node& node);

// A value in the file, which knows its own place. The table and the file's name must outlast it.
class Entry {
 public:
  Entry(const toml::node& node, std::string key, const std::string& file)
      : node_(&node), key_(std::move(key)), file_(&file) {}

  const toml::node& node() const { return *node_; }
  std::string line() const;   // "a.toml:3"
  std::string place() const;  // "a.toml:3: timing.timeout"
  [[noreturn]] void fail(std::string_view cause) const;

  std::string text() const;  // never empty
  bool flag() const;
  int number(int low, int high) const;
  std::uint64_t count(int least) const;  // may be written 1e6
  // The position of the text among `names`.
  int choice(const std::vector<std::string_view>& names) const;

  // A list's elements, or a lone value as a list of one.
  std::vector<Entry> elements() const;
  std::vector<std::pair<std::string, Entry>> members() const;

 private:
  const toml::node* node_;
  std::string key_;
  const std::string* file_;
};

// A table whose keys are known: any that nobody has asked for by `finish` is an error.
class Section {
 public:
  explicit Section(const Entry& table) : members_(table.members()) {}

  const Entry* find(std::string_view key);
  std::vector<Entry> list(std::string_view key);
  void read(std::string_view key, bool& target);
  void read(std::string_view key, int& target, int low, int high);
  void finish() const;

 private:
  std::vector<std::pair<std::string, Entry>> members_;
  std::vector<std::string_view> known_;
};

}  // namespace fpusim

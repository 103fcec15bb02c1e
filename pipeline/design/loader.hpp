// Builds a design from presets, files and settings, and remembers where each value came from.
#pragma once

#include <filesystem>
#include <map>
#include <optional>

#include "pipeline/design/config.hpp"
#include "pipeline/design/keys.hpp"
#include "support/toml.hpp"

namespace fpusim::pipeline {

class Loader {
 public:
  struct Origin {
    enum Kind : std::uint8_t { preset, file, command_line };

    std::string name;
    Kind kind = preset;
  };

  struct Assignment {
    std::string key;
    std::optional<isa::FpFormat> format;
    std::string place;
    bool deliberate;  // as opposed to a preset's own value, or a line left as `fpusim config` printed it
    Origin::Kind origin;

    std::string warning(std::string_view lack) const;
  };

  // The text of each file by its path, for loaders to share: a pipe can be read only once.
  using Files = std::map<std::filesystem::path, std::string>;

  // With `as_released`, the name of a corrected preset stands for that preset as it was released.
  Loader(Files& files, bool as_released) : files_(files), as_released_(as_released) {}
  Loader(const Loader&) = delete;
  Loader& operator=(const Loader&) = delete;

  // Call it once. Throws InputError or ImpossibleDesign.
  void build(const std::string& name_or_file, const std::vector<Setting>& settings);

  // Both hold what was read even if build() threw.
  const Configuration& result() const { return result_; }
  const std::vector<Assignment>& assignments() const { return assignments_; }

  // "no effect: add.count is 0", or empty if the assignment has its effect.
  std::string lack_of_effect(const Assignment& assignment) const;

 private:
  // `place` starts any message about the name itself; a relative file is looked for in `folder`.
  void load(const std::string& name, const std::filesystem::path& folder, const std::string& place);
  void set(const Setting& setting);
  void check();
  std::string place_of(const toml::node& node) const;
  void read(const std::string& name, const std::string& identity, std::string_view text,
            const std::optional<std::filesystem::path>& folder, const std::string& place);
  std::optional<std::string> take_string(toml::table& table, std::string_view key) const;
  void assign(const std::string& name, const toml::node& node);
  // Whether the name is a section's, or a key's that may be a table by format.
  bool is_group(const std::string& name) const;
  void assign_value(const std::string& name, const toml::node& node);
  std::pair<const Key*, std::optional<isa::FpFormat>> find(const std::string& name) const;

  Files& files_;
  bool as_released_;
  Configuration result_;
  const std::vector<Key> keys_ = keys_of(result_.design);
  Origin origin_;
  std::vector<std::string> chain_;
  std::vector<Assignment> assignments_;
};

}  // namespace fpusim::pipeline

#include "analysis/synthesis/cells.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>
#include <cstdlib>
#include <deque>
#include <map>
#include <set>

#include "analysis/synthesis/driver_cell.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim::analysis {
namespace {

constexpr const char* osu_liberty = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";
constexpr std::size_t largest_liberty = std::size_t{1} << 31;
constexpr std::size_t most_liberty_files = 64;

bool is_name_letter(unsigned char letter) {
  return std::isalnum(letter) != 0 || letter == '_';
}

std::string without(std::string_view text, std::string_view letters) {
  return fmt::to_string(fmt::join(split(text, letters), ""));
}

// Several libraries as one.
class Merger {
 public:
  explicit Merger(const std::vector<std::string>& dont_use) : dont_use_(dont_use) {}

  void add(const std::filesystem::path& path) {
    File& file = files_.emplace_back(File{path.string(), read_text(path, largest_liberty), {}});
    file.library = parse_liberty(file.text, file.name);
    if (!file.library["cell"].is_group) {
      throw InputError(fmt::format("{} is no Liberty file: it has no library of cells", file.name));
    }
    check_units(file);
    part_templates(file);
    for (const LibertyStatement& statement : file.library.inside) {
      if (statement.keyword == "cell") {
        add_cell(statement, file);
      } else if (shared_.emplace(identity_of(statement), &statement).second) {
        preamble_ += fmt::format("{}{}\n", statement.text, statement.is_group ? "" : ";");
      }
    }
  }

  std::string liberty() && {
    if (files_.size() == 1 && dont_use_.empty()) return std::move(files_.front().text);
    std::string text = "library (cells) {\n" + preamble_;
    for (const LibertyStatement* cell : cells_) text.append(cell->text) += '\n';
    return text + "}\n";
  }

  const std::vector<const LibertyStatement*>& cells() const { return cells_; }
  std::vector<const LibertyStatement*> templates() const {
    std::vector<const LibertyStatement*> found;
    for (const auto& [identity, statement] : shared_) {
      if (statement->keyword == "lu_table_template") found.push_back(statement);
    }
    return found;
  }
  bool has_matched(const std::string& pattern) const { return matched_.contains(pattern); }

 private:
  struct File {
    std::string name;
    std::string text;
    LibertyStatement library;
  };

  // A later file adds definitions, but the first file's settings stand.
  static std::string identity_of(const LibertyStatement& statement) {
    const bool is_definition =
        statement.is_group || statement.keyword == "define" || statement.keyword == "voltage_map";
    const std::string_view value = statement.value;
    const std::string_view name = statement.keyword == "voltage_map" ? value.substr(0, value.find(',')) : value;
    return fmt::format("{} {}", statement.keyword, is_definition ? without(name, "\" ") : "");
  }

  void check_units(const File& file) const {
    const auto unit_in = [](const File& one, const char* unit) {
      std::string text = without(one.library[unit].value, "\" ");
      std::ranges::transform(text, text.begin(), [](unsigned char letter) { return std::tolower(letter); });
      char* rest = nullptr;
      const double number = std::strtod(text.c_str(), &rest);
      return text.empty() ? "none" : fmt::format("{}{}", number, without(rest, ","));
    };
    for (const char* unit : {"time_unit", "capacitive_load_unit"}) {
      if (unit_in(file, unit) == unit_in(files_.front(), unit)) continue;
      throw InputError(fmt::format("{}: its {} is {}, but that of {} is {}; the files must agree", file.name, unit,
                                   printable(unit_in(file, unit)), files_.front().name,
                                   printable(unit_in(files_.front(), unit))));
    }
  }

  // Files often give one name to tables of different shapes. This file's then get names of their own.
  void part_templates(File& file) const {
    std::set<std::string_view> clashing;
    for (const LibertyStatement& group : file.library.inside) {
      const auto earlier = shared_.find(identity_of(group));
      if (!group.keyword.ends_with("_template") || earlier == shared_.end()) continue;
      if (earlier->second->text != group.text) clashing.insert(group.value);
    }
    if (clashing.empty()) return;
    std::string text;
    std::size_t copied = 0;
    const auto rename = [&](const LibertyStatement& group, const auto& again) -> void {
      if (group.is_group && clashing.contains(group.value)) {
        const auto end = static_cast<std::size_t>(group.value.end() - file.text.data());
        text.append(file.text, copied, end - copied) += fmt::format("_file{}", files_.size());
        copied = end;
      }
      for (const LibertyStatement& inner : group.inside) again(inner, again);
    };
    rename(file.library, rename);
    file.text = text.append(file.text, copied);
    file.library = parse_liberty(file.text, file.name);
  }

  void add_cell(const LibertyStatement& cell, const File& file) {
    const std::string name{cell.value};
    bool is_used = true;
    for (const std::string& pattern : dont_use_) {
      if (fnmatch(pattern.c_str(), name.c_str(), 0) != 0) continue;
      matched_.insert(pattern);
      is_used = false;
    }
    if (!is_used) return;
    if (const auto [owner, is_new] = owners_.emplace(name, &file); !is_new && owner->second != &file) {
      throw InputError(fmt::format("the cell {} is in both {} and {}; give the files of one corner, once each",
                                   printable(name), owner->second->name, file.name));
    }
    cells_.push_back(&cell);
  }

  const std::vector<std::string>& dont_use_;
  std::deque<File> files_;
  std::map<std::string, const LibertyStatement*> shared_;
  std::string preamble_;
  std::vector<const LibertyStatement*> cells_;
  std::map<std::string, const File*> owners_;
  std::set<std::string> matched_;
};

std::string choose_driver(const Merger& merger, const Library& library) {
  const std::string files = library.files.front().string() + (library.files.size() > 1 ? ", with the others," : "");
  const char* left = library.dont_use.empty() ? "" : " that may be used";
  std::vector<const LibertyStatement*> cells = merger.cells();
  // The name goes into the tools' scripts.
  std::erase_if(cells, [](const LibertyStatement* cell) { return !std::ranges::all_of(cell->value, is_name_letter); });
  if (!library.driver.empty()) {
    if (std::ranges::count(cells, library.driver, &LibertyStatement::value) != 0) return library.driver;
    throw InputError(fmt::format("{} has no cell '{}'{}", files, printable(library.driver), left));
  }
  const LibertyStatement* best = best_driver(cells, merger.templates());
  if (best == nullptr) throw InputError(fmt::format("{} has no buffer or inverter{}", files, left));
  return std::string{best->value};
}

}  // namespace

Cells read_cells(Library library) {
  if (library.files.empty()) {
    if (!std::filesystem::exists(osu_liberty)) {
      throw InputError("install the package qflow-tech-osu018, or give --liberty FILE");
    }
    library.files = {osu_liberty};
  }
  if (library.files.size() > most_liberty_files) {
    throw InputError(fmt::format("at most {} Liberty files can be given", most_liberty_files));
  }
  Merger merger{library.dont_use};
  for (const std::filesystem::path& file : library.files) merger.add(file);
  library.driver = choose_driver(merger, library);
  std::vector<std::string> warnings;
  for (const std::string& pattern : library.dont_use) {
    if (!merger.has_matched(pattern))
      warnings.push_back(fmt::format("--dont-use {} matches no cell", printable(pattern)));
  }
  return {library, std::move(merger).liberty(), warnings};
}

}  // namespace fpusim::analysis

#include "analysis/profile/source_text.hpp"

#include <algorithm>
#include <filesystem>

#include "isa/system/source_kind.hpp"
#include "support/error.hpp"
#include "support/file_guard.hpp"
#include "support/text.hpp"

namespace fpusim::analysis {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t largest_source = std::size_t{2} << 20;
constexpr std::size_t most_source_bytes = std::size_t{16} << 20;
constexpr std::size_t longest_source_line = 200;
constexpr std::size_t tab_width = 8;

bool is_named_as_source(const fs::path& path) {
  const auto others = {".h", ".hh", ".hpp", ".hxx", ".h++", ".inc", ".inl", ".ipp", ".tcc", ".tpp", ".rs", ".zig"};
  // The headers of C++'s own library have no extension.
  if (!path.has_extension()) return path.string().find("/include/c++/") != std::string::npos;
  return isa::is_source_file(path) || std::ranges::any_of(others, [&](auto end) { return has_extension(path, end); });
}

std::vector<std::string> shown_lines(std::string_view text) {
  std::vector<std::string> lines;
  std::string line;
  for (const char letter : text) {
    if (letter == '\n') {
      lines.push_back(printable(std::exchange(line, {}), longest_source_line));
    } else if (letter == '\t') {
      line.append(tab_width - line.size() % tab_width, ' ');
    } else {
      line += letter;
    }
  }
  return lines;
}

}  // namespace

const std::vector<std::string>& SourceText::lines_of(const std::string& file) {
  const auto [entry, is_new] = files_.try_emplace(file);
  std::vector<std::string>& lines = entry->second;
  if (!is_new || bytes_ >= most_source_bytes) return lines;
  std::error_code error;
  // A link is judged by where it leads.
  const fs::path path = fs::canonical(file, error);
  if (error || !is_named_as_source(path) || !fs::is_regular_file(path, error)) return lines;
  if (fs::file_size(path, error) > largest_source) return lines;
  // Outside the `try`, since a report that would overwrite the file must be refused.
  note_input(path);
  try {
    const std::string text = read_text(path, largest_source);
    bytes_ += text.size();
    if (text.find('\0') == std::string::npos) lines = shown_lines(text);
  } catch (const InputError&) {
    lines.clear();
  }
  return lines;
}

}  // namespace fpusim::analysis

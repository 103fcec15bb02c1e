#include "isa/system/tool_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <vector>

#include "support/text.hpp"

namespace fpusim::isa {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_lines_shown = 40;
constexpr std::size_t longest_line_shown = 400;

std::string c_string(const std::string& text) {
  std::string literal = "\"";
  for (const char c : text) {
    const bool is_plain = c != '"' && c != '\\' && static_cast<unsigned char>(c) >= ' ';
    literal += is_plain ? std::string(1, c) : fmt::format("\\{:03o}", static_cast<unsigned char>(c));
  }
  return literal + '"';
}

}  // namespace

// The tools read neither UTF-16 nor, all of them, a byte-order mark or lines that end in a lone CR.
// The assembler also warns of a last line with no ending.
bool needs_recoding(const fs::path& path) {
  std::string start(4096, '\0');
  std::ifstream file(path, std::ios::binary);
  start.resize(file.read(start.data(), static_cast<std::streamsize>(start.size())).gcount());
  file.clear();
  const bool lacks_ending = path.extension() == ".s" && file.seekg(-1, std::ios::end).get() != '\n';
  return lacks_ending || start.starts_with("\xef\xbb\xbf") || start.find('\0') != std::string::npos ||
         start.find('\r') != std::string::npos;
}

std::string line_marker(const fs::path& path) {
  return "# 1 " + c_string(path.string()) + "\n";
}

// A file that is no source at all draws megabytes of errors, with its bytes in them.
std::string abridged(std::string_view output) {
  const std::vector<std::string_view> lines = split(output, "\r\n");
  std::string text;
  for (std::size_t i = 0; i < std::min(lines.size(), most_lines_shown); ++i) {
    text += printable(lines[i], longest_line_shown) + '\n';
  }
  if (lines.size() > most_lines_shown)
    text += fmt::format("... and {} more lines", with_separators(lines.size() - most_lines_shown));
  return std::string(trim(text));
}

// Every static Fortran program draws warnings that its library refers to FP traps, which RISC-V lacks. Another is for
// the executable stack that an internal procedure needs.
std::string without_fortran_noise(std::string_view output) {
  std::string text;
  for (const std::string_view line : split(output, "\n")) {
    const auto has = [&](std::string_view part) { return line.find(part) != std::string_view::npos; };
    if (!has("libgfortran.a(") && !has("except is not implemented") && !has("requires executable stack"))
      text.append(line) += '\n';
  }
  return text;
}

}  // namespace fpusim::isa

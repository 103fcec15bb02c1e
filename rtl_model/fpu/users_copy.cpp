// Reads a user's copy of the FPU's RTL.
#include <fmt/core.h>

#include <algorithm>

#include "rtl_model/fpu/sources.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim::rtl {
namespace {

namespace fs = std::filesystem;

// The limit on each source file, in bytes.
constexpr std::size_t largest_source = std::size_t{16} << 20;

// Comments become spaces, so that each word stays on its line.
std::string without_comments(std::string text) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool starts_word = at == 0 || std::isspace(static_cast<unsigned char>(text[at - 1])) != 0;
    const bool is_block = text.compare(at, 2, "/*") == 0;
    if (!starts_word || (!is_block && text.compare(at, 2, "//") != 0 && text[at] != '#')) continue;
    const std::size_t end = std::min(text.find(is_block ? "*/" : "\n", at + is_block * 2), text.size());
    for (std::size_t i = at; i < std::min(end + is_block * 2, text.size()); ++i) text[i] = text[i] == '\n' ? '\n' : ' ';
  }
  return text;
}

class CopyReader {
 public:
  explicit CopyReader(fs::path folder) : folder_(std::move(folder)), list_name_(file_list_of(top_of_copy(folder_))) {}

  std::vector<SourceFile> read() {
    take_folder(".");
    if (exists(folder_ / list_name_)) read_list();
    std::vector<SourceFile> files;
    files.reserve(files_.size());
    for (auto& [name, contents] : files_) files.push_back({name, std::move(contents)});
    return files;
  }

 private:
  // The name that a path has in the build, which is made in a folder of its own.
  static fs::path inner_name(const fs::path& path) {
    fs::path plain = path.lexically_normal();
    if (!plain.is_absolute() && *plain.begin() != "..") return plain;
    fs::path name = "outside";
    for (const fs::path& part : plain.relative_path()) name /= part == ".." ? "up" : part;
    return name;
  }

  std::string take_file(const fs::path& path) {
    files_[inner_name(path)] = read_text(folder_ / path, largest_source);
    return inner_name(path);
  }

  std::string take_folder(const fs::path& path) {
    for (const auto& entry : fs::directory_iterator{folder_ / path}) {
      const fs::path extension = entry.path().extension();
      if (extension == ".sv" || extension == ".svh" || extension == ".v" || extension == ".vh") {
        take_file(path / entry.path().filename());
      }
    }
    return inner_name(path);
  }

  // Synthesis reads what the list names, which need not be what the folder held at first. The list is written anew,
  // with the names that its files have in the build.
  void read_list() {
    const std::string text = without_comments(read_text(folder_ / list_name_, largest_source));
    const std::vector<std::string_view> words = split(text, " \t\n");
    std::string list;
    for (auto word = words.begin(); word != words.end(); ++word) {
      const auto found = [&](std::string_view name, fs::file_type type) {
        std::error_code error;
        if (fs::status(folder_ / name, error).type() == type) return fs::path{name};
        throw InputError(
            fmt::format("{}:{}: there is no {} '{}'; the list may have files, +incdir+, +define+, -y and -v",
                        (folder_ / list_name_).string(), std::count(text.data(), word->data(), '\n') + 1,
                        type == fs::file_type::directory ? "folder" : "file", printable(name)));
      };
      const bool has_argument = word + 1 != words.end();
      if (word->starts_with("+define+") || word->starts_with("-D") || word->starts_with("+libext+")) {
        list += fmt::format("{}\n", *word);
      } else if (constexpr std::string_view include = "+incdir+"; word->starts_with(include)) {
        for (const std::string_view name : split(word->substr(include.size()), "+")) {
          list += fmt::format("+incdir+{}\n", take_folder(found(name, fs::file_type::directory)));
        }
      } else if (*word == "-y" && has_argument) {
        list += fmt::format("-y {}\n", take_folder(found(*++word, fs::file_type::directory)));
      } else if (*word == "-v" && has_argument) {
        list += fmt::format("-v {}\n", take_file(found(*++word, fs::file_type::regular)));
      } else if (*word != "-sv" && *word != "-sverilog") {
        list += take_file(found(*word, fs::file_type::regular)) + '\n';
      }
    }
    files_[list_name_] = list;
  }

  fs::path folder_;
  std::string list_name_;
  std::map<std::string, std::string> files_;
};

}  // namespace

Top top_of_copy(const std::filesystem::path& folder) {
  for (const Top top : {Top::coprocessor, Top::cluster}) {
    if (fs::is_regular_file(folder / (module_of(top) + ".sv"))) return top;
  }
  throw InputError(fmt::format("{}: no fpu.sv is there, so it is no copy of the FPU's RTL", folder.string()));
}

std::vector<SourceFile> read_fpu_sources(const std::filesystem::path& folder) {
  return CopyReader{folder}.read();
}

}  // namespace fpusim::rtl

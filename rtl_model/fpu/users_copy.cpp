// Reads a user's copy of the FPU's RTL.
#include <fmt/core.h>

#include <map>

#include "rtl_model/fpu/sources.hpp"
#include "rtl_model/verilator/file_list.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim::rtl {
namespace {

namespace fs = std::filesystem;

// The limit on each source file, in bytes.
constexpr std::size_t largest_source = std::size_t{16} << 20;

// A line of a list that holds this word.
std::string quoted_word(std::string_view word) {
  std::string line;
  for (const char letter : word) {
    if (letter == ' ' || letter == '"' || letter == '\\') line += '\\';
    line += letter;
  }
  return line + '\n';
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
    if (!files_.contains(inner_name(path))) files_[inner_name(path)] = read_text(folder_ / path, largest_source);
    return inner_name(path);
  }

  std::string take_folder(const fs::path& path) {
    for (const auto& entry : fs::directory_iterator{folder_ / path}) {
      const std::string extension = lower_case(entry.path().extension().string());
      if (extension == ".sv" || extension == ".svh" || extension == ".v" || extension == ".vh") {
        take_file(path / entry.path().filename());
      }
    }
    return inner_name(path);
  }

  // Synthesis reads what the list names, which need not be what the folder held at first. The list is written anew,
  // with the names that its files have in the build.
  void read_list() {
    const Expansion expansion = expand_lists({"-F", list_name_}, {folder_}, folder_);
    const std::vector<std::string>& words = expansion.arguments;
    std::string list;
    for (std::size_t i = 0; i < words.size(); ++i) {
      const auto found = [&](const fs::path& path, fs::file_type type) {
        std::error_code error;
        if (path.is_absolute() && fs::status(path, error).type() == type)
          return path.lexically_relative(absolute(folder_));
        throw InputError(fmt::format(
            "{}: there is no {} '{}'; the list may have files, +incdir+, +define+, -f, -y and -v", expansion.places[i],
            type == fs::file_type::directory ? "folder" : "file", printable(path.string())));
      };
      const std::string& word = words[i];
      if (word.starts_with("+define+") || word.starts_with("-D") || word.starts_with("+libext+")) {
        list += quoted_word(word);
      } else if (word.starts_with("-I")) {
        list += quoted_word("+incdir+" + take_folder(found(word.substr(2), fs::file_type::directory)));
      } else if (word == "-y") {
        list += "-y " + quoted_word(take_folder(found(words[++i], fs::file_type::directory)));
      } else if (word == "-v") {
        list += "-v " + quoted_word(take_file(found(words[++i], fs::file_type::regular)));
      } else if (word != "-sv" && word != "-sverilog") {
        list += quoted_word(take_file(found(word, fs::file_type::regular)));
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

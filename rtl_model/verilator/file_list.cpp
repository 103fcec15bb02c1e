#include "rtl_model/verilator/file_list.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <optional>

#include "support/error.hpp"
#include "support/line_reader.hpp"
#include "support/text.hpp"

namespace fpusim::rtl {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_list_words = 20'000;
constexpr std::size_t deepest_list = 32;
constexpr std::size_t longest_path_shown = 400;

struct ListWord {
  std::string text;
  std::string place;

  [[noreturn]] void fail(std::string_view cause) const { throw InputError(fmt::format("{}: {}", place, cause)); }
};

bool is_blank(char letter) {
  return std::isspace(static_cast<unsigned char>(letter)) != 0;
}

// Takes a word off the front, by Verilator's rules: a backslash escapes, "..." holds spaces, '"..."' keeps its double
// quotes, and any other ' is that of a number such as 8'hff.
std::string take_list_word(std::string_view& rest, const LineReader& reader) {
  std::string word;
  char quote = 0;
  for (; !rest.empty() && (quote != 0 || !(is_blank(rest[0]) || rest.starts_with("/*"))); rest.remove_prefix(1)) {
    if (quote != 0 && rest[0] == quote) {
      quote = 0;
    } else if (quote == 0 && (rest[0] == '"' || rest.starts_with("'\""))) {
      quote = rest[0];
    } else if (quote != '\'' && rest[0] == '\\') {
      if (rest.size() == 1) continue;
      rest.remove_prefix(1);
      word += rest[0];
    } else if (rest.starts_with("//*")) {
      word += '/';
    } else {
      word += rest[0];
    }
  }
  if (quote != 0) reader.fail("a quotation is not closed");
  return word;
}

std::vector<ListWord> words_of_list(const fs::path& list) {
  std::vector<ListWord> words;
  LineReader reader(list);
  bool in_comment = false;
  for (std::string_view rest; reader.next(rest);) {
    if (!in_comment && trim(rest).starts_with('#')) continue;
    while (!(rest = trim(rest)).empty() && (in_comment || !rest.starts_with("//"))) {
      if (in_comment) {
        const std::size_t end = rest.find("*/");
        in_comment = end == std::string_view::npos;
        rest.remove_prefix(in_comment ? rest.size() : end + 2);
      } else if (rest.starts_with("/*")) {
        in_comment = true;
        rest.remove_prefix(2);
      } else if (std::string word = take_list_word(rest, reader); !word.empty()) {
        words.push_back({std::move(word), reader.where()});
      }
      if (words.size() > most_list_words) return words;
    }
  }
  if (in_comment) reader.fail("a comment is not closed");
  return words;
}

// With $NAME, ${NAME} and $(NAME) replaced. A variable that is not set stays as it is written.
std::string with_variables(std::string_view text) {
  std::string result;
  for (std::size_t at = 0; (at = text.find('$')) != std::string_view::npos;) {
    const bool braced = text.substr(at).starts_with("${") || text.substr(at).starts_with("$(");
    const std::size_t start = at + (braced ? 2 : 1);
    std::size_t end = start;
    while (end < text.size() && (std::isalnum(static_cast<unsigned char>(text[end])) != 0 || text[end] == '_')) ++end;
    const char* value = std::getenv(std::string(text.substr(start, end - start)).c_str());
    end = std::min(end + (braced ? 1 : 0), text.size());
    result.append(text.substr(0, at)).append(value != nullptr ? value : text.substr(at, end - at));
    text.remove_prefix(end);
  }
  return result.append(text);
}

class ListExpander {
 public:
  using Folders = std::vector<fs::path>;

  explicit ListExpander(Folders last_resorts) : last_resorts_(std::move(last_resorts)) {}

  Expansion finish() { return std::move(result_); }

  void add(const std::vector<ListWord>& words, const Folders& folders) {
    for (auto word = words.begin(); word != words.end(); ++word) {
      if (++words_ > most_list_words) {
        word->fail(fmt::format("file lists can have at most {} in all", counted(most_list_words, "word")));
      }
      const std::string& text = word->text;
      if (text != "-f" && text != "-F" && text != "-y" && text != "-v") {
        add_word(*word, folders);
      } else if (++word == words.end()) {
        words.back().fail(text + " needs a path after it");
      } else if (text == "-f" || text == "-F") {
        add_list(*word, folders, text == "-F");
      } else {
        const std::string path = text == "-y" ? folder(word->text, folders) : absolute(file(*word, folders)).string();
        result_.arguments.insert(result_.arguments.end(), {text, path});
      }
      result_.places.resize(result_.arguments.size(), word->place);
    }
  }

 private:
  std::optional<fs::path> find(std::string_view name, Folders folders, fs::file_type type) const {
    folders.insert(folders.end(), last_resorts_.begin(), last_resorts_.end());
    for (const fs::path& base : folders) {
      const fs::path path = base / with_variables(name);
      if (std::error_code error; fs::status(path, error).type() == type) return path;
    }
    return std::nullopt;
  }

  fs::path file(const ListWord& word, const Folders& folders) const {
    if (const auto path = find(word.text, folders, fs::file_type::regular)) return *path;
    const std::string name = with_variables(word.text);
    word.fail(fmt::format("there is no file '{}'{}", printable(name, longest_path_shown),
                          name.find('$') != std::string::npos ? "; its variable is not set" : ""));
  }

  // Lists often name folders that are not there, and Verilator lets that pass.
  std::string folder(std::string_view name, const Folders& folders) const {
    const auto path = find(name, folders, fs::file_type::directory);
    return path && !path->empty() ? absolute(*path).string() : std::string(name);
  }

  void add_word(const ListWord& word, const Folders& folders) {
    constexpr std::string_view incdir = "+incdir+";
    constexpr std::string_view endings[] = {".v", ".sv", ".vh", ".svh", ".vlt"};
    const std::string_view text = word.text;
    if (text.starts_with(incdir)) {
      for (const std::string_view name : split(text.substr(incdir.size()), "+")) {
        result_.arguments.push_back("-I" + folder(name, folders));
      }
    } else if (text.starts_with("-I")) {
      result_.arguments.push_back("-I" + folder(text.substr(2), folders));
    } else if (text.starts_with('-') || text.starts_with('+')) {
      result_.arguments.push_back(word.text);
    } else {
      // Any other word may be the value of an option. Among arguments, Verilator also searches the included folders.
      const bool is_source =
          !open_.empty() && std::ranges::any_of(endings, [&](auto ending) { return has_extension(text, ending); });
      const bool is_path = text.find_first_of("./$") != std::string_view::npos;
      const bool is_file = is_source || (is_path && find(text, folders, fs::file_type::regular));
      result_.arguments.push_back(is_file ? absolute(file(word, folders)).string() : word.text);
    }
  }

  void add_list(const ListWord& word, Folders folders, bool own_folder_first) {
    const fs::path list = file(word, folders);
    if (std::ranges::count(open_, canonical(list)) != 0) word.fail(fmt::format("{} includes itself", list.string()));
    if (open_.size() == deepest_list) word.fail(fmt::format("file lists can be nested at most {} deep", deepest_list));
    result_.lists.push_back(list);
    open_.push_back(canonical(list));
    folders.insert(own_folder_first ? folders.begin() : folders.end(), list.parent_path());
    add(words_of_list(list), folders);
    open_.pop_back();
  }

  Folders last_resorts_;
  Expansion result_;
  std::vector<fs::path> open_;
  std::size_t words_ = 0;
};

}  // namespace

Expansion expand_lists(const std::vector<std::string>& arguments, const std::vector<fs::path>& last_resorts,
                       const std::string& place) {
  std::vector<ListWord> words;
  words.reserve(arguments.size());
  for (const std::string& argument : arguments) words.push_back({argument, place});
  ListExpander expander(last_resorts);
  expander.add(words, {});
  return expander.finish();
}

}  // namespace fpusim::rtl

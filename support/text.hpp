// Reading small text files, and wording messages.
#pragma once

#include <charconv>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace fpusim {

// A whole file, read as LineReader reads it: UTF-8 with no byte-order mark, and '\n' after every line.
std::string read_text(const std::filesystem::path& path, std::size_t size_limit = std::size_t{64} << 20);

// Without the white space at either end.
std::string_view trim(std::string_view text);

// Of ASCII letters only.
std::string lower_case(std::string_view text);

// Whether a file's name ends so, in capitals or not. The extension is given in lower case, with its dot.
bool has_extension(const std::filesystem::path& path, std::string_view extension);

// The pieces between separators, leaving out empty ones.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);

// Nothing unless all of the text is a decimal number that the type can hold.
template <class Number>
std::optional<Number> parse_decimal(std::string_view text) {
  Number number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc{} && end == text.end() ? std::optional{number} : std::nullopt;
}

// "; did you mean 'fma.latency'?" if one of the candidates is close to `word`, to end a message with. Else empty.
std::string did_you_mean(std::string_view word, const std::vector<std::string_view>& candidates);

template <class Strings>
std::string did_you_mean(std::string_view word, const Strings& candidates) {
  return did_you_mean(word, std::vector<std::string_view>(std::begin(candidates), std::end(candidates)));
}

// "1,234,567"
std::string with_separators(std::uint64_t number);

// "1 cycle", "2,048 cycles"
std::string counted(std::uint64_t count, std::string_view noun, std::string_view plural_ending = "s");

// Users' text made safe to show in a message: control characters and bytes that are not UTF-8 as \xNN, and "..." for
// what is beyond `limit` bytes.
std::string printable(std::string_view text, std::size_t limit = 80);

// Users' text as HTML or XML must be given it, in an element or a quoted attribute.
std::string escape_markup(std::string_view text);

// As a POSIX shell must be given it: quoted only if need be.
std::string shell_quote(std::string_view word);
std::string shell_command(std::span<const std::string> words);

}  // namespace fpusim

#include "testbench/vectors/testfloat.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstring>

#include "ieee754/text.hpp"
#include "support/text.hpp"
#include "testbench/vectors/values.hpp"

namespace fpusim::testbench {

using ieee754::AnyBits;

namespace {

static_assert(std::endian::native == std::endian::little);

constexpr int flags_width = 5;
constexpr int flags_digits = 2;
constexpr int run_digits = 16;

using Characters = std::uint8_t __attribute__((vector_size(run_digits)));
using CharacterPairs = std::uint16_t __attribute__((vector_size(run_digits)));
using DigitPairs = std::uint8_t __attribute__((vector_size(run_digits / 2)));

// A window on this has ones over a run's digits.
constexpr auto ones_then_zeros = [] {
  std::array<std::uint8_t, 2 * run_digits> bytes{};
  std::fill_n(bytes.begin(), run_digits, 0xff);
  return bytes;
}();

// A character that is no digit gives a value that no flags have.
unsigned digit_value(char character) {
  static constexpr auto values = [] {
    std::array<std::uint8_t, 256> table{};
    table.fill(0xff);
    for (std::uint8_t digit = 0; digit < 16; ++digit) {
      table["0123456789ABCDEF"[digit]] = table["0123456789abcdef"[digit]] = digit;
    }
    return table;
  }();
  return values[static_cast<unsigned char>(character)];
}

Characters load_characters(const void* from) {
  Characters characters;
  std::memcpy(&characters, from, sizeof characters);
  return characters;
}

// From one to 16 digits at once. 16 bytes must be readable. Any other character sets bits of `bad`.
[[gnu::always_inline]] inline std::uint64_t read_digits(const char* text, int count, Characters& bad) {
  const Characters characters = load_characters(text);
  const auto digits = std::bit_cast<Characters>(characters - '0' < 10);
  const auto letters = std::bit_cast<Characters>((characters | 0x20) - 'a' < 6);
  bad |= ~(digits | letters) & load_characters(&ones_then_zeros[run_digits - count]);
  const auto values = std::bit_cast<CharacterPairs>((characters & 15) + (letters & 9));
  const DigitPairs pairs = __builtin_convertvector(values << 4 | values >> 8, DigitPairs);
  return __builtin_bswap64(std::bit_cast<std::uint64_t>(pairs)) >> 4 * (run_digits - count);
}

void write_field(std::string& text, const AnyBits& bits, int digits) {
  const auto bytes = std::bit_cast<std::array<std::uint8_t, sizeof(AnyBits)>>(bits);
  text.resize(text.size() + digits + 1, ' ');
  char* digit = &text.back();
  for (int i = 0; i < digits; ++i) *--digit = "0123456789ABCDEF"[bytes[i / 2] >> 4 * (i % 2) & 15];
}

}  // namespace

TestFloatLines::TestFloatLines(const ieee754::Operation& operation) : operation_(operation.name()) {
  const auto add = [this](std::string name, int width, std::size_t destination) {
    fields_.push_back({std::move(name), width, (width + 3) / 4});
    for (int word = (width - 1) / 64; word >= 0; --word) {
      const int bits = std::min(width - 64 * word, 64);
      runs_.push_back({line_length_, (bits + 3) / 4, word == 0, destination + sizeof(std::uint64_t) * word,
                       ~std::uint64_t{1} << (bits - 1)});
      line_length_ += runs_.back().digits + (word == 0 ? 1 : 0);
    }
  };
  for (const ieee754::Type& type : operation.operand_types()) {
    add(fmt::format("operand {}", fields_.size() + 1), type.width,
        offsetof(Vector, operands) + sizeof(AnyBits) * fields_.size());
  }
  add("the result", operation.result_type().width, offsetof(Vector, expected.value));
  fields_.push_back({"the flags", flags_width, flags_digits});
  line_length_ += flags_digits;
}

bool TestFloatLines::read(LineReader& reader, Vector& vector) {
  for (std::string_view line; reader.next(line);) {
    vector.line = reader.line_number();
    if (!layout_.in_comment && read_quickly(line, vector)) return layout_.has_vectors = true;
    const std::vector<std::string> words = fields_in(line, layout_);
    if (words.empty()) continue;
    read_with_care(reader, line, words, vector);
    return true;
  }
  return false;
}

// For a line that is spaced exactly as TestFloat writes it.
inline bool TestFloatLines::read_quickly(std::string_view line, Vector& vector) const {
  if (line.size() != line_length_) return false;
  Characters bad_digits{};
  std::uint64_t bad = 0;
  for (const Run& run : runs_) {
    const char* text = line.data() + run.start;
    const std::uint64_t word = read_digits(text, run.digits, bad_digits);
    std::memcpy(reinterpret_cast<char*>(&vector) + run.destination, &word, sizeof word);
    bad |= (word & run.beyond_width) | static_cast<unsigned>(run.ends_field & (text[run.digits] != ' '));
  }
  const unsigned flags = digit_value(line.end()[-2]) << 4 | digit_value(line.back());
  vector.expected.flags = static_cast<ieee754::Flags>(flags);
  return (bad | flags >> flags_width) == 0 && std::bit_cast<ieee754::Uint128>(bad_digits) == 0;
}

// $readmemh takes a vector as one word: its fields side by side, with or without underscores between them.
std::vector<std::string> TestFloatLines::unpacked(std::string word) const {
  const std::vector<std::string_view> parts = split(word, "_");
  if (parts.size() == fields_.size()) return {parts.begin(), parts.end()};
  std::erase(word, '_');
  std::vector<std::string> words;
  std::size_t start = 0;
  for (const Field& field : fields_) {
    words.push_back(word.substr(std::min(start, word.size()), field.digits));
    start += field.digits;
  }
  return start == word.size() ? words : std::vector{word};
}

void TestFloatLines::read_with_care(const LineReader& reader, std::string_view line, std::vector<std::string> words,
                                    Vector& vector) const {
  if (words.size() == 1) words = unpacked(words[0]);
  const auto fail = [&](const std::string& cause) { fail_as_malformed(reader, cause); };
  const std::size_t result = fields_.size() - 2;
  if (words.size() != fields_.size()) {
    fail(fmt::format("a line of {} has {} fields ({} operand{}, the result, the flags), but this has {}: '{}'",
                     operation_, fields_.size(), result, result == 1 ? "" : "s", words.size(), printable(line)));
  }
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    const Field& field = fields_[i];
    std::erase(words[i], '_');
    // A spreadsheet drops the leading zero of the flags.
    const bool is_from_sheet = line.find_first_of(",;\t") != std::string_view::npos && !reader.cut_off();
    if (i > result && words[i].size() == 1 && is_from_sheet) words[i].insert(0, "0");
    const std::string_view digits = without_hex_prefix(words[i]);
    // Fewer digits would be no harder to read, but they are the sign of another operation's file.
    if (std::ssize(digits) != field.digits || !ieee754::parse_hex_digits(digits, 4 * field.digits)) {
      fail(fmt::format("{} of {} must be {} hexadecimal digit{}, not '{}'", field.name, operation_, field.digits,
                       field.digits == 1 ? "" : "s", printable(words[i])));
    }
    const auto bits = ieee754::parse_hex_digits(digits, field.width);
    if (!bits) {
      fail(fmt::format("{} of {} must fit {} bit{}, and {} does not", field.name, operation_, field.width,
                       field.width == 1 ? "" : "s", digits));
    } else if (i <= result) {
      (i < result ? vector.operands[i] : vector.expected.value) = *bits;
    } else {
      vector.expected.flags = static_cast<ieee754::Flags>(*bits);
    }
  }
}

void TestFloatLines::write(std::string& text, const ieee754::Operands& operands, const Answer& answer) const {
  const std::size_t result = fields_.size() - 2;
  for (std::size_t i = 0; i < result; ++i) write_field(text, operands[i], fields_[i].digits);
  write_field(text, answer.value, fields_[result].digits);
  write_field(text, answer.flags, fields_.back().digits);
  text.back() = '\n';
}

}  // namespace fpusim::testbench

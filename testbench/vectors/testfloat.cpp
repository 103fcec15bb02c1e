#include "testbench/vectors/testfloat.hpp"

#include <fmt/core.h>

#include <bit>
#include <cstring>

#include "ieee754/text.hpp"
#include "support/text.hpp"

namespace fpusim::testbench {

using ieee754::Bits;

namespace {

static_assert(std::endian::native == std::endian::little);

constexpr int flags_width = 5;
constexpr std::uint64_t each_byte = 0x0101010101010101;

// Bit 7 of each byte from `low` to `high`. No byte may have bit 7 set.
constexpr std::uint64_t bytes_between(std::uint64_t bytes, char low, char high) {
  return (bytes + each_byte * (0x80 - low)) & ~(bytes + each_byte * (0x7f - high));
}

// From one to eight digits at once, in a word. Eight bytes must be readable. Any other character sets a bit of `bad`.
std::uint32_t read_digits(const char* text, int count, std::uint64_t& bad) {
  std::uint64_t bytes = 0;
  std::memcpy(&bytes, text, sizeof bytes);
  const int padding = 8 * (8 - count);
  bytes = __builtin_bswap64(bytes << padding | (each_byte * '0' & ~(~std::uint64_t{0} << padding)));
  const std::uint64_t letters = bytes_between(bytes | each_byte * 0x20, 'a', 'f') & each_byte * 0x80;
  bad |= (bytes | ~(bytes_between(bytes, '0', '9') | letters)) & each_byte * 0x80;
  std::uint64_t value = (bytes & each_byte * 0x0f) + (letters >> 7) * 9;
  value = (value | value >> 4) & 0x00ff00ff00ff00ff;
  value = (value | value >> 8) & 0x0000ffff0000ffff;
  return static_cast<std::uint32_t>(value | value >> 16);
}

// Into the low 32-bit words of `bits`, whose others are left as they are.
void read_field(const char* text, int digits, int width, Bits& bits, std::uint64_t& bad) {
  int word = (digits - 1) / 8;
  const auto store = [&](std::uint32_t value) {
    std::memcpy(reinterpret_cast<char*>(&bits) + sizeof value * word, &value, sizeof value);
  };
  const int leading = digits - 8 * word;
  const std::uint32_t top = read_digits(text, leading, bad);
  bad |= std::uint64_t{top} >> (width - 32 * word);
  store(top);
  for (text += leading; word-- > 0; text += 8) store(read_digits(text, 8, bad));
}

void write_field(std::string& text, const Bits& bits, int digits) {
  const auto bytes = std::bit_cast<std::array<std::uint8_t, sizeof(Bits)>>(bits);
  text.resize(text.size() + digits + 1, ' ');
  char* digit = &text.back();
  for (int i = 0; i < digits; ++i) *--digit = "0123456789ABCDEF"[bytes[i / 2] >> 4 * (i % 2) & 15];
}

}  // namespace

TestFloatLines::TestFloatLines(const ieee754::Operation& operation) : operation_(operation.name()) {
  const auto add = [this](std::string name, int width) {
    fields_.push_back({std::move(name), width, (width + 3) / 4});
    line_length_ += fields_.back().digits + (fields_.size() > 1 ? 1 : 0);
  };
  for (const ieee754::Type& type : operation.operand_types())
    add(fmt::format("operand {}", fields_.size() + 1), type.width);
  add("the result", operation.result_type().width);
  add("the flags", flags_width);
}

bool TestFloatLines::read(LineReader& reader, Vector& vector) const {
  for (std::string_view line; reader.next(line);) {
    vector.line = reader.line_number();
    if (read_quickly(line, vector)) return true;
    if (is_remark(line)) continue;
    read_with_care(reader, line, vector);
    return true;
  }
  return false;
}

// For a line that is spaced exactly as TestFloat writes it.
bool TestFloatLines::read_quickly(std::string_view line, Vector& vector) const {
  if (line.size() != line_length_) return false;
  const std::size_t result = fields_.size() - 2;
  const char* text = line.data();
  std::uint64_t bad = 0;
  for (std::size_t i = 0; i <= result; ++i) {
    const Field& field = fields_[i];
    read_field(text, field.digits, field.width, i < result ? vector.operands[i] : vector.expected.value, bad);
    text += field.digits;
    bad |= static_cast<unsigned char>(*text++ ^ ' ');
  }
  const std::uint32_t flags = read_digits(text, 2, bad);
  vector.expected.flags = static_cast<ieee754::Flags>(flags);
  return (bad | flags >> flags_width) == 0;
}

void TestFloatLines::read_with_care(const LineReader& reader, std::string_view line, Vector& vector) const {
  const std::vector<std::string_view> words = words_of(line.substr(0, std::min(line.find('#'), line.find("//"))));
  const auto fail = [&](const std::string& cause) {
    reader.fail(cause + (reader.cut_off() ? "; the input ends here, and may have been cut short" : ""));
  };
  const std::size_t result = fields_.size() - 2;
  if (words.size() != fields_.size()) {
    fail(fmt::format("a line of {} has {} fields ({} operand{}, the result, the flags), but this has {}: '{}'",
                     operation_, fields_.size(), result, result == 1 ? "" : "s", words.size(), printable(line)));
  }
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    const Field& field = fields_[i];
    const std::string_view digits = words[i].substr(words[i].starts_with("0x") || words[i].starts_with("0X") ? 2 : 0);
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

std::vector<std::string_view> words_of(std::string_view line) {
  std::vector<std::string_view> words;
  for (line = trim(line); !line.empty(); line = trim(line.substr(words.back().size()))) {
    words.push_back(line.substr(0, line.find_first_of(" \t")));
  }
  return words;
}

bool is_remark(std::string_view line) {
  line = trim(line);
  return line.empty() || line.starts_with('#') || line.starts_with("//");
}

}  // namespace fpusim::testbench

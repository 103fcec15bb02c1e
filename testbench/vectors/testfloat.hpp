// TestFloat's lines: the operands, the result and the flags, each in a fixed number of hexadecimal digits.
//
//   3F800000 33800000 3F800000 01
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "testbench/vectors/lines.hpp"
#include "testbench/vectors/vector.hpp"

namespace fpusim::testbench {

class TestFloatLines {
 public:
  explicit TestFloatLines(const ieee754::Operation& operation);

  // Reads up to the next vector, past blank lines and comments; false at the end. Throws InputError. Only the bits that
  // the operation has are sure to be set, so use a Vector that is new or was last read by this object.
  bool read(LineReader& reader, Vector& vector);

  // With its line ending.
  void write(std::string& text, const ieee754::Operands& operands, const Answer& answer) const;

 private:
  struct Field {
    std::string name;
    int width;
    int digits;
  };

  // Up to 16 digits of a field, which give one 64-bit word of a Vector.
  struct Run {
    std::size_t start;  // in the line
    int digits;
    bool ends_field;             // so a space follows
    std::size_t destination;     // in bytes
    std::uint64_t beyond_width;  // the bits that must be zero
  };

  bool read_quickly(std::string_view line, Vector& vector) const;
  std::vector<std::string> unpacked(std::string word) const;
  void read_with_care(const LineReader& reader, std::string_view line, std::vector<std::string> words,
                      Vector& vector) const;

  std::string operation_;
  std::vector<Field> fields_;
  std::vector<Run> runs_;  // of all fields but the flags
  std::size_t line_length_ = 0;
  FileLayout layout_;
};

}  // namespace fpusim::testbench

// The design under test (DUT) as the driver sees it: ports to read and write, and a way to let the logic settle.
#pragma once

#include <cstdint>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

#include "ieee754/format.hpp"

namespace fpusim::testbench::verify {

using ieee754::AnyBits;

enum Direction : bool { output, input };

// `data` points to the value as Verilator stores it: in the narrowest of 1, 2, 4 or 8 bytes, or else in 32-bit words.
struct Port {
  std::string name;
  bool is_input = false;
  int width = 0;
  void* data = nullptr;
};

// The RTL ended the simulation itself: a failed assertion, $fatal, $finish, or logic that never settles.
class DutStopped : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Dut {
 public:
  virtual ~Dut() = default;

  // The list stays where it is, but a restart may move each port's data.
  virtual const std::vector<Port>& ports() const = 0;
  // Powers on afresh, with every input low. All state is random from the seed, or zero if the seed is 0. With a path, a
  // waveform is recorded there until the next restart.
  virtual void restart(std::uint32_t seed, const std::filesystem::path& waveform) = 0;
  // Throws DutStopped, or InputError for a data file that the unit cannot read.
  virtual void eval() = 0;
  // What the unit has printed since the last call.
  virtual std::string take_output() { return {}; }
  // The files that it has read so far, such as the contents of a ROM.
  virtual std::vector<std::string> data_files() const { return {}; }
};

// Some bits of a port. One that is default-constructed stands for a pin that the unit lacks.
class Field {
 public:
  Field() = default;
  Field(const Port& port, int low, int width, bool inverted = false)
      : port_(&port), low_(low), width_(width), inverted_(inverted) {}

  explicit operator bool() const { return port_ != nullptr; }
  bool operator==(const Field&) const = default;
  int width() const { return width_; }
  Field part(int low, int width) const { return {*port_, low_ + low, width}; }

  // For a field of one bit, which may be active low.
  bool is_set() const { return ((byte() >> low_ % 8 & 1) != 0) != inverted_; }
  void set(bool active) const {
    byte() = static_cast<std::uint8_t>((byte() & ~(1U << low_ % 8)) | unsigned{active != inverted_} << low_ % 8);
  }

  // For a field of at most 64 bits.
  std::uint64_t get() const;
  void put(std::uint64_t value) const;

  // Bits beyond the field's width are left out.
  void read(AnyBits& value) const;
  void write(const AnyBits& value) const;
  void fill(std::uint64_t pattern) const;

 private:
  std::uint8_t& byte() const { return static_cast<std::uint8_t*>(port_->data)[low_ / 8]; }

  const Port* port_ = nullptr;
  int low_ = 0;
  int width_ = 0;
  bool inverted_ = false;
};

// `count` ones, from none to all that AnyBits holds.
inline AnyBits mask_of(int count) {
  return count >= ieee754::max_width ? ~AnyBits{} : ieee754::low_bits<AnyBits>(count);
}

}  // namespace fpusim::testbench::verify

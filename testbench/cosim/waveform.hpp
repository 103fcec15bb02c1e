// One VCD file with the scopes `model` and `rtl`, which hold the same names: the pins, and each stage's fields.
#pragma once

#include "support/output_file.hpp"
#include "testbench/cosim/pair.hpp"

namespace fpusim::testbench {

class Waveform {
 public:
  // Calls its argument with every pin as it is now, always in the same order.
  using Pins = std::function<void(const std::function<void(const PinPair&)>&)>;

  Waveform(const std::filesystem::path& path, Pins pins, const std::vector<StagePair>& stages);

  // Adds a cycle, from the settled values.
  void sample();
  void commit();

 private:
  void declare(int side);
  void declare_variable(int side, std::size_t& next, std::string_view name, int width);
  void change(int side, std::size_t variable, std::string value);
  void sample_stage(int side, std::size_t first, std::size_t stage);

  OutputFile file_;
  Pins pins_;
  const std::vector<StagePair>& stages_;
  std::array<std::vector<std::string>, 2> values_;  // by side and variable
  std::uint64_t time_ = 0;
};

}  // namespace fpusim::testbench

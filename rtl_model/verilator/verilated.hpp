// Any RTL, Verilated on demand into the cache and loaded.
//
//   Verilated model{{.top = "adder", .arguments = {"adder.v"}, .files = {{"adder.v", text}}, .pins = {"a", "sum"}}};
//   model.pin("a").set(2);
//   model.eval();
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "isa/architecture.hpp"
#include "rtl_model/verilator/model/interface.hpp"

namespace fpusim::rtl {

struct SourceFile {
  std::string name;
  std::string contents;
};

// Everything here but `notify` is in the cache's key, with the versions of Verilator and the compiler.
struct VerilatorJob {
  std::string top;
  std::vector<std::string> arguments;  // for Verilator, which runs in a folder that holds `files`
  std::vector<SourceFile> files;
  std::vector<std::string> pins{};      // the ports to reach by name; * is a wildcard
  std::vector<std::string> also_key{};  // the contents of whatever else the arguments name
  bool waveform = false;
  std::function<void(std::string_view)> notify{};  // receives a line for each slow step
};

// A signal inside a Verilated model.
class Signal {
 public:
  Signal() = default;
  Signal(void* data, int width) : data_(data), width_(width) {}

  int width() const { return width_; }
  // Verilator keeps a signal in 1, 2, 4 or 8 bytes, or else in 32-bit words, least significant first.
  std::size_t bytes() const { return width_ <= 8 ? 1 : (width_ <= 16 ? 2 : (width_ + 31) / 32 * 4); }
  void* data() const { return data_; }

  // Up to 128 bits, from bit `low` up. A value that is set must fit.
  isa::Value get(int low, int width) const;
  void set(int low, int width, isa::Value value) const;

  isa::Value get() const {
    if (width_ <= 8) return *static_cast<const std::uint8_t*>(data_);
    if (width_ <= 16) return *static_cast<const std::uint16_t*>(data_);
    if (width_ <= 32) return *static_cast<const std::uint32_t*>(data_);
    return width_ <= 64 ? *static_cast<const std::uint64_t*>(data_) : get(0, width_);
  }

  void set(isa::Value value) const {
    if (width_ <= 8) {
      *static_cast<std::uint8_t*>(data_) = static_cast<std::uint8_t>(value);
    } else if (width_ <= 16) {
      *static_cast<std::uint16_t*>(data_) = static_cast<std::uint16_t>(value);
    } else if (width_ <= 32) {
      *static_cast<std::uint32_t*>(data_) = static_cast<std::uint32_t>(value);
    } else if (width_ <= 64) {
      *static_cast<std::uint64_t*>(data_) = static_cast<std::uint64_t>(value);
    } else {
      set(0, width_, value);
    }
  }

 private:
  void* data_ = nullptr;
  int width_ = 0;
};

// An assertion failed, or the RTL stopped or did not settle. The message is what it printed in that evaluation.
struct RtlStopped : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// What Verilator printed while build_library made this one, however long ago.
std::string build_warnings(const std::filesystem::path& library);

// With a seed other than 0, and the arguments `--x-initial unique --x-assign unique`, a model powers on with random
// state, its inputs included, and each 'x in its source is a random constant. The same seed gives the same values.
class Verilated {
 public:
  // Throws InputError, with the tool's own words, if the RTL does not build.
  explicit Verilated(const VerilatorJob& job, std::uint64_t seed = 0);
  // A fresh model from what build_library has made, with no look at the tools or the cache.
  explicit Verilated(const std::filesystem::path& library, std::uint64_t seed = 0);
  // A model that is part of the program.
  explicit Verilated(std::unique_ptr<ModelInterface> model);

  void eval() {
    if (const char* message = model_->eval()) [[unlikely]] {
      stop(message);
    }
  }

  // What the RTL has printed, and the run time has warned of, since the last call. The middle of a long text is cut.
  std::string take_output() { return model_->take_output(); }

  // `find` is given the name in each $readmemh, or $fopen for reading, and returns the path to open in its place.
  void find_files(ModelInterface::Find find, void* context) { model_->find_files(find, context); }

  // Throws InputError if the top module has no such port.
  Signal pin(const std::string& name) const;
  const std::map<std::string, Signal>& pins() const { return pins_; }
  // The public signals below the top, by hierarchical name.
  const std::map<std::string, Signal>& signals() const { return signals_; }

  // For a job with `waveform`. Each dump is one unit of time; the file is whole once the model is destroyed.
  void open_waveform(const std::filesystem::path& path) { model_->open_waveform(path.c_str()); }
  void dump_waveform() { model_->dump_waveform(); }

 private:
  [[noreturn]] static void stop(std::string message);

  std::unique_ptr<ModelInterface> model_;
  std::map<std::string, Signal> pins_;
  std::map<std::string, Signal> signals_;
};

}  // namespace fpusim::rtl

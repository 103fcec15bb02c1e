// How the program talks to a Verilated model, whether it is built in or in a shared library.
#pragma once

#include <cstdint>

namespace fpusim::rtl {

class ModelInterface {
 public:
  using Visit = void (*)(void* context, const char* scope, const char* name, void* data, int width);
  using Find = const char* (*)(void* context, const char* name);

  virtual ~ModelInterface() = default;

  // Null, or what the model printed before an assertion or the like stopped it.
  virtual const char* eval() = 0;
  // What else it has printed since the last call.
  virtual const char* take_output() = 0;
  // Visits every public signal.
  virtual void list_signals(Visit visit, void* context) = 0;
  // Has `find` give the path of each file that the model opens for reading.
  virtual void find_files(Find find, void* context) = 0;
  // For a model built with tracing.
  virtual void open_waveform(const char* path) = 0;
  virtual void dump_waveform() = 0;
};

}  // namespace fpusim::rtl

extern "C" [[gnu::visibility("default")]] fpusim::rtl::ModelInterface* fpusim_create_model(std::uint64_t seed);

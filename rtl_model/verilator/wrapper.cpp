// Compiled with each Verilated model, whose class is always Vtop.
#include <Vtop.h>
#include <verilated.h>
#include <verilated_syms.h>
#if VM_TRACE
#include <verilated_vcd_c.h>
#endif

#include <cstdarg>
#include <stdexcept>
#include <string>

#include "interface.hpp"

namespace {

constexpr std::size_t kept_output = 4096;
thread_local std::string output;
thread_local bool stopped = false;

struct Context : VerilatedContext {
  Context() {
    threads(1);
    traceEverOn(VM_TRACE);
  }
};

class Model final : public fpusim::rtl::ModelInterface {
 public:
  const char* eval() override {
    try {
      top_.eval();
    } catch (const std::runtime_error& error) {
      output += error.what();
      stopped = true;
    }
    if (!stopped) return nullptr;
    stopped = false;
    message_.swap(output);
    output.clear();
    return message_.c_str();
  }

  void list_signals(Visit visit, void* context) override {
    for (const auto& [scope_name, scope] : *context_.scopeNameMap()) {
      if (scope->varsp() == nullptr) continue;
      for (const auto& [name, variable] : *scope->varsp()) {
        visit(context, scope_name, name, variable.datap(), variable.packed().elements());
      }
    }
  }

#if VM_TRACE
  void open_waveform(const char* path) override {
    top_.trace(&waveform_, 99);
    waveform_.open(path);
  }
  void dump_waveform() override {
    waveform_.dump(time_++);
  }
#else
  void open_waveform(const char* /*path*/) override {}
  void dump_waveform() override {}
#endif

 private:
  Context context_;
  Vtop top_{&context_};
  std::string message_;
#if VM_TRACE
  VerilatedVcdC waveform_;
  std::uint64_t time_ = 0;
#endif
};

}  // namespace

int fpusim_model_printf(const char* format, ...) {
  char text[1024];
  va_list arguments;
  va_start(arguments, format);
  const int length = std::vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  if (output.size() > kept_output) output.clear();
  output += text;
  return length;
}

void vl_stop(const char* filename, int linenum, const char* /*hier*/) {
  if (output.empty()) fpusim_model_printf("%s:%d: the RTL stopped", filename, linenum);
  stopped = true;
}

void vl_finish(const char* filename, int linenum, const char* hier) {
  vl_stop(filename, linenum, hier);
}

void vl_fatal(const char* filename, int linenum, const char* /*hier*/, const char* msg) {
  throw std::runtime_error(std::string{filename} + ":" + std::to_string(linenum) + ": " + msg);
}

fpusim::rtl::ModelInterface* fpusim_create_model() {
  return new Model;
}

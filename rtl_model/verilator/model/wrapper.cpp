// Compiled with each Verilated model, whose class is always Vtop.
#include <Vtop.h>
#include <verilated.h>
#include <verilated_syms.h>
#if VM_TRACE
#include <verilated_vcd_c.h>
#endif

#include <cstdarg>
#include <cstring>
#include <mutex>
#include <stdexcept>
#include <string>
#include <utility>

#include "interface.hpp"

namespace {

// The start and the end of what a model prints.
class Transcript {
 public:
  void add(const char* part) {
    text_ += part;
    if (text_.size() > 4 * kept) text_.replace(kept, text_.size() - 2 * kept, "\n...\n");
  }
  bool empty() const { return text_.empty(); }
  const char* take() {
    taken_.swap(text_);
    text_.clear();
    return taken_.c_str();
  }

 private:
  static constexpr std::size_t kept = 4096;

  std::string text_;
  std::string taken_;
};

// Of the evaluation that this thread is in.
thread_local Transcript output;
thread_local enum class Outcome { silent, printed, stopped } outcome = Outcome::silent;

// Seeding a context makes older run times start again the random numbers of every thread.
std::mutex seeding;

struct Context : VerilatedContext {
  explicit Context(std::uint64_t seed) {
    constexpr int zeros = 0;
    constexpr int random = 2;
    threads(1);
    traceEverOn(VM_TRACE);
    randReset(seed == 0 ? zeros : random);
    // Verilator's seed is a positive int, and its generator wants one with many ones.
    randSeed(static_cast<int>((seed * 0x9e3779b97f4a7c15) >> 33 | 1));
  }

  fpusim::rtl::ModelInterface::Find find = nullptr;
  void* finder = nullptr;
};

int width_of(const VerilatedVar& variable) {
#if VERILATOR_VERSION_INTEGER >= 5034000
  return static_cast<int>(variable.entBits());
#else
  return variable.packed().elements();
#endif
}

// The $readmemh of older versions drops a last value that no white space follows, and says nothing.
std::FILE* with_final_newline(std::FILE* file) {
  if (std::fseek(file, -1, SEEK_END) != 0) return file;
  const bool is_ended = std::fgetc(file) == '\n';
  // A stream in memory keeps a byte for a null.
  std::FILE* copy = is_ended ? nullptr : fmemopen(nullptr, static_cast<std::size_t>(std::ftell(file)) + 2, "w+");
  std::rewind(file);
  if (copy == nullptr) return file;
  for (int letter = 0; (letter = std::fgetc(file)) != EOF;) std::fputc(letter, copy);
  std::fputc('\n', copy);
  std::fclose(file);
  std::rewind(copy);
  return copy;
}

class Model final : public fpusim::rtl::ModelInterface {
 public:
  explicit Model(std::uint64_t seed) : context_(seed) {}
  // The scopes take themselves off the thread's context, which may be that of a model that is gone.
  ~Model() override { Verilated::threadContextp(&context_); }

  const char* eval() override {
    Verilated::threadContextp(&context_);
    try {
      if (started_) {
        top_.eval();
      } else {
        start();
      }
    } catch (const std::runtime_error& error) {
      output.add(error.what());
      outcome = Outcome::stopped;
    }
    if (outcome == Outcome::silent) return nullptr;
    if (std::exchange(outcome, Outcome::silent) == Outcome::stopped) return output.take();
    printed_.add(output.take());
    return nullptr;
  }

  const char* take_output() override { return printed_.take(); }

  void find_files(Find find, void* context) override {
    context_.find = find;
    context_.finder = context;
  }

  void list_signals(Visit visit, void* context) override {
    for (const auto& [scope_name, scope] : *context_.scopeNameMap()) {
      if (scope->varsp() == nullptr) continue;
      for (const auto& [name, variable] : *scope->varsp()) {
        visit(context, scope_name, name, variable.datap(), width_of(variable));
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
  // The first evaluation draws the value of each 'x.
  void start() {
    const std::lock_guard<std::mutex> lock{seeding};
    started_ = true;
    context_.randSeed(context_.randSeed());
    top_.eval();
  }

  Context context_;
  Vtop top_{&context_};
  bool started_ = false;
  Transcript printed_;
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
  output.add(text);
  if (outcome == Outcome::silent) outcome = Outcome::printed;
  return length;
}

#undef fopen
std::FILE* fpusim_model_fopen(const char* name, const char* mode, const char* caller) {
  const auto* context = static_cast<const Context*>(Verilated::threadContextp());
  if (mode[0] == 'r' && context->find != nullptr) name = context->find(context->finder, name);
  std::FILE* file = std::fopen(name, mode);
  return file != nullptr && std::strcmp(caller, "VlReadMem") == 0 ? with_final_newline(file) : file;
}

void vl_stop(const char* filename, int linenum, const char* /*hier*/) {
  if (output.empty()) fpusim_model_printf("%s:%d: the RTL stopped", filename, linenum);
  outcome = Outcome::stopped;
}

void vl_finish(const char* filename, int linenum, const char* hier) {
  vl_stop(filename, linenum, hier);
}

void vl_fatal(const char* filename, int linenum, const char* /*hier*/, const char* msg) {
  throw std::runtime_error(std::string{filename} + ":" + std::to_string(linenum) + ": " + msg);
}

fpusim::rtl::ModelInterface* fpusim_create_model(std::uint64_t seed) {
  const std::lock_guard<std::mutex> lock{seeding};
  return new Model{seed};
}

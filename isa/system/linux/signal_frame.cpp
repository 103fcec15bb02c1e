#include "isa/system/linux/signal_frame.hpp"

#include <algorithm>
#include <cstring>
#include <vector>

#include "isa/system/linux/address_space.hpp"

namespace fpusim::isa {
namespace {

constexpr std::uint64_t least_signal_stack = 2048;  // MINSIGSTKSZ

// The handler is called, not jumped to, so that its return has a call to match, for a predictor and for --function.
// Unwinders know a signal frame by the two instructions that it returns to.
constexpr std::array<std::uint32_t, 3> trampoline{0x000300e7,   // jalr t1
                                                  0x08b00893,   // li a7, 139
                                                  0x00000073};  // ecall

// The frame as bytes, with the offsets of Linux's struct rt_sigframe.
class Frame {
 public:
  static constexpr std::size_t context = sizeof(SignalInfo);

  explicit Frame(const Architecture& architecture)
      : word_(architecture.xlen / 8), fp_width_(architecture.d ? 8 : 4), has_q_(architecture.q), bytes_(fp() + 528) {}

  std::vector<std::uint8_t>& bytes() { return bytes_; }

  // Calls visit(offset, width, value) with each thing that is saved.
  template <class Visit>
  void for_each_field(Context& saved, SignalSet& mask, SignalStack& stack, std::uint8_t& fcsr, Visit visit) const {
    visit(context + 2 * word_, word_, stack.start);
    visit(context + 3 * word_, sizeof stack.flags, stack.flags);
    visit(context + 4 * word_, word_, stack.size);
    visit(context + 5 * word_, sizeof mask, mask);
    visit(integers(), word_, saved.pc);
    for (Register reg = 1; reg < first_fp_register; ++reg) visit(integers() + reg * word_, word_, saved.registers[reg]);
    const std::size_t after_fp = fp() + 32 * fp_width_;
    visit(after_fp, sizeof fcsr, fcsr);
    for (std::size_t i = 0; i < 32; ++i) {
      visit(fp() + i * fp_width_, fp_width_, saved.registers[first_fp_register + i]);
      // Linux has no Q, and programs expect D's layout. The upper halves just fit in the room that it leaves.
      if (has_q_) visit(after_fp + 4 + i * 8, 8, saved.upper_halves[first_fp_register + i]);
    }
  }

  // The last three words of the FP state are for extensions, and zero.
  bool claims_an_extension() const {
    return std::any_of(bytes_.end() - 12, bytes_.end(), [](std::uint8_t byte) { return byte != 0; });
  }

 private:
  std::size_t integers() const { return (context + 5 * word_ + 128 + 15) / 16 * 16; }
  std::size_t fp() const { return integers() + 32 * word_; }

  std::size_t word_;
  std::size_t fp_width_;
  bool has_q_;
  std::vector<std::uint8_t> bytes_;
};

// It lies just above the stack, and is mapped when first needed.
std::optional<std::uint64_t> trampoline_address(Core& core) {
  const std::uint64_t page = stack_top(core.architecture.xlen);
  if (core.memory.allows(page, page_size, executable)) return page;
  if (!core.memory.map(page, page + page_size, readable | writable)) return std::nullopt;
  core.memory.write(page, trampoline.data(), sizeof trampoline);
  core.memory.protect(page, page + page_size, readable | executable);
  return page;
}

}  // namespace

bool enter_handler(Core& core, Thread& thread, const SignalInfo& info, std::uint64_t handler, bool wants_signal_stack) {
  Frame frame(core.architecture);
  std::vector<std::uint8_t>& bytes = frame.bytes();
  std::uint64_t sp = core.registers[abi::sp];
  SignalStack stack = thread.signal_stack;
  if (stack.holds(sp) && !stack.holds(sp - bytes.size())) return false;
  if (wants_signal_stack && stack.state(sp) == 0) sp = stack.start + stack.size;
  sp = core.to_xlen(sp - bytes.size()) & ~std::uint64_t{15};

  Context saved = Context::of(core);
  SignalSet mask = thread.usually_blocked.value_or(thread.blocked);
  std::uint8_t fcsr = core.fcsr();
  if (stack.size == 0) stack.flags = SignalStack::disabled;
  std::memcpy(bytes.data(), &info, sizeof info);
  frame.for_each_field(saved, mask, stack, fcsr, [&](std::size_t offset, std::size_t width, const auto& value) {
    std::memcpy(&bytes[offset], &value, std::min(width, sizeof value));
  });
  const std::optional<std::uint64_t> start = trampoline_address(core);
  if (!start || !core.memory.write(sp, bytes.data(), bytes.size())) return false;

  thread.usually_blocked.reset();
  if ((stack.flags & SignalStack::disarms_itself) != 0) thread.signal_stack = {};
  core.pc = *start;
  core.registers[abi::t1] = handler;
  core.registers[abi::sp] = sp;
  core.registers[abi::a0] = info.signal;
  core.registers[abi::a1] = sp;
  core.registers[abi::a2] = sp + Frame::context;
  return true;
}

bool leave_handler(Core& core, Thread& thread) {
  Frame frame(core.architecture);
  std::vector<std::uint8_t>& bytes = frame.bytes();
  if (!core.memory.read(core.registers[abi::sp], bytes.data(), bytes.size()) || frame.claims_an_extension())
    return false;
  Context saved;
  SignalStack stack;
  std::uint8_t fcsr = 0;
  frame.for_each_field(saved, thread.blocked, stack, fcsr, [&](std::size_t offset, std::size_t width, auto& value) {
    std::memcpy(&value, &bytes[offset], std::min(width, sizeof value));
  });
  saved.pc &= ~std::uint64_t{1};
  saved.fflags = fcsr & 0x1f;
  saved.frm = fcsr >> 5;
  saved.load_into(core);
  change_signal_stack(thread, core.registers[abi::sp], stack);
  return true;
}

int change_signal_stack(Thread& thread, std::uint64_t sp, SignalStack wanted) {
  if (thread.signal_stack.holds(sp)) return -EPERM;
  const std::uint32_t mode = wanted.flags & ~SignalStack::disarms_itself;
  if (mode > SignalStack::disabled) return -EINVAL;
  if (mode != SignalStack::disabled && wanted.size < least_signal_stack) return -ENOMEM;
  wanted.flags &= SignalStack::disarms_itself;
  thread.signal_stack = mode == SignalStack::disabled ? SignalStack{} : wanted;
  return 0;
}

}  // namespace fpusim::isa

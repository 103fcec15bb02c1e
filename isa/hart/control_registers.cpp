#include "isa/hart/control_registers.hpp"

#include <string_view>

#include "isa/csr.hpp"

namespace fpusim::isa {
namespace {

constexpr std::uint64_t status_mie = 1 << 3;
constexpr std::uint64_t status_mpie = 1 << 7;
constexpr std::uint64_t status_mpp = 3 << 11;  // all ones for machine mode, or zero for user mode
constexpr int status_fs_shift = 13;
constexpr std::uint64_t status_mprv = 1 << 17;
constexpr std::uint64_t status_tw = 1 << 21;
constexpr std::uint64_t status_uxl_64 = std::uint64_t{2} << 32;
constexpr std::uint64_t machine_interrupts = 0x888;
constexpr std::uint64_t all_counters = 0xffffffff;

constexpr bool is_in(int number, int first, int count) {
  return number >= first && number < first + count;
}

// In RV32 a counter's upper half is a CSR of its own, this far above.
constexpr int upper_half_distance = csr::cycleh - csr::cycle;

constexpr bool is_upper_half(int number) {
  return is_in(number, csr::cycleh, 32) || is_in(number, csr::mcycleh, 32);
}

// What a hart may tie to zero: event counters and their selectors, memory protection and triggers.
constexpr bool is_unimplemented(int number) {
  return is_in(number, csr::cycle + 3, 29) || is_in(number, csr::mcycle + 3, 29) ||
         is_in(number, csr::mcountinhibit + 3, 29) || is_in(number, csr::pmpcfg0, 16) ||
         is_in(number, csr::pmpaddr0, 64) || is_in(number, csr::tselect, 4) || is_in(number, csr::mvendorid, 5);
}

}  // namespace

bool ControlRegisters::permits(int number, bool writes) const {
  // Bits 11:10 of the number are set if it is read-only, and bits 9:8 are the least privilege.
  if (writes && number >> 10 == 3) return false;
  if (core_.privilege() == Privilege::machine) return true;
  return (number >> 8 & 3) == 0 && (mcounteren_ >> (number & 31) & 1) != 0;
}

std::uint64_t ControlRegisters::status() const {
  const int xlen = core_.architecture.xlen;
  if (core_.architecture.zfinx) return mstatus_ | status_uxl_64;
  const std::uint64_t some_dirty = core_.fp_status == FpStatus::dirty ? std::uint64_t{1} << (xlen - 1) : 0;
  return mstatus_ | static_cast<std::uint64_t>(core_.fp_status) << status_fs_shift | status_uxl_64 | some_dirty;
}

std::uint64_t ControlRegisters::isa() const {
  const Architecture& architecture = core_.architecture;
  const auto letter = [](char name) { return std::uint64_t{1} << (name - 'A'); };
  std::uint64_t bits = static_cast<std::uint64_t>(architecture.xlen / 32) << (architecture.xlen - 2);
  for (const char name : std::string_view("IMACBU")) bits |= letter(name);
  if (architecture.zfinx) return bits;
  // C includes the compressed loads and stores of D, if there is D.
  if (architecture.zcmp && architecture.d) bits &= ~letter('C');
  return bits | letter('F') | (architecture.d ? letter('D') : 0) | (architecture.q ? letter('Q') : 0);
}

std::optional<std::uint64_t> ControlRegisters::read_whole(int number) const {
  switch (number) {
    case csr::mstatus: return status();
    case csr::misa: return isa();
    case csr::mie: return mie_;
    case csr::mtvec: return mtvec_;
    case csr::mcounteren: return mcounteren_;
    case csr::mscratch: return mscratch_;
    case csr::mepc: return mepc_;
    case csr::mcause: return mcause_;
    case csr::mtval: return mtval_;
    case csr::cycle:
    case csr::mcycle: return clocks_.cycle + cycle_offset_;
    case csr::instret:
    case csr::minstret: return clocks_.retired + retired_offset_;
    case csr::time: return clocks_.nanoseconds();
    case csr::menvcfg: return core_.menvcfg;
    case csr::mip:
    case csr::mcountinhibit: return 0;
    case csr::mstatush:
    case csr::menvcfgh: return core_.architecture.xlen == 32 ? std::optional(0) : std::nullopt;
    default: return is_unimplemented(number) ? std::optional(0) : std::nullopt;
  }
}

std::optional<std::uint64_t> ControlRegisters::read(int number) const {
  // In RV64 an even pmpcfg holds the next one's entries too.
  if (core_.architecture.xlen == 64 && is_in(number, csr::pmpcfg0, 16) && number % 2 != 0) return std::nullopt;
  const bool upper = core_.architecture.xlen == 32 && is_upper_half(number);
  const std::optional<std::uint64_t> whole = read_whole(upper ? number - upper_half_distance : number);
  if (!whole) return std::nullopt;
  return upper ? *whole >> 32 : core_.to_xlen(*whole);
}

void ControlRegisters::set_counter(int number, std::uint64_t value, std::uint64_t clock, std::uint64_t& offset) const {
  const int shift = is_upper_half(number) ? 32 : 0;
  const std::uint64_t part = core_.to_xlen(~std::uint64_t{0}) << shift;
  offset = (((clock + offset) & ~part) | value << shift) - clock;
}

std::uint64_t ControlRegisters::write(int number, std::uint64_t value) {
  switch (number) {
    case csr::mstatus:
      mstatus_ = value & (status_mie | status_mpie | status_mprv | status_tw);
      if ((value & status_mpp) == status_mpp) mstatus_ |= status_mpp;
      if (!core_.architecture.zfinx) core_.fp_status = static_cast<FpStatus>(value >> status_fs_shift & 3);
      break;
    case csr::mie: mie_ = value & machine_interrupts; break;
    case csr::mtvec: mtvec_ = value & ~std::uint64_t{2}; break;
    case csr::mcounteren: mcounteren_ = value & all_counters; break;
    case csr::menvcfg:
      core_.menvcfg = value & (allows_invalidating | allows_cleaning | allows_zeroing);
      if ((value & 0x10) == 0) core_.menvcfg &= allows_cleaning | allows_zeroing;  // the field's value 2 is reserved
      break;
    case csr::mscratch: mscratch_ = value; break;
    case csr::mepc: mepc_ = value & ~std::uint64_t{1}; break;
    case csr::mcause: mcause_ = value; break;
    case csr::mtval: mtval_ = value; break;
    case csr::mcycle:
    case csr::mcycleh: set_counter(number, value, clocks_.cycle, cycle_offset_); return value;
    case csr::minstret:
    case csr::minstreth:
      set_counter(number, value, clocks_.retired, retired_offset_);
      --retired_offset_;  // the write takes the place of this instruction's own increment
      return value;
    default: break;
  }
  return read(number).value_or(0);
}

void ControlRegisters::enter_trap(const Trap& trap) {
  mepc_ = core_.pc;
  mcause_ = static_cast<std::uint64_t>(trap.cause);
  mtval_ = trap.value;
  mstatus_ = (mstatus_ & ~(status_mie | status_mpie | status_mpp)) | ((mstatus_ & status_mie) != 0 ? status_mpie : 0) |
             (core_.privilege() == Privilege::machine ? status_mpp : 0);
  core_.blank.privilege = Privilege::machine;
  core_.reservation.reset();
  core_.pc = trap_vector();
}

void ControlRegisters::return_from_trap() {
  const bool to_machine = (mstatus_ & status_mpp) != 0;
  mstatus_ = (mstatus_ & ~(status_mie | status_mpp | (to_machine ? 0 : status_mprv))) | status_mpie |
             ((mstatus_ & status_mpie) != 0 ? status_mie : 0);
  core_.blank.privilege = to_machine ? Privilege::machine : Privilege::user;
  core_.pc = mepc_;
}

}  // namespace fpusim::isa

// The numbers of the control and status registers, and what a CSR instruction does to one.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace fpusim::isa {

namespace csr {
inline constexpr int fflags = 0x001, frm = 0x002, fcsr = 0x003;
inline constexpr int vstart = 0x008, vxsat = 0x009, vxrm = 0x00a, vcsr = 0x00f, vl = 0xc20, vtype = 0xc21,
                     vlenb = 0xc22;
inline constexpr int mstatus = 0x300, misa = 0x301, mie = 0x304, mtvec = 0x305, mcounteren = 0x306, menvcfg = 0x30a;
inline constexpr int mstatush = 0x310, menvcfgh = 0x31a, mcountinhibit = 0x320;
inline constexpr int mscratch = 0x340, mepc = 0x341, mcause = 0x342, mtval = 0x343, mip = 0x344;
inline constexpr int pmpcfg0 = 0x3a0, pmpaddr0 = 0x3b0, tselect = 0x7a0, tdata1 = 0x7a1, tdata2 = 0x7a2, tdata3 = 0x7a3;
inline constexpr int mcycle = 0xb00, minstret = 0xb02, mcycleh = 0xb80, minstreth = 0xb82;
inline constexpr int cycle = 0xc00, time = 0xc01, instret = 0xc02, cycleh = 0xc80, timeh = 0xc81, instreth = 0xc82;
inline constexpr int mvendorid = 0xf11, marchid = 0xf12, mimpid = 0xf13, mhartid = 0xf14, mconfigptr = 0xf15;
}  // namespace csr

// The bits of menvcfg that let user mode use cbo.inval, cbo.clean and cbo.flush, and cbo.zero.
inline constexpr unsigned allows_invalidating = 0x30, allows_cleaning = 0x40, allows_zeroing = 0x80;

// Empty for a CSR that the hart does not know by name.
std::string_view csr_name(int number);

// Setting or clearing with x0, or with an immediate of 0, only reads.
constexpr bool writes_csr(std::uint32_t word) {
  return (word >> 12 & 3) == 1 || (word >> 15 & 31) != 0;
}

// What the CSR instruction `word` writes over `old`. The forms with an immediate ignore `rs1`.
constexpr std::uint64_t csr_value_written(std::uint32_t word, std::uint64_t old, std::uint64_t rs1) {
  const std::uint64_t source = (word >> 14 & 1) != 0 ? word >> 15 & 31 : rs1;
  switch (word >> 12 & 3) {
    case 1: return source;
    case 2: return old | source;
    default: return old & ~source;
  }
}

// fcsr is frm in bits 7:5 and fflags in bits 4:0.
inline constexpr int frm_shift = 5;
inline constexpr std::uint8_t fflags_mask = 0x1f;

// The values of frm and of an instruction's rm field. The two with no name are reserved, and so is `dyn` in frm.
inline constexpr std::array<std::string_view, 8> rounding_names{"rne", "rtz", "rdn", "rup", "rmm", "", "", "dyn"};
inline constexpr unsigned rounding_mode_count = 5;
inline constexpr unsigned dynamic_rounding = 7;

// The mode of an instruction that has one. From rounding_mode_count up it is reserved.
constexpr unsigned rounding_mode(std::uint32_t word, unsigned frm) {
  const unsigned field = word >> 12 & 7;
  return field == dynamic_rounding ? frm : field;
}

struct FcsrAccess {
  std::uint8_t read;  // for rd
  std::uint8_t fcsr;  // all of it, afterwards
};

// Carries out an instruction of the kind fp_csr.
constexpr FcsrAccess access_fcsr(std::uint32_t word, std::uint64_t rs1, std::uint8_t fcsr) {
  const int number = static_cast<int>(word >> 20);
  const int shift = number == csr::frm ? frm_shift : 0;
  const unsigned field = number == csr::fflags ? fflags_mask : 0xffU >> shift << shift;
  const unsigned old = (fcsr & field) >> shift;
  const std::uint64_t written = csr_value_written(word, old, rs1) << shift;
  return {static_cast<std::uint8_t>(old), static_cast<std::uint8_t>((fcsr & ~field) | (written & field))};
}

}  // namespace fpusim::isa

// The x86-64 code of the binary32 and binary64 instructions.
//
// Both ISAs follow IEEE 754 and detect tininess after rounding. So with MXCSR in frm's mode, the host gives the same
// bits and raises the same flags, subnormals included. They differ only in these, which all take a detour:
// - a NaN result. The host keeps payloads, and raises no invalid for 0 × ∞ + NaN; it never raises more than RISC-V
// does.
// - an operand that is not boxed, a conversion beyond the integer's range, and a rounding mode that is not MXCSR's.
//
// A scalar instruction copies the upper bits of its first source, so a boxed operand gives a boxed result.
#ifdef __x86_64__
#include <bit>
#include <cmath>

#include "isa/csr.hpp"
#include "isa/fp_execute.hpp"
#include "isa/translate/block_writer.hpp"

namespace fpusim::isa {
namespace {

constexpr bool is_native(FpFormat format) {
  return format == FpFormat::f32 || format == FpFormat::f64;
}

constexpr std::uint64_t sign_bit(FpFormat format) {
  return std::uint64_t{1} << (info(format).width() - 1);
}

// The x86's numbers for rne, rtz, rdn and rup.
constexpr std::array<std::uint8_t, 4> host_roundings{0, 3, 1, 2};
constexpr unsigned toward_zero = 1;

// The greatest number that no mode rounds beyond 2^bits - 1.
std::uint64_t greatest_for(int bits, FpFormat format) {
  const int precision = info(format).precision;
  const double greatest = std::ldexp(1, bits) - std::ldexp(1, std::max(bits - precision, 0));
  return format == FpFormat::f64 ? std::bit_cast<std::uint64_t>(greatest)
                                 : std::bit_cast<std::uint32_t>(static_cast<float>(greatest));
}

unsigned rounding_field(const Instruction& instruction) {
  return rounding_mode(instruction.word, dynamic_rounding);
}

}  // namespace

bool BlockWriter::write_fp() {
  using enum FpOperation;
  if (instruction().kind == Kind::fp_csr) return access_fcsr();
  const FpMeaning& meaning = row().fp;
  if (instruction().kind == Kind::fp_illegal || !is_native(row().format) || !is_native(meaning.source_format)) {
    return false;
  }
  const bool rounds = instruction().kind >= Kind::fp_add && instruction().kind <= Kind::fp_convert;
  if (rounds && core_.architecture.flush_subnormals && meaning.operation != from_integer) return false;

  switch (meaning.operation) {
    case load:
    case store:
    case move_to_integer:
    case move_from_integer:
    case load_immediate: transfer_fp(); break;
    case add:
    case subtract:
    case multiply:
    case multiply_add:
    case multiply_subtract:
    case negated_multiply_subtract:
    case negated_multiply_add:
    case divide:
    case square_root: do_arithmetic(); break;
    case sign_copy:
    case sign_negate:
    case sign_xor: inject_sign(); break;
    case minimum_number:
    case maximum_number:
    case minimum:
    case maximum: select(); break;
    case equal:
    case less:
    case less_equal:
    case less_quiet:
    case less_equal_quiet: compare(); break;
    case from_float: convert_format(); break;
    case from_integer: convert_from_integer(); break;
    case to_integer:
      if (rounding_field(instruction()) == host_roundings.size()) return false;  // ties away from zero
      convert_to_integer();
      break;
    default: return false;
  }
  return true;
}

// The ones above the instruction's result in a register.
std::uint64_t BlockWriter::box_bits() const {
  return static_cast<std::uint64_t>(box(0, row().format, core_.architecture.flen()));
}

Xbyak::Xmm BlockWriter::operand(Register reg, const Xmm& spare) {
  Xmm value = read(reg, spare);
  const auto ones = static_cast<std::uint64_t>(box(0, row().fp.source_format, core_.architecture.flen()));
  if (ones != 0 && !boxed_[reg]) {
    vptest(value, constant(ones));
    jnc(detour());
  }
  return value;
}

void BlockWriter::require_own_rounding() {
  if (rounding_field(instruction()) == dynamic_rounding) return;
  cmp(byte[in_core(&core_.frm)], rounding_field(instruction()));
  jne(detour());
}

// From xmm0 to rd.
void BlockWriter::deliver_unless_nan() {
  row().format == FpFormat::f64 ? vucomisd(xmm0, xmm0) : vucomiss(xmm0, xmm0);
  jp(detour());
  write(instruction().rd, xmm0);
}

void BlockWriter::transfer_fp() {
  const bool is_double = row().format == FpFormat::f64;
  const Xmm place = place_for(instruction().rd, xmm0);
  switch (row().fp.operation) {
    case FpOperation::store: {
      const Address data = reach_memory(core_.memory.writes);
      const Xmm value = read(instruction().rs2, xmm0);
      return is_double ? vmovq(data, value) : vmovd(data, value);
    }
    case FpOperation::move_to_integer: vmovq(rax, read(instruction().rs1, xmm0)); return deliver_integer(!is_double);
    case FpOperation::load: {
      const Address data = reach_memory(core_.memory.reads);
      is_double ? vmovq(place, data) : vmovd(place, data);
      break;
    }
    case FpOperation::move_from_integer: {
      const Reg64 value = read(instruction().rs1, rax);
      is_double ? vmovq(place, value) : vmovd(place, value.cvt32());
      break;
    }
    default:
      vmovq(place, constant(static_cast<std::uint64_t>(execute_fp(instruction(), {}, 0, core_.architecture).value)));
  }
  if (box_bits() != 0) vorps(place, place, constant(box_bits()));
  write(instruction().rd, place);
}

void BlockWriter::do_arithmetic() {
  using enum FpOperation;
  require_own_rounding();
  const bool is_double = row().format == FpFormat::f64;
  const Xmm a = operand(instruction().rs1, xmm0);
  const Xmm b = row().has('T') ? operand(instruction().rs2, xmm1) : a;
  const Xmm c = row().has('R') ? operand(instruction().rs3, xmm2) : a;
  if (row().has('R') && a != xmm0) vmovaps(xmm0, a);
  switch (row().fp.operation) {
    case add: is_double ? vaddsd(xmm0, a, b) : vaddss(xmm0, a, b); break;
    case subtract: is_double ? vsubsd(xmm0, a, b) : vsubss(xmm0, a, b); break;
    case multiply: is_double ? vmulsd(xmm0, a, b) : vmulss(xmm0, a, b); break;
    case divide: is_double ? vdivsd(xmm0, a, b) : vdivss(xmm0, a, b); break;
    case square_root: is_double ? vsqrtsd(xmm0, a, a) : vsqrtss(xmm0, a, a); break;
    case multiply_add: is_double ? vfmadd213sd(xmm0, b, c) : vfmadd213ss(xmm0, b, c); break;
    case multiply_subtract: is_double ? vfmsub213sd(xmm0, b, c) : vfmsub213ss(xmm0, b, c); break;
    // The two ISAs give these two each other's names.
    case negated_multiply_subtract: is_double ? vfnmadd213sd(xmm0, b, c) : vfnmadd213ss(xmm0, b, c); break;
    default: is_double ? vfnmsub213sd(xmm0, b, c) : vfnmsub213ss(xmm0, b, c);
  }
  deliver_unless_nan();
}

void BlockWriter::inject_sign() {
  const FpOperation operation = row().fp.operation;
  const Xmm a = operand(instruction().rs1, xmm0);
  if (operation == FpOperation::sign_copy && instruction().rs1 == instruction().rs2) return write(instruction().rd, a);
  const Xmm b = operand(instruction().rs2, xmm1);
  // xmm1 gets the sign bit if a's sign is to flip.
  const Address sign = constant(sign_bit(row().format));
  if (operation != FpOperation::sign_xor) vxorps(xmm1, a, b);
  if (operation == FpOperation::sign_negate) {
    vandnps(xmm1, xmm1, sign);
  } else {
    vandps(xmm1, operation == FpOperation::sign_xor ? b : xmm1, sign);
  }
  const Xmm place = place_for(instruction().rd, xmm0);
  vxorps(place, a, xmm1);
  write(instruction().rd, place);
}

// Of two zeros the host gives the second. So it is asked both ways round, and the signs are combined.
void BlockWriter::select() {
  const bool is_double = row().format == FpFormat::f64;
  const bool wants_least =
      row().fp.operation == FpOperation::minimum_number || row().fp.operation == FpOperation::minimum;
  const Xmm a = operand(instruction().rs1, xmm0);
  const Xmm b = operand(instruction().rs2, xmm1);
  is_double ? vucomisd(a, b) : vucomiss(a, b);
  jp(detour());
  const auto choose = [&](const Xmm& to, const Xmm& first, const Xmm& second) {
    if (wants_least) return is_double ? vminsd(to, first, second) : vminss(to, first, second);
    is_double ? vmaxsd(to, first, second) : vmaxss(to, first, second);
  };
  choose(xmm2, a, b);
  choose(xmm0, b, a);
  wants_least ? vorps(xmm0, xmm0, xmm2) : vandps(xmm0, xmm0, xmm2);
  write(instruction().rd, xmm0);
}

void BlockWriter::compare() {
  using enum FpOperation;
  const FpOperation operation = row().fp.operation;
  // The host's predicates 0, 1 and 2 are feq, flt and fle. Adding 16 makes the last two quiet.
  const int relation = operation == equal ? 0 : (operation == less || operation == less_quiet ? 1 : 2);
  const auto predicate =
      static_cast<std::uint8_t>(relation + 16 * (operation == less_quiet || operation == less_equal_quiet));
  const Xmm a = operand(instruction().rs1, xmm0);
  const Xmm b = operand(instruction().rs2, xmm1);
  row().format == FpFormat::f64 ? vcmpsd(xmm0, a, b, predicate) : vcmpss(xmm0, a, b, predicate);
  vmovd(eax, xmm0);
  and_(eax, 1);
  deliver_integer(false);
}

void BlockWriter::convert_format() {
  const Xmm value = operand(instruction().rs1, xmm0);
  if (row().format == FpFormat::f64) {
    vcvtss2sd(xmm0, value, value);
  } else {
    require_own_rounding();
    vmovq(xmm1, constant(box_bits()));
    vcvtsd2ss(xmm0, xmm1, value);
  }
  deliver_unless_nan();
}

void BlockWriter::convert_from_integer() {
  const IntegerType type = row().fp.integer;
  const Reg64 value = read(instruction().rs1, rax);
  if (type == IntegerType::i32) {
    movsxd(rax, value.cvt32());
  } else {
    type == IntegerType::u32 ? mov(eax, value.cvt32()) : mov(rax, value);
  }
  if (type == IntegerType::u64) {
    test(rax, rax);
    js(detour());
  }
  // In a mode of its own, it is done here only if it is exact.
  const bool always_fits = row().format == FpFormat::f64 && type <= IntegerType::u32;
  if (rounding_field(instruction()) != dynamic_rounding && !always_fits) {
    mov(rcx, rax);
    sar(rcx, info(row().format).precision);
    inc(rcx);
    cmp(rcx, 1);
    ja(detour());
  }
  const Xmm place = place_for(instruction().rd, xmm0);
  vmovq(xmm1, constant(box_bits()));
  row().format == FpFormat::f64 ? vcvtsi2sd(place, xmm1, rax) : vcvtsi2ss(place, xmm1, rax);
  write(instruction().rd, place);
}

void BlockWriter::convert_to_integer() {
  const FpFormat format = row().format;
  const bool is_double = format == FpFormat::f64;
  const IntegerType type = row().fp.integer;
  Xmm value = operand(instruction().rs1, xmm0);

  // As unsigned integers, NaNs and negative numbers are greater than any positive number.
  is_double ? vmovq(rax, value) : vmovd(eax, value);
  if (type == IntegerType::i32 || type == IntegerType::i64) and_(rax, constant(~sign_bit(format)));
  cmp(rax, constant(greatest_for(type == IntegerType::i32 ? 31 : (type == IntegerType::u32 ? 32 : 63), format)));
  ja(detour());
  is_double ? vucomisd(value, value) : vucomiss(value, value);  // only to flag a subnormal, for Walk::is_ordinary

  if (const unsigned mode = rounding_field(instruction()); mode != toward_zero) {
    constexpr std::uint8_t as_mxcsr = 4;
    const std::uint8_t rounding = mode == dynamic_rounding ? as_mxcsr : host_roundings[mode];
    is_double ? vroundsd(xmm0, value, value, rounding) : vroundss(xmm0, value, value, rounding);
    value = xmm0;
  }
  is_double ? vcvttsd2si(rax, value) : vcvttss2si(rax, value);
  deliver_integer(type <= IntegerType::u32);
}

// What libm does all the time: it reads frm, and saves and restores the flags.
bool BlockWriter::access_fcsr() {
  const bool writes = writes_csr(instruction().word);
  if (instruction().immediate == csr::frm && !writes) {
    movzx(eax, byte[in_core(&core_.frm)]);
    deliver_integer(false);
    return true;
  }
  if (instruction().immediate != csr::fflags || (writes && row().mnemonic() != "csrrw")) return false;

  const Address fflags = byte[in_core(&core_.fflags)];
  vstmxcsr(ptr[rip + &runtime_.mxcsr]);
  mov(ecx, ptr[rip + &runtime_.mxcsr]);
  and_(ecx, static_cast<std::uint32_t>(runtime_.fflags_by_mxcsr.size() - 1));
  lea(rax, ptr[rip + runtime_.fflags_by_mxcsr.data()]);
  movzx(ecx, byte[rax + rcx]);
  movzx(eax, fflags);
  or_(eax, ecx);
  if (writes) {
    copy(instruction().rs1, rdx);
    and_(edx, fflags_mask);
    mov(fflags, dl);
    // Writing MXCSR is slow, and needless if the new value has all of its flags.
    Label kept;
    andn(ecx, edx, ecx);
    jz(kept);
    mov(ecx, ptr[rip + &runtime_.mxcsr]);
    or_(ptr[rip + &runtime_.ever_raised], ecx);
    vldmxcsr(ptr[rip + &runtime_.modes]);
    L(kept);
  }
  deliver_integer(false);
  return true;
}

}  // namespace fpusim::isa
#endif

// The x86-64 code of the integer instructions, and of every access to memory.
#ifdef __x86_64__
#include <bit>
#include <vector>

#include "isa/translate/block_writer.hpp"
#include "support/text.hpp"

namespace fpusim::isa {
namespace {

using Operand32Or64 = const Xbyak::Reg32e&;

// As a row's function: it leaves in `a`, which is rax or eax, the result of `a` and `b`. It may change `d`, which is
// rdx or edx, but not `b`.
using IntegerCode = void (*)(BlockWriter& x, Operand32Or64 a, Operand32Or64 b, Operand32Or64 d);

// The host traps on a divisor of 0, and may on one of -1.
template <bool is_signed, bool wants_remainder>
void divide_code(BlockWriter& x, Operand32Or64 a, Operand32Or64 b, Operand32Or64 d) {
  x.lea(d, x.ptr[b.cvt64() + 1]);
  x.cmp(d, 1);
  x.jbe(x.detour());
  if (is_signed) {
    a.isBit(64) ? x.cqo() : x.cdq();
    x.idiv(b);
  } else {
    x.xor_(d, d);
    x.div(b);
  }
  if (wants_remainder) x.mov(a, d);
}

template <int shift, bool of_low_word>
void shift_add_code(BlockWriter& x, Operand32Or64 a, Operand32Or64 b, Operand32Or64 /*d*/) {
  if (of_low_word) x.mov(x.eax, x.eax);
  x.lea(a, x.ptr[b.cvt64() + x.rax * (1 << shift)]);
}

// clang-format off
#define CODE(statements) \
  [](BlockWriter& x, [[maybe_unused]] Operand32Or64 a, [[maybe_unused]] Operand32Or64 b, \
     [[maybe_unused]] Operand32Or64 d) { statements; }

const std::pair<std::string_view, IntegerCode> integer_codes[] = {
    {"lui",                   CODE(x.mov(a, b))},
    {"add addi addw addiw",   CODE(x.add(a, b))},
    {"sub subw",              CODE(x.sub(a, b))},
    {"and andi",              CODE(x.and_(a, b))},
    {"or ori",                CODE(x.or_(a, b))},
    {"xor xori",              CODE(x.xor_(a, b))},
    {"sll slli sllw slliw",   CODE(x.shlx(a, a, b))},
    {"srl srli srlw srliw",   CODE(x.shrx(a, a, b))},
    {"sra srai sraw sraiw",   CODE(x.sarx(a, a, b))},
    {"slt slti",              CODE(x.cmp(a, b); x.setl(x.al); x.movzx(x.eax, x.al))},
    {"sltu sltiu",            CODE(x.cmp(a, b); x.setb(x.al); x.movzx(x.eax, x.al))},
    {"mul mulw",              CODE(x.imul(a, b))},
    {"mulh",                  CODE(x.imul(b); x.mov(a, d))},
    {"mulhu",                 CODE(x.mul(b); x.mov(a, d))},
    {"div divw",              divide_code<true, false>},
    {"divu divuw",            divide_code<false, false>},
    {"rem remw",              divide_code<true, true>},
    {"remu remuw",            divide_code<false, true>},
    {"sh1add",                shift_add_code<1, false>},
    {"sh2add",                shift_add_code<2, false>},
    {"sh3add",                shift_add_code<3, false>},
    {"add.uw",                shift_add_code<0, true>},
    {"sh1add.uw",             shift_add_code<1, true>},
    {"sh2add.uw",             shift_add_code<2, true>},
    {"sh3add.uw",             shift_add_code<3, true>},
    {"slli.uw",               CODE(x.mov(x.eax, x.eax); x.shlx(a, a, b))},
    {"andn",                  CODE(x.andn(a, b, a))},
    {"orn",                   CODE(x.andn(a, a, b); x.not_(a))},
    {"xnor",                  CODE(x.xor_(a, b); x.not_(a))},
    {"clz clzw",              CODE(x.lzcnt(a, a))},
    {"ctz ctzw",              CODE(x.tzcnt(a, a))},
    {"cpop cpopw",            CODE(x.popcnt(a, a))},
    {"min",                   CODE(x.cmp(a, b); x.cmovg(a, b))},
    {"minu",                  CODE(x.cmp(a, b); x.cmova(a, b))},
    {"max",                   CODE(x.cmp(a, b); x.cmovl(a, b))},
    {"maxu",                  CODE(x.cmp(a, b); x.cmovb(a, b))},
    {"sext.b",                CODE(x.movsx(a, x.al))},
    {"sext.h",                CODE(x.movsx(a, x.ax))},
    {"zext.h",                CODE(x.movzx(a, x.ax))},
    {"rol rolw",              CODE(x.mov(x.ecx, b.cvt32()); x.rol(a, x.cl))},
    {"ror rori rorw roriw",   CODE(x.mov(x.ecx, b.cvt32()); x.ror(a, x.cl))},
    {"rev8",                  CODE(x.bswap(a))},
    {"bclr bclri",            CODE(x.btr(a, b))},
    {"bset bseti",            CODE(x.bts(a, b))},
    {"binv binvi",            CODE(x.btc(a, b))},
    {"bext bexti",            CODE(x.shrx(a, a, b); x.and_(a, 1))},
    {"czero.eqz",             CODE(x.test(b, b); x.cmovz(a, b))},
    {"czero.nez",             CODE(x.xor_(d, d); x.test(b, b); x.cmovnz(a, d))},
};
#undef CODE
// clang-format on

IntegerCode integer_code_of(Op op) {
  static const std::vector<IntegerCode> by_row = [] {
    std::map<std::string_view, IntegerCode> by_name;
    for (const auto& [names, code] : integer_codes) {
      for (const std::string_view name : split(names, " ")) by_name[name] = code;
    }
    std::vector<IntegerCode> codes;
    for (const Row& row : rows()) codes.push_back(by_name[row.mnemonic()]);
    return codes;
  }();
  return by_row[static_cast<std::size_t>(op)];
}

}  // namespace

bool BlockWriter::compute() {
  const auto [encoding, immediate, op, kind, format, rd, rs1, rs2, rs3] = instruction();
  if (rd == 0) return true;
  // The commonest of all need no copy.
  if (row().mnemonic() == "addi" || row().mnemonic() == "add") {
    const Reg64 place = place_for(rd, rax);
    const Reg64 first = read(rs1, rax);
    lea(at_xlen(place), ptr[rs2 != 0 ? first + read(rs2, rcx) : first + immediate]);
    write(rd, place);
    return true;
  }

  const IntegerCode code = integer_code_of(op);
  if (code == nullptr) return false;
  copy(rs1, rax);
  if (!row().has('t')) mov(rcx, immediate);
  const Reg64 second = row().has('t') ? read(rs2, rcx) : rcx;
  const bool is_word = row().bytes == 4;
  const auto sized = [&](const Reg64& reg) { return is_word ? Xbyak::Reg32e(reg.cvt32()) : at_xlen(reg); };
  code(*this, sized(rax), sized(second), sized(rdx));
  deliver_integer(is_word);
  return true;
}

// From rax to rd. A word is sign-extended in RV64.
void BlockWriter::deliver_integer(bool is_word) {
  if (!is_word) return write(instruction().rd, rax);
  const Reg64 place = place_for(instruction().rd, rax);
  is_rv32() ? mov(place.cvt32(), eax) : movsxd(place, eax);
  write(instruction().rd, place);
}

// As PageCache::holds() and host(). This is the only way from a guest's address to the host's, and so what keeps a
// guest inside its own memory.
Xbyak::Address BlockWriter::reach_memory(const PageCache& pages) {
  lea(at_xlen(rax), ptr[read(instruction().rs1, rax) + instruction().immediate]);
  if (step().has_address) mov(note(), rax);
  rorx(ecx, eax, std::countr_zero(page_size));
  and_(ecx, PageCache::size - 1);
  mov(rdx, rax);
  and_(rdx, static_cast<std::uint32_t>(~(page_size - row().bytes)));  // which is sign-extended
  cmp(rdx, ptr[in_core(pages.pages()) + rcx * 8]);
  jne(detour());
  add(rax, ptr[in_core(pages.offsets()) + rcx * 8]);
  return Xbyak::AddressFrame(8 * row().bytes)[rax];
}

void BlockWriter::load() {
  const Address data = reach_memory(core_.memory.reads);
  const Reg64 place = place_for(instruction().rd, rax);
  const bool is_signed = row().action == Action::load;
  if (data.isBit(8 | 16)) {
    is_signed ? movsx(at_xlen(place), data) : movzx(place.cvt32(), data);
  } else if (data.isBit(32) && is_signed && !is_rv32()) {
    movsxd(place, data);
  } else {
    mov(place.changeBit(data.getBit()), data);
  }
  write(instruction().rd, place);
}

void BlockWriter::store() {
  const Address data = reach_memory(core_.memory.writes);
  mov(data, read(instruction().rs2, rcx).changeBit(data.getBit()));
}

}  // namespace fpusim::isa
#endif

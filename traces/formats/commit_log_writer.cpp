#include "traces/formats/commit_log_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "isa/csr.hpp"
#include "isa/row.hpp"
#include "isa/zcmp.hpp"
#include "isa/zfinx.hpp"
#include "traces/check/fp_state.hpp"
#include "traces/formats/log_line.hpp"

namespace fpusim::traces {
namespace {

using isa::Kind;

class Line {
 public:
  explicit Line(const isa::Architecture& architecture) : xlen_(architecture.xlen), flen_(architecture.flen()) {}

  void add(std::string_view text) { end_ += text.copy(end_, text.size()); }
  void add(char character) { *end_++ = character; }

  void add_hex(isa::Value value, int width) {
    add("0x");
    for (int digit = width / 4; digit-- > 0; value >>= 4) end_[digit] = "0123456789abcdef"[value & 15];
    end_ += width / 4;
  }

  void add_register(isa::Register reg, isa::Value value) {
    const int number = reg % isa::first_fp_register;
    add(isa::is_fp(reg) ? " f" : " x");
    add(static_cast<char>('0' + (number < 10 ? number : number / 10)));
    add(number < 10 ? ' ' : static_cast<char>('0' + number % 10));
    add(' ');
    add_hex(value, isa::is_fp(reg) ? flen_ : xlen_);
  }

  void add_csr(int number, std::uint64_t value) {
    const std::string_view name = isa::csr_name(number);
    constexpr int most_digits = 4;
    add(" c");
    end_ = std::to_chars(end_, end_ + most_digits, number).ptr;
    add('_');
    add(name.empty() ? "unknown-csr" : name);
    add(' ');
    add_hex(value, xlen_);
  }

  void add_load(std::uint64_t address) {
    add(" mem ");
    add_hex(address, xlen_);
  }

  void add_store(std::uint64_t address, isa::Value data, int bytes) {
    constexpr int widest = 8;  // Spike logs a wider store in pieces, the lowest first
    for (int done = 0; done < bytes; done += widest) {
      add_load(address + done);
      add(' ');
      add_hex(data >> (8 * done), 8 * std::min(bytes, widest));
    }
  }

  std::string_view text() const { return {text_.data(), end_}; }

 private:
  int xlen_;
  int flen_;
  std::array<char, 2048> text_;  // the longest line is that of cbo.zero, with a store for each byte
  char* end_ = text_.data();
};

// Spike lists writes in order of number, with a register before a CSR of the same number.
void add_writes(Line& line, const isa::Record& record, const isa::UpperHalves& halves, std::uint8_t fcsr) {
  const isa::Instruction& instruction = record.instruction;
  bool rd_is_due = instruction.rd != 0;
  const auto add_rd_if_up_to = [&](int number) {
    if (!rd_is_due || instruction.rd % isa::first_fp_register > number) return;
    isa::write_result(instruction.rd, halves, record.result,
                      [&](isa::Register reg, isa::Value value) { line.add_register(reg, value); });
    rd_is_due = false;
  };
  const auto add_csr = [&](int number, std::uint64_t value) {
    add_rd_if_up_to(number);
    line.add_csr(number, value);
  };

  if (instruction.kind == Kind::fp_csr) {
    const bool writes = isa::writes_csr(instruction.word);
    if (writes && instruction.immediate != isa::csr::frm) add_csr(isa::csr::fflags, fcsr & isa::fflags_mask);
    if (writes && instruction.immediate != isa::csr::fflags) add_csr(isa::csr::frm, fcsr >> isa::frm_shift);
  } else if (isa::goes_to_fpu(instruction.kind) && record.flags != 0) {
    add_csr(isa::csr::fflags, fcsr & isa::fflags_mask);
  }
  if (record.csr != 0) add_csr(record.csr, record.side_value);
  add_rd_if_up_to(isa::first_fp_register);
}

void add_accesses(Line& line, const isa::Record& record) {
  const isa::Row& row = isa::row_of(record.instruction.op);
  switch (record.instruction.kind) {
    case Kind::load:
    case Kind::fp_load: line.add_load(record.address); break;
    case Kind::store:
    case Kind::fp_store:
      if (row.action != isa::Action::zero_block) return line.add_store(record.address, record.result, row.bytes);
      for (int byte = 0; byte < row.bytes; ++byte) line.add_store(record.address + byte, 0, 1);
      break;
    case Kind::atomic:
      if (row.action != isa::Action::store_conditional) line.add_load(record.address);
      if (row.action == isa::Action::atomic || (row.action == isa::Action::store_conditional && record.result == 0)) {
        line.add_store(record.address, record.side_value, row.bytes);
      }
      break;
    default: break;
  }
}

// The parts of a Zcmp instruction, which write only x registers, and none twice.
void add_parts(Line& line, std::span<const isa::Record> parts) {
  for (isa::Register reg = 1; reg < isa::first_fp_register; ++reg) {
    for (const isa::Record& part : parts) {
      if (part.instruction.rd == reg) line.add_register(reg, part.result);
    }
  }
  for (const isa::Record& part : parts) add_accesses(line, part);
}

}  // namespace

isa::Batch CommitLogWriter::next(std::uint64_t cycle) {
  const isa::Batch batch = source_.next(cycle);
  if (batch.state != nullptr) {
    fcsr_ = batch.state->fcsr;
    if (started_) file_.write(fmt::format("core   0: >>>>  {}\n", gap_marker));
  }
  started_ = true;
  const isa::Record* first = batch.records.data();
  for (const isa::Record& record : batch.records) {
    if (isa::is_unfinished(record.instruction)) continue;
    if (!record.trapped) write({first, &record + 1});
    first = &record + 1;
  }
  return batch;
}

void CommitLogWriter::write(std::span<const isa::Record> parts) {
  const isa::Record& record = parts.back();
  const isa::Instruction& instruction = record.instruction;
  fcsr_ = fcsr_after(record, fcsr_);
  Line line(architecture_);
  line.add("core   0: ");
  line.add(static_cast<char>('0' + static_cast<int>(record.privilege)));
  line.add(' ');
  line.add_hex(record.pc, architecture_.xlen);
  line.add(" (");
  line.add_hex(instruction.word, 8 * isa::length_of(instruction.word));
  line.add(')');
  if (parts.size() > 1) {
    add_parts(line, parts);
  } else {
    add_writes(line, record, isa::upper_halves_of(instruction, architecture_), fcsr_);
    add_accesses(line, record);
  }
  line.add('\n');
  file_.write(line.text());
}

}  // namespace fpusim::traces

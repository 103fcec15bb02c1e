// Renaming: which instruction gives each source its value, and whether a physical register is free for a result.
//
// Values are in the records, so physical registers are only counted. A commit frees one: that of the value which the
// instruction overwrote.
#pragma once

#include "host/out_of_order/reorder_buffer.hpp"
#include "host/parts/moves.hpp"

namespace fpusim::host {

class Renamer {
 public:
  Renamer(const pipeline::OutOfOrder& core, ReorderBuffer& window)
      : window_(window),
        release_delay_(core.release_delay),
        free_{FreeList{core.integer_registers - per_file}, FreeList{core.fp_registers - per_file}} {
    writers_.fill(nobody);
    committed_.fill({.readable = {.cause = Cause::integer_dependency}});  // of a wait to cross to the FPU
  }

  // The first cycle in which a physical register is free for `rd`. `claims` counts, for each file, those that older
  // instructions of the same group will take, and now this one too.
  std::uint64_t room_for(isa::Register rd, std::array<std::size_t, 2>& claims) const {
    return rd == 0 ? 0 : free_[isa::is_fp(rd)].free_from(claims[isa::is_fp(rd)]++);
  }

  // The value of a source of the instruction that is being dispatched. If that is not known yet, publish() will tell.
  const Result* read(InFlight& op, std::uint8_t source, isa::Register reg) {
    if (!window_.holds(writers_[reg])) return &committed_[reg];
    InFlight& writer = window_[writers_[reg]];
    if (writer.result.readable.until != not_yet) return &writer.result;
    op.next_reader[source] = std::exchange(writer.first_reader, {window_.slot_of(op), source});
    return nullptr;
  }

  // For a source of the instruction that is being dispatched in `cycle`. If a move that is dispatched with it writes
  // that register, this is the one that the move copies, unless that has been written since.
  isa::Register past_move(isa::Register reg, std::uint64_t cycle, const isa::Architecture& architecture) const {
    const std::uint64_t move = writers_[reg];
    if (!window_.holds(move) || window_[move].dispatched.until != cycle) return reg;
    const isa::Register copied = copied_by(window_[move].instruction(), architecture);
    return copied == 0 || (window_.holds(writers_[copied]) && writers_[copied] >= move) ? reg : copied;
  }

  void write(const InFlight& op) {
    const isa::Register rd = op.instruction().rd;
    if (rd == 0) return;
    free_[isa::is_fp(rd)].take();
    writers_[rd] = op.number;
    if (op.halves.rd == 0) return;
    free_[0].take();
    writers_[op.halves.rd] = op.number;
  }

  // Calls tell(reader, source) for each source that has waited for the result.
  void publish(const InFlight& writer, const auto& tell) {
    for (Reader link = writer.first_reader; link.slot != Reader::end;) {
      InFlight& reader = window_[link.slot];
      tell(reader, link.source);
      link = reader.next_reader[link.source];
    }
  }

  void commit(const InFlight& op, std::uint64_t cycle) {
    const isa::Register rd = op.instruction().rd;
    if (rd == 0) return;
    committed_[rd] = op.result;
    free_[isa::is_fp(rd)].give_back(cycle + release_delay_);
    if (op.halves.rd == 0) return;
    committed_[op.halves.rd] = op.result;
    free_[0].give_back(cycle + release_delay_);
  }

  void squash() {
    writers_.fill(nobody);
    for (FreeList& file : free_) file.squash();
  }

 private:
  static constexpr int per_file = isa::first_fp_register;

  ReorderBuffer& window_;
  int release_delay_;
  std::array<FreeList, 2> free_;  // integer, then FP: the registers beyond those that hold committed values
  std::array<std::uint64_t, isa::register_count> writers_;  // the youngest dispatched, which may have committed
  std::array<Result, isa::register_count> committed_;       // after an early commit, a result may be still to come
};

}  // namespace fpusim::host

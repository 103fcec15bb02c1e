// Whole runs held in memory, which only a test can afford.
#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "isa/fp_execute.hpp"
#include "support/temporary_folder.hpp"
#include "support/text.hpp"
#include "traces/check/fp_state.hpp"
#include "traces/formats/commit_log_writer.hpp"
#include "traces/replay/input.hpp"
#include "traces/replay/replay.hpp"

namespace fpusim::traces {

using Records = std::vector<isa::Record>;

inline bool follows_from(const isa::Record& record, const isa::FpState& state, const isa::Architecture& architecture) {
  const isa::Instruction instruction = isa::decode(record.instruction.word, architecture);
  if (instruction.kind == isa::Kind::fp_csr) {
    return isa::access_fcsr(instruction.word, 0, state.fcsr).read == record.result;
  }
  auto operands = record.operands;
  const std::array sources{instruction.rs1, instruction.rs2, instruction.rs3};
  for (int i = 0; i < 3; ++i) {
    if (!isa::is_fp(sources[i])) continue;
    operands[i] = state.registers[sources[i] - isa::first_fp_register];
    if (!record.trapped && operands[i] != record.operands[i]) return false;
  }
  if (instruction.kind == isa::Kind::fp_load) operands[1] = record.result;
  const isa::FpResult result = isa::execute_fp(instruction, operands, state.fcsr >> isa::frm_shift, architecture);
  return result.illegal ? record.instruction.kind == isa::Kind::fp_illegal
                        : result == isa::FpResult{record.result, record.flags, record.trapped};
}

// Fails the test if an FPU fed the records would not have the operands of one that is not marked unknown, or would
// not give its result. What an unknown one leaves in the FPU is taken to be wrong.
inline Records drain(isa::Source& source, const isa::Architecture& architecture) {
  Records records;
  isa::FpState fpu;
  for (isa::Batch batch = source.next(0); !batch.records.empty(); batch = source.next(0)) {
    if (batch.state != nullptr) fpu = *batch.state;
    for (isa::Record record : batch.records) {
      records.push_back(record);
      if (record.unknown) {
        record.result = ~record.result;
        record.flags ^= record.instruction.kind > isa::Kind::fp_store ? isa::fflags_mask : 0;
      } else if (isa::goes_to_fpu(record.instruction.kind) && !follows_from(record, fpu, architecture)) {
        FAIL("an FPU cannot reproduce record ", records.size());
      }
      apply(record, fpu);
    }
  }
  return records;
}

inline std::string log_of(isa::Source& source, const isa::Architecture& architecture) {
  const TemporaryFolder folder;
  OutputFile file(folder.path() / "log");
  CommitLogWriter writer(source, architecture, file);
  drain(writer, architecture);
  file.commit();
  return read_text(folder.path() / "log");
}

struct Replayed {
  explicit Replayed(std::string_view log, const isa::Architecture& architecture = {},
                    const isa::ProgramOptions& options = {})
      : program(open_input(TemporaryFolder().write("core.log", log), architecture, options)),
        records(drain(*program, program->architecture())),
        findings(as_replay(*program)->findings()) {
    for (const std::string& sentence : as_replay(*program)->assumptions()) notes += sentence + "\n";
    for (const std::string& sentence : program->warnings()) notes += sentence + "\n";
    for (const LogMismatch& mismatch : findings.first_mismatches) {
      wrong_lines.push_back(mismatch.line);
      notes += mismatch.message + "\n";
    }
  }

  bool says(std::string_view words) const { return notes.find(words) != std::string::npos; }

  std::unique_ptr<isa::Program> program;
  Records records;
  Findings findings;
  std::vector<std::uint64_t> wrong_lines;
  std::string notes;
};

// Whether the timing engines would see the same instructions.
inline bool time_alike(const Records& a, const Records& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](const isa::Record& x, const isa::Record& y) {
    return x.pc == y.pc && x.instruction.word == y.instruction.word && x.instruction.kind == y.instruction.kind &&
           x.redirects == y.redirects;
  });
}

}  // namespace fpusim::traces

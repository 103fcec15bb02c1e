// Passes a source's records on, and writes them as `spike --log-commits` does.
//
//   OutputFile file(path);
//   CommitLogWriter logged(region, program->architecture(), file);
//   run_fast(design, logged, observers);
//   file.commit();
//
// The source must execute its instructions: a replayed log may lack the values.
#pragma once

#include <cstdint>

#include "isa/record.hpp"
#include "support/output_file.hpp"

namespace fpusim::traces {

class CommitLogWriter final : public isa::Source {
 public:
  CommitLogWriter(isa::Source& source, const isa::Architecture& architecture, OutputFile& file)
      : source_(source), architecture_(architecture), file_(file) {}

  isa::Batch next(std::uint64_t cycle) override;

 private:
  void write(std::span<const isa::Record> parts);  // of one instruction

  isa::Source& source_;
  isa::Architecture architecture_;
  OutputFile& file_;
  std::uint8_t fcsr_ = 0;
  bool started_ = false;
};

}  // namespace fpusim::traces

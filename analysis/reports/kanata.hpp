// A log in the Kanata format, version 4, which the Konata pipeline viewer opens.
#pragma once

#include <map>
#include <string>

#include "analysis/reports/waits.hpp"
#include "isa/symbols.hpp"
#include "support/output_file.hpp"

namespace fpusim::analysis {

class KanataLog final : public WaitObserver {
 public:
  // Logs `length` instructions from number `start`. The file and the symbols must outlast the log.
  KanataLog(OutputFile& file, const pipeline::Design& design, const isa::Symbols& symbols, std::uint64_t start,
            std::uint64_t length);

  // Writes the end of the instructions still in flight.
  void finish();

 private:
  void on_issue(const Issued& issued, std::span<const Wait> waits) override;
  std::uint64_t next_wanted(std::uint64_t number) const override;
  void add_stalls(const Issued& issued, std::span<const Wait> waits, std::uint64_t id);
  void write_before(std::uint64_t cycle);

  OutputFile& file_;
  pipeline::Design design_;
  const isa::Symbols& symbols_;
  std::uint64_t start_;
  std::uint64_t length_;
  // Time only goes forward in the log, so lines wait here, by cycle, until no later instruction can add to them.
  std::map<std::uint64_t, std::string> pending_;
  std::optional<std::uint64_t> written_cycle_;
};

}  // namespace fpusim::analysis

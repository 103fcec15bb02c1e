// The jobs of `fpusim verify` from end to end: files in, reports out. All throw InputError.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "support/shards.hpp"
#include "testbench/verify/results.hpp"

namespace fpusim::testbench::verify {

struct SessionOptions {
  std::optional<std::uint64_t> count;  // operations in all; by default 100,000 of each kind
  std::uint64_t seed = 1;
  std::vector<std::string> operations;  // by their names in the DUT file; all of them if empty
  bool exhaustive = false;
  std::string replay;  // steps, or @FILE, to play in place of a campaign
  std::string vcd;     // for the waveform of the replay

  std::string json;
  std::string junit;
  std::string findings;  // the folder for the waveforms of findings; TOP-findings if empty
  bool no_waveforms = false;
  bool full_warnings = false;  // all that Verilator says, and not just the first warning of each kind

  std::uint64_t threads = 1;
  Spread spread;
  std::function<bool(std::uint64_t, std::uint64_t)> on_progress;  // as in CampaignOptions
};

// Whether a name is that of RTL, which is easily given in place of a DUT file.
bool is_rtl_file(std::string_view name);

// Checks the RTL that a DUT file describes, prints the report, and writes the files that the options name.
Results check_dut(const std::string& dut_file, const SessionOptions& options, const Console& console);

// Prints the report and writes the files of a whole run, from the JSON that the shards of one run wrote.
Results report_on_shards(const std::string& dut_file, const std::vector<std::string>& shard_files,
                         const SessionOptions& options, const Console& console);

struct DraftOptions {
  std::vector<std::string> files;  // RTL, and lists of it that end in .f
  std::string top;
  std::vector<std::string> include_folders;
  bool full_warnings = false;
};

// Prints a DUT file, guessed from the ports of the RTL.
void print_draft(const DraftOptions& options, const Console& console);

}  // namespace fpusim::testbench::verify

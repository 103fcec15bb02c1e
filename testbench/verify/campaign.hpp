// A whole check of a unit: traffic in, results out.
//
//   Bench bench(description, dut);
//   const Results results = run_campaign(bench, {.plan = {.count = 100'000, .operations = {0}}});
#pragma once

#include <functional>
#include <memory>

#include "testbench/verify/results.hpp"
#include "testbench/verify/traffic.hpp"

namespace fpusim::testbench::verify {

struct CampaignOptions {
  Plan plan;
  std::uint64_t shard = 1;
  std::uint64_t shard_count = 1;
  std::filesystem::path findings_folder{};  // for waveforms, made only if there is a finding; none if empty
  // Each thread but the calling one makes a DUT of its own. The results do not depend on the number of threads.
  std::uint64_t threads = 1;
  std::function<std::unique_ptr<Dut>()> make_dut{};
  // Called before each batch, with the batches started and the batches in all. Returns false to stop.
  std::function<bool(std::uint64_t, std::uint64_t)> on_progress{};
};

Results run_campaign(Bench& bench, const CampaignOptions& options);

// Plays one script. Its findings are named but not shrunk.
Replay replay(Bench& bench, const Script& script, const std::filesystem::path& waveform);

}  // namespace fpusim::testbench::verify

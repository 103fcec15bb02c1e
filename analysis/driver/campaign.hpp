// A random co-simulation in shards. All throw InputError.
#pragma once

#include <fpusim/run.hpp>

#include "analysis/driver/simulate.hpp"
#include "support/shards.hpp"

namespace fpusim::analysis {

// One shard's share of the random instructions, with a seed that no shard of a nearby campaign has.
ProgramSpec shard_of(ProgramSpec program, const Shard& shard);

// Checks all that can be checked before the tasks start, and gives the job that runs them. `spread` must ask for Slurm.
JobArray plan_campaign(const ProgramSpec& program, const DesignSpec& design, const RunOptions& options,
                       const Spread& spread, const Console& console);

// Runs the job, and sums the results of its tasks. A task that left none fails the campaign.
RunReport run_campaign(const JobArray& job, const Console& console);

}  // namespace fpusim::analysis

#pragma once

#include "analysis/driver/run.hpp"
#include "support/shards.hpp"

namespace fpusim::analysis {

// One result from those of the tasks of a random co-simulation. A task that left none fails the campaign.
RunResult merge_campaign(const JobArray& job);

}  // namespace fpusim::analysis

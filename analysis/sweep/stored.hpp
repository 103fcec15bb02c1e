// The files in a sweep's folder `points`: their names, and what they hold.
#pragma once

#include <filesystem>
#include <string>

#include "pipeline/design/design.hpp"
#include "support/cache.hpp"
#include "support/json.hpp"

namespace fpusim::analysis::sweep {

std::string counts_name(Digest program, const pipeline::Design& design);
// Designs with the same RTL have the same name.
std::string synthesis_name(Digest flow, pipeline::Design design);

void store(const std::filesystem::path& file, const pipeline::Design& design, const Json& result);
// Null if the file is missing or damaged: a result has either an error, or cycles or an area.
Json stored_result(const std::filesystem::path& file);
bool is_done(const std::filesystem::path& file);

// Adds to counts that version 0.1 stored the figures that a point has had since, all of which follow from them.
Json with_later_figures(Json counts, const pipeline::Design& design);

}  // namespace fpusim::analysis::sweep

// A sweep's points as files. None depends on when, where or in how many parts the sweep ran.
#pragma once

#include "analysis/sweep/ranking.hpp"

namespace fpusim::analysis::sweep {

std::string to_csv(const Plan& plan, const std::vector<Point>& points);
// A shard has this much.
Json to_json(const Plan& plan, const std::vector<Point>& points);
// The members that a whole sweep has besides: `programs`, `baseline`, `ranking` and `effects`.
Json to_json(const Plan& plan, const Ranking& ranking);
std::string to_html(const Plan& plan, const std::vector<Point>& points, const Ranking& ranking,
                    const std::vector<std::string>& warnings);

}  // namespace fpusim::analysis::sweep

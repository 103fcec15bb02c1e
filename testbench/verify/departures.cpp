#include "testbench/verify/departures.hpp"

#include <algorithm>
#include <cmath>

#include "testbench/verify/notation.hpp"
#include "testbench/verify/words.hpp"

namespace fpusim::testbench::verify {

void read_departures(Section& section, Departures& departures, std::vector<Rounding>& modes) {
  ieee754::Environment& env = departures.environment;
  if (const Entry* profile = section.find("profile")) {
    env.profile = static_cast<ieee754::Profile>(profile->choice({profile_names().begin(), profile_names().end()}));
  }
  if (const Entry* tininess = section.find("tininess")) {
    const bool before = tininess->choice({"before", "after"}) == 0;
    env.tininess = before ? ieee754::Tininess::before_rounding : ieee754::Tininess::after_rounding;
  }
  section.read("flush_to_zero", env.flush_to_zero);
  section.read("denormals_are_zero", env.denormals_are_zero);
  section.read("default_nan", env.default_nan);
  section.read("any_nan", departures.any_nan);
  section.read("any_zero_sign", departures.any_zero_sign);
  section.read("any_invalid_integer", departures.any_invalid_integer);
  section.read("unchecked_boxes", departures.unchecked_boxes);
  if (const Entry* ignored = section.find("ignore_flags")) {
    std::vector<std::string_view> names(flag_count);
    for (int flag = 0; flag < flag_count; ++flag) names[flag] = flag_name(flag);
    departures.ignored_flags = 0;
    for (const Entry& name : ignored->elements()) {
      departures.ignored_flags |= static_cast<Flags>(1 << name.choice(names));
    }
  }
  if (const Entry* ulps = section.find("ulps")) {
    departures.ulps = ulps->node().value<double>();
    if (!ulps->node().is_number() || !(departures.ulps > 0 && departures.ulps < INFINITY)) {
      ulps->fail("expected a number above zero");
    }
  }
  if (const Entry* listed = section.find("modes")) {
    modes.clear();
    for (const Entry& name : listed->elements()) modes.push_back(named(rounding_named, name.text(), name));
    if (modes.empty()) listed->fail("name at least one mode");
    std::ranges::sort(modes);
    modes.erase(std::unique(modes.begin(), modes.end()), modes.end());
  }
}

void read_liberties(Section& section, Liberties& liberties) {
  section.read("withdraws_valid", liberties.withdraws_valid);
  section.read("changes_in_stall", liberties.changes_in_stall);
  section.read("reorders_in_stall", liberties.reorders_in_stall);
  section.read("valid_waits_for_ready", liberties.valid_waits_for_ready);
  section.read("zero_at_power_on", liberties.zero_at_power_on);
  section.read("no_reset_in_flight", liberties.no_reset_in_flight);
}

}  // namespace fpusim::testbench::verify

// The reductions of recommended.hpp, chosen at run time by name.
//
//   const auto dot = Reduction::parse("f64_dot");
//   const auto [result, flags] = dot->evaluate(p, q, Environment{});
#pragma once

#include "ieee754/recommended/recommended.hpp"

namespace fpusim::ieee754::recommended {

struct ReductionInfo {
  std::string_view name;  // without the format: "sumAbs"
  bool has_q;             // whether it takes a second vector
  bool scaled;            // if not, the scale is zero
  Result<Scaled> (*run)(const Format&, Vector, Vector, const Environment&);
};

std::span<const ReductionInfo> reductions();

struct Reduction {
  Format format;
  ReductionInfo info;

  static std::optional<Reduction> parse(std::string_view name);

  Result<Scaled> evaluate(Vector p, Vector q, const Environment& env) const { return info.run(format, p, q, env); }
};

}  // namespace fpusim::ieee754::recommended

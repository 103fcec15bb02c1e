#include "ieee754/recommended/reduction.hpp"

namespace fpusim::ieee754::recommended {
namespace {

Result<Scaled> as_scaled(const Result<Scaled>& result) {
  return result;
}

Result<Scaled> as_scaled(const Result<AnyBits>& result) {
  return {{result.value}, result.flags};
}

template <auto Reduce>
constexpr ReductionInfo reduction_row(std::string_view name, bool scaled) {
  constexpr bool has_q = std::is_invocable_v<decltype(Reduce), Format, Vector, Vector, Environment>;
  return {name, has_q, scaled, [](const Format& format, Vector p, [[maybe_unused]] Vector q, const Environment& env) {
            if constexpr (has_q) {
              return as_scaled(Reduce(format, p, q, env));
            } else {
              return as_scaled(Reduce(format, p, env));
            }
          }};
}

constexpr std::array reduction_table{
    reduction_row<sum>("sum", false),
    reduction_row<sum_abs>("sumAbs", false),
    reduction_row<sum_square>("sumSquare", false),
    reduction_row<dot>("dot", false),
    reduction_row<scaled_product>("scaledProd", true),
    reduction_row<scaled_product_of_sums>("scaledProdSum", true),
    reduction_row<scaled_product_of_differences>("scaledProdDiff", true),
};

}  // namespace

std::span<const ReductionInfo> reductions() {
  return reduction_table;
}

std::optional<Reduction> Reduction::parse(std::string_view name) {
  const std::size_t mark = name.rfind('_');
  if (mark == std::string_view::npos) return std::nullopt;
  const std::optional<Format> format = parse_format(name.substr(0, mark));
  for (const ReductionInfo& info : reduction_table) {
    if (format && info.name == name.substr(mark + 1)) return Reduction{*format, info};
  }
  return std::nullopt;
}

}  // namespace fpusim::ieee754::recommended

// verify's own traffic against units that lose one bit at one shift.
#include <fmt/format.h>

#include "testbench/tests/lost_bit_argument.hpp"
#include "testbench/tests/verify_setup.hpp"

namespace fpusim::testbench::lost_bit {
namespace {

constexpr Format f32{8, 24};
constexpr std::array<std::string_view, 3> functions{"mul", "div", "mulAdd"};

// The family of one operation, as units that show their flags and as units that do not.
class Population {
 public:
  Population(Format format, std::string_view function)
      : function_(function), kills_{Kills(format, true), Kills(format, false)} {}

  const Kills& kills(bool shows_flags) const { return kills_[shows_flags ? 0 : 1]; }

  void run(const std::array<std::uint64_t, 3>& operands, Rounding mode) {
    const Format& format = kills_[0].format();
    const Operand a = format.unpack(operands[0]);
    const Operand b = format.unpack(operands[1]);
    const Operand c = format.unpack(operands[2]);
    const bool c_is_zero = (operands[2] & (bit_at(format.exponent_width + format.p - 1) - 1)) == 0;
    if (a.digits == 0 || b.digits == 0 || (c.digits == 0 && !c_is_zero)) return;
    for (Kills& kills : kills_) {
      if (function_ == "mul") kills.multiply(a, b, mode);
      if (function_ == "div") kills.divide(a, b, mode);
      if (function_ == "mulAdd") kills.multiply_add(a, b, c, mode);
    }
  }

  // Kills every member that cannot be shown to be unreachable.
  void argue(const std::vector<Rounding>& modes) {
    for (Kills& kills : kills_) {
      Argument argument(kills, modes);
      if (function_ == "mul") argument.multiply();
      if (function_ == "div") argument.divide();
      if (function_ == "mulAdd") argument.multiply_add();
    }
  }

 private:
  std::string_view function_;
  std::array<Kills, 2> kills_;
};

// The three operations are in one unit, and share the count.
std::vector<Population> after_traffic(const std::vector<Rounding>& modes, std::uint64_t count, std::uint64_t seed) {
  std::vector<std::string_view> names;
  std::ranges::transform(modes, std::back_inserter(names), [](Rounding mode) { return name_of(mode); });
  verify::Setup setup{
      {.units = {}}, verify::full_data_pins, "", fmt::format("modes = ['{}']", fmt::join(names, "', '"))};
  std::vector<Population> populations;
  for (const std::string_view function : functions) {
    setup.design.units.push_back({fmt::format("f32_{}", function), 0});
    populations.emplace_back(f32, function);
  }
  const verify::Description description = setup.description();
  verify::Mock mock(setup.design);
  const verify::Bench bench(description, mock);
  verify::Traffic traffic(bench, {.count = count, .seed = seed, .operations = {0, 1, 2}});
  verify::Script script;
  for (std::uint64_t batch = 0; batch < traffic.batch_count(); ++batch) {
    traffic.write_batch(batch, script);
    for (const verify::Step& step : script) {
      if (step.action != verify::Step::Action::issue) continue;
      std::array<std::uint64_t, 3> operands{};
      std::ranges::transform(step.operands, operands.begin(), [](auto x) { return static_cast<std::uint64_t>(x); });
      populations[step.operation].run(operands, step.rounding);
    }
  }
  return populations;
}

void check_none(const std::vector<std::string>& members) {
  CHECK_MESSAGE(members.empty(), members.size(), ": ",
                fmt::to_string(fmt::join(members.begin(), members.begin() + std::min(std::ssize(members), 8L), "; ")));
}

// The argument does not cover the loss of a term's bit. These are the shifts at which no such member may survive.
std::vector<std::string> living_term_members(const Kills& kills) {
  struct Range {
    Frame frame;
    int shifts;
    int bits;
  };
  std::vector<std::string> living;
  for (const auto& [frame, shifts, bits] :
       {Range{raw_bit, 24, 48}, {product_alignment, 18, 48}, {addend_alignment, 46, 24}}) {
    for (int shift = 0; shift < shifts; ++shift) {
      for (int bit = 0; bit < bits; ++bit) {
        if (kills.is_dead(frame, shift, bit)) continue;
        living.push_back(fmt::format("frame {} shift {} bit {}", static_cast<int>(frame), shift, bit));
      }
    }
  }
  return living;
}

const std::vector<std::vector<Rounding>> mode_sets{
    {Rounding::nearest_even, Rounding::toward_zero, Rounding::down, Rounding::up, Rounding::nearest_away},
    {Rounding::nearest_even},
    {Rounding::toward_zero},
    {Rounding::down},
    {Rounding::up},
    {Rounding::nearest_away}};

TEST_CASE("200,000 vectors shared by multiply, divide and multiply-add kill every reachable unit that loses a bit") {
  for (std::size_t set = 0; set < mode_sets.size(); ++set) {
    const std::vector<Population> populations = after_traffic(mode_sets[set], 200'000, set + 1);
    for (std::size_t i = 0; i < functions.size(); ++i) {
      Population all = populations[i];
      all.argue(mode_sets[set]);
      for (const bool shows_flags : {true, false}) {
        INFO(functions[i], ", modes ", set, ", flags ", shows_flags);
        const Kills& kills = populations[i].kills(shows_flags);
        check_none(all.kills(shows_flags).beyond(kills));
        if (functions[i] == "mulAdd") check_none(living_term_members(kills));
      }
    }
  }
}

TEST_CASE("in a small format, no input kills a unit that the argument calls unreachable") {
  constexpr Format e5m2{5, 3};
  constexpr Format e6m3{6, 4};
  for (const std::string_view function : functions) {
    const bool fused = function == "mulAdd";
    const Format format = fused ? e5m2 : e6m3;
    const std::uint64_t magnitudes = std::uint64_t{1} << (format.exponent_width + format.p - 1);
    for (const Rounding mode : {Rounding::nearest_even, Rounding::up}) {
      Population tried(format, function);
      for (std::uint64_t a = 0; a < magnitudes; ++a) {
        for (std::uint64_t b = fused ? a : 0; b < magnitudes; ++b) {
          for (std::uint64_t c = 0; c < (fused ? 2 * magnitudes : 1); ++c) tried.run({a, b, c}, mode);
        }
      }
      Population argued(format, function);
      argued.argue({mode});
      for (const bool shows_flags : {true, false}) {
        INFO(function, " ", name_of(mode), ", flags ", shows_flags);
        std::vector<std::string> refuting = tried.kills(shows_flags).beyond(argued.kills(shows_flags));
        std::erase_if(refuting, [&](const std::string& name) { return fused && !name.starts_with("frame 0"); });
        check_none(refuting);
        CHECK(tried.kills(shows_flags).beyond(Kills(format, shows_flags)).size() > 20);
      }
    }
  }
}

TEST_CASE("verify finds a multiplier that loses the last bit of its product at one subnormal shift") {
  const auto loses_bit = [](const ieee754::Operands& operands, Rounding mode, verify::Result& result) {
    const Operand a = f32.unpack(static_cast<std::uint64_t>(operands[0]));
    const Operand b = f32.unpack(static_cast<std::uint64_t>(operands[1]));
    const Exact product{a.digits * b.digits, a.scale + b.scale, a.negative != b.negative};
    if (length_of(product.digits) != 48 || f32.shift_at(product.exponent()) != 3) return;
    result.value = f32.round(product.without(0), mode).first | (product.negative ? bit_at(31) : 0);
  };
  verify::Result known{};
  loses_bit({0x1f40002b, 0x1f60be83}, Rounding::up, known);
  const auto right = operation_named("f32_mul").evaluate({0x1f40002b, 0x1f60be83}, {.rounding = Rounding::up}, false);
  CHECK((known.value + 1 == right.value));
  const verify::Setup setup{verify::tampered("f32_mul", loses_bit)};
  CHECK(setup.run({{.count = 6000}}).mismatches() > 0);
}

TEST_CASE("no flush discards the one case that fills a deciding bit's bin") {
  const verify::Results results = verify::Setup{{.units = {{"f32_mul", 3}}}, verify::tagged}.run({{.count = 14'000}});
  CHECK(results.skipped() > 0);
  for (const std::string& hole : results.operations[0].coverage.holes) CHECK(!hole.starts_with("deciding"));
}

}  // namespace
}  // namespace fpusim::testbench::lost_bit

#include "testbench/verify/shrink.hpp"

#include <algorithm>
#include <utility>

namespace fpusim::testbench::verify {
namespace {

// Past this, nobody reads the operands.
constexpr std::size_t most_steps_to_polish = 24;
constexpr int most_rounds = 4;

class Shrinker {
 public:
  Shrinker(Script script, const Bench& bench, const std::function<bool(const Script&)>& still_fails)
      : script_(std::move(script)), bench_(bench), still_fails_(still_fails) {}

  Script finish() {
    for (int round = 0; round < most_rounds; ++round) {
      const Script before = script_;
      remove_steps();
      if (script_.size() > most_steps_to_polish) break;
      if (lengthen_holds()) remove_steps();
      for (std::size_t i = 0; i < script_.size(); ++i) simplify_timing(i);
      remove_steps();
      for (std::size_t i = 0; i < script_.size(); ++i) simplify_values(i);
      if (script_ == before) break;
    }
    return script_;
  }

 private:
  bool adopt(Script candidate) {
    if (candidate.empty() || candidate == script_ || !still_fails_(candidate)) return false;
    script_ = std::move(candidate);
    return true;
  }

  template <class Change>
  bool attempt(std::size_t index, Change change) {
    Script candidate = script_;
    change(candidate[index]);
    return adopt(std::move(candidate));
  }

  // From the end, in ever smaller pieces.
  void remove_steps() {
    for (std::size_t size = std::bit_floor(script_.size()); size > 0; size /= 2) {
      for (std::size_t end = script_.size(); end > 0; end -= std::min(size, end)) {
        Script candidate;
        for (std::size_t i = 0; i < script_.size(); ++i) {
          if (i >= end || i + size < end || script_[i].suspect) candidate.push_back(script_[i]);
        }
        adopt(std::move(candidate));
      }
    }
  }

  template <class Member>
  void lower(std::size_t index, Member member) {
    if (attempt(index, [&](Step& step) { member(step) = 0; })) return;
    for (int cut = std::bit_floor(member(script_[index])); cut > 0; cut /= 2) {
      if (member(script_[index]) > cut) {
        attempt(index, [&](Step& step) { member(step) -= static_cast<std::uint8_t>(cut); });
      }
    }
  }

  // Steps that only bring a result to a short hold at the right time can go if the hold is long.
  bool lengthen_holds() {
    constexpr std::uint8_t long_hold = 32;
    Script candidate = script_;
    for (Step& step : candidate) step.hold = step.hold == 0 ? step.hold : std::max(step.hold, long_hold);
    return adopt(std::move(candidate));
  }

  // A stall needs steps to fill the time until a result shows; holding that result needs none.
  void turn_stall_into_hold(std::size_t index) {
    for (std::size_t held = 0; held <= index && script_[index].stall != 0; ++held) {
      if (script_[held].action != Step::Action::issue) continue;
      Script candidate = script_;
      candidate[held].hold = std::exchange(candidate[index].stall, 0);
      adopt(std::move(candidate));
    }
  }

  void simplify_timing(std::size_t index) {
    if (bench_.wiring().out_ready) turn_stall_into_hold(index);
    lower(index, [](Step& step) -> std::uint8_t& { return step.stall; });
    lower(index, [](Step& step) -> std::uint8_t& { return step.hold; });
    for (int i = 0; i < 3; ++i) lower(index, [i](Step& step) -> std::uint8_t& { return step.delay[i]; });
    attempt(index, [](Step& step) { step.junk = 0; });
    attempt(index, [](Step& step) { step.awaits = false; });
    if (script_[index].action == Step::Action::issue || script_[index].action == Step::Action::power_on) return;
    attempt(index, [](Step& step) { step = {.action = step.action, .stall = step.stall}; });
  }

  void simplify_values(std::size_t index) {
    const int operation = script_[index].operation;
    if (operation == Step::no_operation) return;
    attempt(index, [](Step& step) { step.unboxed = 0; });
    for (const Rounding mode : bench_.wiring().operations[operation].modes) {
      if (mode == script_[index].rounding || attempt(index, [&](Step& step) { step.rounding = mode; })) break;
    }
    const auto types = bench_.description().capabilities[operation].operation.operand_types();
    if (types.size() > 1 && types[0].is_floating() && types[0] == types[1]) balance_exponents(index, types[0].format);
    for (std::size_t i = 0; i < types.size(); ++i) simplify_operand(index, i, types[i]);
  }

  static int exponent_of(const AnyBits& value, const ieee754::Format& format) {
    return static_cast<int>(value >> format.exponent_position()) & format.top_exponent_field();
  }

  // False, changing nothing, if that would leave the normal numbers.
  static bool move_exponent(AnyBits& value, const ieee754::Format& format, int distance) {
    const int from = exponent_of(value, format);
    const int to = from + distance;
    if (std::min(from, to) < 1 || std::max(from, to) >= format.top_exponent_field()) return false;
    value = value ^ AnyBits(static_cast<unsigned>(from ^ to)) << format.exponent_position();
    return true;
  }

  // Brings the second operand near one, while the first makes up for it as in a product, or follows as in a sum.
  void balance_exponents(std::size_t index, const ieee754::Format& format) {
    for (const int direction : {-1, 1}) {
      attempt(index, [&](Step& step) {
        const int distance = format.bias() - exponent_of(step.operands[1], format);
        Step moved = step;
        if (move_exponent(moved.operands[1], format, distance) &&
            move_exponent(moved.operands[0], format, direction * distance)) {
          step = moved;
        }
      });
    }
  }

  void simplify_operand(std::size_t index, std::size_t which, const ieee754::Type& type) {
    const auto change = [&](auto edit) { return attempt(index, [&](Step& step) { edit(step.operands[which]); }); };
    const auto clear = [&](const AnyBits& bits) { change([&](AnyBits& value) { value = value & ~bits; }); };
    int digits = type.width;
    if (type.is_floating()) {
      const ieee754::Format& format = type.format;
      const AnyBits one = AnyBits(static_cast<unsigned>(format.bias())) << format.exponent_position() |
                          (mask_of(format.exponent_position()) ^ mask_of(format.fraction_width()));
      if (script_[index].operands[which] == one || change([&](AnyBits& value) { value = one; })) return;
      clear(sign_bit(type));
      change([&](AnyBits& value) { move_exponent(value, format, format.bias() - exponent_of(value, format)); });
      digits = format.fraction_width();
    }
    for (int size = static_cast<int>(std::bit_ceil(static_cast<unsigned>(digits))); size > 0; size /= 2) {
      for (int low = 0; low < digits; low += size) clear(mask_of(std::min(low + size, digits)) ^ mask_of(low));
    }
  }

  Script script_;
  const Bench& bench_;
  const std::function<bool(const Script&)>& still_fails_;
};

}  // namespace

Script shrunk(Script script, const Bench& bench, const std::function<bool(const Script&)>& still_fails) {
  return Shrinker(std::move(script), bench, still_fails).finish();
}

}  // namespace fpusim::testbench::verify

// Which members of the family any input at all could kill.
//
// A lost bit changes nothing unless it is kept, is the round bit, or is the only 1 below that. So it is enough to
// try one result of all ones at each shift, and every result with at most one sticky bit. Such a result is assumed to
// be possible unless arithmetic rules it out. A member that survives them all is therefore unreachable.
#pragma once

#include <functional>
#include <map>

#include "testbench/stimulus/integer.hpp"
#include "testbench/tests/lost_bit_family.hpp"

namespace fpusim::testbench::lost_bit {

class Argument {
 public:
  Argument(Kills& kills, std::vector<Rounding> modes) : kills_(kills), modes_(std::move(modes)), p_(kills.format().p) {}

  // The subnormal factor has `zeros` leading zeros. Two subnormal factors have a product beyond every member's shift.
  void multiply() {
    for (int zeros = 0; zeros < p_; ++zeros) {
      for (const int slack : {0, 1}) {
        if (zeros == p_ - 1 && slack == 0) continue;  // a power of two makes no carry
        const auto splits = [&](Word odd) {
          return std::ranges::any_of(factor_lengths(odd), [&](const auto& lengths) {
            return lengths.first <= p_ - zeros && lengths.first + lengths.second == length_of(odd) + slack;
          });
        };
        try_results(2 * p_ - slack - zeros, Heads::each, splits, [&](const Exact& x, Rounding mode, bool kills) {
          return kills_.product(x, slack, zeros, mode, kills);
        });
      }
    }
  }

  // The dividend is the quotient times the divisor, so a quotient that ends is no longer than an operand. For the
  // dividend to have the lesser significand that product must carry, which it does soonest with a divisor of all ones.
  void divide() {
    for (const int slack : {0, 1}) {
      const auto divides = [&](Word odd) {
        const int room = p_ - length_of(odd);
        return slack == 0 ? room >= 0 : room > 0 && length_of(odd * (bit_at(room) - 1)) == p_;
      };
      try_results(2 * p_, Heads::largest, divides,
                  [&](const Exact& x, Rounding mode, bool kills) { return kills_.quotient(x, slack, mode, kills); });
    }
  }

  // The addend is a multiple of the smallest subnormal, so all that a subnormal result drops comes from the product.
  void multiply_add() {
    int dropped = 0;
    const auto has_product = [&](Word odd) {
      const Word tail = odd & (bit_at(std::max(dropped, 0)) - 1);
      if (tail <= 1) return true;
      for (const Word ending : {tail, bit_at(dropped) - tail}) {
        for (Word product = ending; product < bit_at(2 * p_); product += bit_at(dropped)) {
          if (!factor_lengths(product).empty()) return true;
        }
      }
      return false;
    };
    try_results(3 * p_ + 4, Heads::largest, has_product, [&](const Exact& x, Rounding mode, bool kills) {
      dropped = x.exponent() < kills_.format().min_normal() ? kills_.format().lowest() - x.scale : 0;
      return kills_.sum(x, mode, kills);
    });
  }

 private:
  // The largest is enough where no smaller head could be possible without it.
  enum class Heads : std::uint8_t { each, largest };
  using Possible = std::function<bool(Word odd)>;
  using Give = std::function<bool(const Exact&, Rounding, bool kills)>;

  void try_results(int width, Heads heads, const Possible& is_possible, const Give& give) {
    // With more bits kept than this there are too many results to rule them all out.
    constexpr int most_enumerated = 12;
    for (int kept = -kills_.shifts(); kept <= p_ + 1; ++kept) {
      const int exponent = kills_.format().lowest() + kept - 1;
      const auto is_fatal = [&](Word digits, bool kills) {
        bool any = false;
        for (const Rounding mode : modes_) {
          for (const bool negative : {false, true}) {
            any = give({digits, exponent - length_of(digits) + 1, negative}, mode, kills) || any;
          }
        }
        return any;
      };
      is_fatal(bit_at(width + 1) - 1, true);
      if (kept <= 0 && is_fatal(1, false) && is_possible(1)) is_fatal(1, true);
      // A head is the bits kept and the round bit. Those with the same last two bits lose their tail alike.
      const int head_length = std::min(kept, p_) + 1;
      for (int depth = 0; kept >= 0 && head_length + depth <= width; ++depth) {
        const std::int64_t least = std::int64_t{1} << (head_length - 1);
        for (std::int64_t start = 2 * least - 1; start >= std::max(least, 2 * least - 4); --start) {
          for (std::int64_t head = start; head >= (heads == Heads::each ? least : start); head -= 4) {
            const Word digits = static_cast<Word>(head) << depth | 1;
            if (!is_fatal(digits, false)) break;
            if ((heads == Heads::each && kept > most_enumerated) || is_possible(digits)) is_fatal(digits, true);
          }
        }
      }
    }
  }

  // Of each pair of factors of at most p bits, in both orders, by trial division.
  const std::vector<std::pair<int, int>>& factor_lengths(Word odd) {
    static std::map<std::pair<int, Word>, std::vector<std::pair<int, int>>> known;
    const auto [entry, is_new] = known.try_emplace({p_, odd});
    if (!is_new) return entry->second;
    std::vector<std::uint64_t> divisors{1};
    for (std::uint64_t rest = static_cast<std::uint64_t>(odd), prime = 3; rest > 1; rest /= prime) {
      if (exact::Integer{rest}.is_prime()) prime = rest;
      while (rest % prime != 0) prime += 2;
      for (std::size_t i = divisors.size(); i-- > 0;) divisors.push_back(divisors[i] * prime);
    }
    for (const Word divisor : divisors) {
      const std::pair lengths{length_of(divisor), length_of(odd / divisor)};
      if (std::max(lengths.first, lengths.second) <= p_) entry->second.push_back(lengths);
    }
    return entry->second;
  }

  Kills& kills_;
  std::vector<Rounding> modes_;
  int p_;
};

}  // namespace fpusim::testbench::lost_bit

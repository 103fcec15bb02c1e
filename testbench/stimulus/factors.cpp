#include "testbench/stimulus/factors.hpp"

#include <algorithm>
#include <mutex>
#include <numeric>
#include <unordered_map>
#include <vector>

#include "testbench/stimulus/patterns.hpp"

namespace fpusim::testbench::exact {
namespace {

using ieee754::Uint128;

constexpr unsigned trial_limit = 1 << 12;
constexpr int longest_divided = 128;  // trial division works on two words
constexpr int longest_factored = 64;  // and Pollard's method on one
constexpr int longest_enumerated_head = 12;

// An odd number. Multiplying by its inverse modulo 2^64 divides a multiple exactly, and takes any other word above
// `most`.
struct Modulus {
  std::uint64_t value;
  std::uint64_t inverse;
  std::uint64_t most;

  explicit Modulus(std::uint64_t odd)
      : value(odd),
        inverse(static_cast<std::uint64_t>(modular_inverse(odd, 64).bits())),
        most(~std::uint64_t{0} / odd) {}

  bool divides(std::uint64_t word) const { return word * inverse <= most; }

  // Montgomery's reduction: a word that shares the same factors with this number.
  std::uint64_t reduce(Uint128 number) const {
    const std::uint64_t high = ieee754::high_half(number);
    const std::uint64_t cleared = ieee754::high_half(Uint128{ieee754::low_half(number) * inverse} * value);
    return std::max(high, cleared) - std::min(high, cleared);
  }
};

// As many primes as multiply to one word.
struct PrimeGroup {
  Modulus product{1};
  std::vector<Modulus> primes;
};

std::vector<PrimeGroup> group_small_primes() {
  std::vector<PrimeGroup> groups(1);
  std::vector<bool> composite(trial_limit);
  for (unsigned n = 3; n < trial_limit; n += 2) {
    if (composite[n]) continue;
    for (unsigned multiple = n * n; multiple < trial_limit; multiple += n) composite[multiple] = true;
    if (groups.back().product.most < n) groups.emplace_back();
    groups.back().product = Modulus(groups.back().product.value * n);
    groups.back().primes.emplace_back(n);
  }
  return groups;
}

// Pollard's rho method, with Brent's doubling. If all factors show in one batch, another sequence is tried.
std::uint64_t proper_divisor(std::uint64_t composite) {
  constexpr std::uint64_t batch = 16;
  for (std::uint64_t increment = 1;; ++increment) {
    std::uint64_t fixed = 2;
    std::uint64_t moving = 2;
    std::uint64_t product = 1;
    std::uint64_t divisor = 1;
    for (std::uint64_t step = 1; divisor == 1; ++step) {
      moving = static_cast<std::uint64_t>((Uint128{moving} * moving + increment) % composite);
      const std::uint64_t distance = std::max(moving, fixed) - std::min(moving, fixed);
      product = static_cast<std::uint64_t>(Uint128{product} * distance % composite);
      if (step % batch == 0) divisor = std::gcd(product, composite);
      if (std::has_single_bit(step)) fixed = moving;
    }
    if (divisor != composite) return divisor;
  }
}

void add_large_primes(std::uint64_t number, std::vector<Uint128>& primes) {
  if (number < std::uint64_t{trial_limit} * trial_limit || Integer{number}.is_prime()) return primes.push_back(number);
  const std::uint64_t divisor = proper_divisor(number);
  add_large_primes(divisor, primes);
  add_large_primes(number / divisor, primes);
}

// Returns what is left of an odd number.
Uint128 remove_small_primes(Uint128 number, std::vector<Uint128>& primes) {
  static const std::vector<PrimeGroup> groups = group_small_primes();
  for (const PrimeGroup& group : groups) {
    const std::uint64_t word = group.product.reduce(number);
    for (const Modulus& prime : group.primes) {
      for (bool divides = prime.divides(word); divides; divides = prime.divides(prime.reduce(number))) {
        number /= prime.value;
        primes.push_back(prime.value);
      }
    }
  }
  return number;
}

// The divisors of the product of these primes, which are in order.
std::vector<Uint128> divisors_of(const std::vector<Uint128>& primes) {
  std::vector<Uint128> divisors{1};
  for (std::size_t i = 0, first = 0; i < primes.size(); ++i) {
    if (i > 0 && primes[i] != primes[i - 1]) first = 0;
    const std::size_t end = divisors.size();
    for (; first < end; ++first) divisors.push_back(divisors[first] * primes[i]);
  }
  return divisors;
}

// The number that makes the shape's ending with the odd `factor`, and has `head` above the bits that this decides.
Integer cofactor(const Shape& shape, const Integer& factor, const Integer& head) {
  const int count = shape.ending_length;
  return (head << count) + (shape.ending * modular_inverse(factor, count)).low(count);
}

bool has_lengths(const Shape& shape, const Integer& a, const Integer& b) {
  return a.length() + b.length() == shape.factor_lengths() && std::max(a.length(), b.length()) <= shape.precision &&
         (a * b).length() == shape.length;
}

class FactorSearch {
 public:
  explicit FactorSearch(const Shape& shape) : shape_(shape), head_(shape.length - shape.ending_length) {}

  Factoring run() {
    if (shape_.factor_lengths() > 2 * shape_.precision) return {{}, true};
    if (head_ <= 0 && shape_.ending.length() != shape_.length) return {{}, true};
    bool complete = false;
    if (shape_.ending == 1 && shape_.length > longest_factored) try_fourth_power();
    if (!best_ && head_ <= longest_enumerated_head && shape_.length <= longest_divided) {
      enumerate(false);
      complete = shape_.length <= longest_factored;
      if (complete) enumerate(true);
    }
    if (!best_ && head_ > longest_enumerated_head) sample();
    return {best_, complete || is_shortest()};
  }

 private:
  bool is_shortest() const { return best_ && best_->first.length() == shape_.shortest_factor(); }

  void offer(const Integer& a, const Integer& b) {
    if (has_lengths(shape_, a, b) && (!best_ || std::min(a, b) < best_->first)) best_ = std::minmax(a, b);
  }

  // Moves each divisor of `rest` in turn over to `factor`. Unless `fully`, what trial division leaves stays whole.
  void split(const Integer& factor, const Integer& rest, bool fully) {
    const auto number = static_cast<Uint128>(rest.bits());
    primes_.clear();
    const Uint128 left = remove_small_primes(number, primes_);
    if (left > 1 && fully) add_large_primes(static_cast<std::uint64_t>(left), primes_);
    if (left > 1 && !fully) primes_.push_back(left);
    std::ranges::sort(primes_);
    const Uint128 limit = Uint128{1} << std::min(shape_.precision, 127);
    if (!primes_.empty() && primes_.back() >= limit) return;
    const int excess = std::max(rest.length() - shape_.precision - 1, 0);
    for (const Uint128 divisor : divisors_of(primes_)) {
      if (divisor >> excess == 0 || divisor >= limit) continue;
      offer(factor * Integer{ieee754::AnyBits{divisor}}, Integer{ieee754::AnyBits{number / divisor}});
    }
  }

  void enumerate(bool fully) {
    const int first = head_ > 0 ? 1 << (head_ - 1) : 0;
    for (int head = first; head < std::max(2 * first, 1) && !is_shortest(); ++head) {
      split(1, (Integer{head} << shape_.ending_length) + shape_.ending, fully);
      if (best_ && shape_.length > longest_factored) return;  // it could not be proved the shortest
    }
  }

  // Sophie Germain's identity, 4x^4 + 1 = (2x^2 - 2x + 1)(2x^2 + 2x + 1), needs no factoring at any precision.
  void try_fourth_power() {
    const int zeros = (shape_.ending_length + 1) / 4;
    const int length = shape_.length - 4 * zeros - 2;
    if (length < 1) return;
    const Integer x = (ones(length - 1).root().root() + 1) << zeros;
    offer(2 * x * (x - 1) + 1, 2 * x * (x + 1) + 1);
  }

  // The head has bits enough to make the product a multiple of a chosen number, so factoring need only find the rest.
  void sample() {
    constexpr int tries = 1000;
    constexpr int spare_bits = 4;
    Random random(shape_.length);
    for (int i = 0; i < tries && !best_ && shape_.ending_length <= shape_.precision; ++i) {
      best_ = draw_factors(shape_, shape_.shortest_factor(), random);
    }
    for (int i = 0; i < tries && !best_ && shape_.length <= longest_divided; ++i) {
      const int length = random.between(1, 2) + std::min(head_ - spare_bits, shape_.shortest_factor()) - 2;
      const Integer factor = candidate(random, std::max(length, 1), tries) | 1;
      const int head_length = head_ - factor.length() + random.between(0, 1);
      const Integer rest = cofactor(shape_, factor, candidate(random, head_length, tries));
      if ((factor * rest).length() == shape_.length) split(factor, rest, false);
    }
  }

  const Shape& shape_;
  int head_;  // how many bits of the product are free
  std::optional<Factors> best_;
  std::vector<Uint128> primes_;  // of the number being split
};

struct ShapeHash {
  std::size_t operator()(const Shape& shape) const {
    std::size_t hash = shape.carry ? 1 : 0;
    for (const int part : {shape.precision, shape.length, shape.ending_length, shape.ending.length()})
      hash = hash * 1021 + part;
    return hash;
  }
};

}  // namespace

std::optional<Factors> draw_factors(const Shape& shape, int first_length, Random& random) {
  constexpr int max_draws = 8;
  const int least = shape.shortest_factor();
  const int most = std::min({first_length, shape.precision, shape.factor_lengths() - shape.ending_length});
  for (int tries = 0; tries < max_draws && least <= most; ++tries) {
    const int length = favouring_ends(random, least, most);
    const int head_length = shape.factor_lengths() - length - shape.ending_length;
    const Integer a = candidate(random, length, tries) | 1;
    const Integer b = cofactor(shape, a, head_length > 0 ? candidate(random, head_length, tries) : 0);
    if (has_lengths(shape, a, b)) return Factors{a, b};
  }
  return std::nullopt;
}

const Factoring& search_factors(const Shape& shape) {
  // A lone 1 after many zeros serves for fewer zeros too, so those shapes share one search.
  constexpr int shared_head = 16;
  const bool shares = shape.ending == 1 && shape.ending_length > shape.precision && shape.length <= longest_divided;
  Shape key = shape;
  if (shares) key.ending_length = std::max(shape.ending_length, shape.length - shared_head);

  static std::mutex lock;
  static std::unordered_map<Shape, Factoring, ShapeHash> searched;
  const std::lock_guard guard(lock);
  const auto [entry, is_new] = searched.try_emplace(key);
  if (is_new) entry->second = FactorSearch(key).run();
  return entry->second;
}

}  // namespace fpusim::testbench::exact

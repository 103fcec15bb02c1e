#include "testbench/stimulus/integer.hpp"

#include <gmp.h>

#include <array>
#include <bit>

namespace fpusim::testbench::exact {

using ieee754::Uint128;

static_assert(GMP_NUMB_BITS == 64 && std::endian::native == std::endian::little);

struct Integer::Big {
  mpz_t value;

  Big() { mpz_init(value); }
  explicit Big(mpz_srcptr other) { mpz_init_set(value, other); }
  Big(const Big&) = delete;
  Big& operator=(const Big&) = delete;
  ~Big() { mpz_clear(value); }

  // Lets GMP read a number of either size, with no allocation.
  class View {
   public:
    explicit View(const Integer& number) {
      if (number.big_ != nullptr) {
        value_ = number.big_->value;
        return;
      }
      const auto magnitude = static_cast<Uint128>(number.small_ < 0 ? -number.small_ : number.small_);
      limbs_ = {ieee754::low_half(magnitude), ieee754::high_half(magnitude)};
      value_ = mpz_roinit_n(storage_, limbs_.data(), number.small_ < 0 ? -2 : 2);
    }
    View(const View&) = delete;
    View& operator=(const View&) = delete;

    mpz_srcptr get() const { return value_; }

   private:
    std::array<mp_limb_t, 2> limbs_{};
    mpz_t storage_{};
    mpz_srcptr value_;
  };

  static Integer keep(mpz_srcptr value) {
    Integer result;
    result.small_ = mpz_sgn(value);
    if (mpz_sizeinbase(value, 2) > small_width) {
      result.big_ = new Big(value);
    } else {
      result.small_ *= static_cast<Small>(Uint128{mpz_getlimbn(value, 1)} << 64 | mpz_getlimbn(value, 0));
    }
    return result;
  }
};

using Limbs = std::array<mp_limb_t, sizeof(ieee754::AnyBits) / sizeof(mp_limb_t)>;

Integer::Integer(const ieee754::AnyBits& bits) {
  if (bits.high == 0 && bits.low.high == 0 && bits.low.low >> small_width == 0) {
    small_ = static_cast<Small>(bits.low.low);
    return;
  }
  const auto limbs = std::bit_cast<Limbs>(bits);
  mpz_t view;
  *this = Big::keep(mpz_roinit_n(view, limbs.data(), limbs.size()));
}

ieee754::AnyBits Integer::bits() const {
  if (big_ == nullptr) return static_cast<Uint128>(small_);
  Limbs limbs{};
  for (std::size_t i = 0; i < limbs.size(); ++i) limbs[i] = mpz_getlimbn(big_->value, static_cast<mp_size_t>(i));
  return std::bit_cast<ieee754::AnyBits>(limbs);
}

Integer::Big* Integer::copy(const Big* big) {
  return new Big(big->value);
}

void Integer::release(Big* big) {
  delete big;
}

void Integer::grow() {
  *this = Big::keep(Big::View(*this).get());
}

Integer Integer::slowly(char operation, const Integer& a, const Integer& b) {
  thread_local Big scratch;
  const Big::View x(a);
  const Big::View y(b);
  const auto count = static_cast<mp_bitcnt_t>(b.small_);
  switch (operation) {
    case '+': mpz_add(scratch.value, x.get(), y.get()); break;
    case '-': mpz_sub(scratch.value, x.get(), y.get()); break;
    case '*': mpz_mul(scratch.value, x.get(), y.get()); break;
    case '/': mpz_tdiv_q(scratch.value, x.get(), y.get()); break;
    case '&': mpz_and(scratch.value, x.get(), y.get()); break;
    case '|': mpz_ior(scratch.value, x.get(), y.get()); break;
    case '^': mpz_xor(scratch.value, x.get(), y.get()); break;
    case '<': mpz_mul_2exp(scratch.value, x.get(), count); break;
    case '>': mpz_fdiv_q_2exp(scratch.value, x.get(), count); break;
    case '%': mpz_fdiv_r_2exp(scratch.value, x.get(), count); break;
    default: mpz_sqrt(scratch.value, x.get()); break;
  }
  return Big::keep(scratch.value);
}

Integer operator*(const Integer& a, const Integer& b) {
  const auto is_word = [](const Integer& x) {
    return x.small_ == static_cast<std::int64_t>(x.small_) && x.big_ == nullptr;
  };
  if (is_word(a) && is_word(b)) {
    return Integer::of(Integer::Small{static_cast<std::int64_t>(a.small_)} * static_cast<std::int64_t>(b.small_));
  }
  Integer::Small product = 0;
  const bool fits = Integer::are_small(a, b) && !__builtin_mul_overflow(a.small_, b.small_, &product) &&
                    product >> Integer::small_width == product >> 127;
  return fits ? Integer::of(product) : Integer::slowly('*', a, b);
}

Integer operator/(const Integer& a, const Integer& b) {
  return Integer::are_small(a, b) ? Integer::of(a.small_ / b.small_) : Integer::slowly('/', a, b);
}

Integer Integer::root() const {
  return slowly('r', *this, 0);
}

bool Integer::is_prime() const {
  constexpr int rounds = 30;
  return mpz_probab_prime_p(Big::View(*this).get(), rounds) != 0;
}

int Integer::big_length() const {
  return static_cast<int>(mpz_sizeinbase(big_->value, 2));
}

int Integer::trailing_zeros() const {
  if (big_ != nullptr) return static_cast<int>(mpz_scan1(big_->value, 0));
  return 127 - ieee754::leading_zeros(static_cast<Uint128>(small_ & -small_));
}

// An odd number is its own inverse to 3 bits, and each step of Newton's method doubles that.
Integer modular_inverse(const Integer& odd, int width) {
  const auto word = static_cast<std::uint64_t>(odd.low(64).bits());
  std::uint64_t first = word;
  for (int right = 3; right < 64; right *= 2) first *= 2 - word * first;
  Integer x = first;
  for (int right = 64; right < width; right *= 2) x = (x * (2 - odd * x).low(width)).low(width);
  return x.low(width);
}

// Newton's method on the reciprocal root, whose halving costs a bit at each step.
Integer modular_root(const Integer& square, int width) {
  const int kept = width + 1;
  const Integer a = square.low(kept);
  Integer x = 1;
  for (int right = 3; right < width; right = 2 * right - 2) {
    x = (x * ((3 - a * (x * x).low(kept)).low(kept) >> 1)).low(kept);
  }
  return (a * x).low(width);
}

}  // namespace fpusim::testbench::exact

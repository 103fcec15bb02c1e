// A walk through every cell of an operation's crosses, again and again.
#pragma once

#include "testbench/stimulus/cross.hpp"
#include "testbench/stimulus/families.hpp"

namespace fpusim::testbench::exact {

class Tour {
 public:
  struct Stop {
    Data operands;
    std::optional<ieee754::Rounding> rounding;  // in which the value changes if the deciding bit is lost
  };

  // `modes` are those that the unit has. `start` varies the order.
  Tour(const ieee754::Operation& operation, const std::vector<ieee754::Rounding>& modes, std::uint32_t start);

  // The stops of one round.
  std::uint64_t size() const { return size_; }
  // The stops that even a short run should make: the whole round if it is small, or else those that have bins.
  std::uint64_t urgent_size() const { return size_ <= small_round ? size_ : binned_size_; }

  // Nothing if no operands are known for the cell. Each round takes a cell in the next of the modes that can show it.
  std::optional<Stop> at(std::uint64_t turn, Random& random) const;

 private:
  static constexpr std::uint64_t small_round = 32'000;

  // A way to see that a deciding bit is lost.
  struct View {
    std::optional<ieee754::Rounding> rounding;
    Anchor anchor;
    std::optional<bool> negative{};
  };

  struct Leg {
    const Cross* cross;
    int stride;
    std::vector<View> views;
  };

  static std::vector<View> views_of(int side);

  ieee754::Function function_;
  std::optional<bool> free_sign_;  // of a result whose sign no mode cares about: positive if a type is unsigned
  std::uint32_t start_;
  std::vector<Leg> legs_;
  std::uint64_t size_ = 0;
  std::uint64_t binned_size_ = 0;
};

}  // namespace fpusim::testbench::exact

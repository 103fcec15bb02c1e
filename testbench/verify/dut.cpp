#include "testbench/verify/dut.hpp"

#include <bit>
#include <cstring>

namespace fpusim::testbench::verify {
namespace {

static_assert(std::endian::native == std::endian::little, "AnyBits is read here as an array of words");
using Words = std::array<std::uint64_t, sizeof(AnyBits) / 8>;

constexpr std::uint64_t ones(int count) {
  return ~std::uint64_t{0} >> (64 - count);
}

template <class Word>
void insert(void* data, int low, int width, std::uint64_t value) {
  Word& word = *static_cast<Word*>(data);
  word = static_cast<Word>((word & ~(ones(width) << low)) | (value & ones(width)) << low);
}

}  // namespace

std::uint64_t Field::get() const {
  const void* data = port_->data;
  std::uint64_t value = 0;
  if (port_->width <= 8) {
    value = *static_cast<const std::uint8_t*>(data) >> low_;
  } else if (port_->width <= 16) {
    value = *static_cast<const std::uint16_t*>(data) >> low_;
  } else if (port_->width <= 32) {
    value = *static_cast<const std::uint32_t*>(data) >> low_;
  } else if (port_->width <= 64) {
    value = *static_cast<const std::uint64_t*>(data) >> low_;
  } else {
    const std::uint32_t* word = static_cast<const std::uint32_t*>(data) + low_ / 32;
    value = *word >> low_ % 32;
    for (int done = 32 - low_ % 32; done < width_; done += 32) value |= std::uint64_t{*++word} << done;
  }
  return value & ones(width_);
}

void Field::put(std::uint64_t value) const {
  void* data = port_->data;
  if (port_->width <= 8) return insert<std::uint8_t>(data, low_, width_, value);
  if (port_->width <= 16) return insert<std::uint16_t>(data, low_, width_, value);
  if (port_->width <= 32) return insert<std::uint32_t>(data, low_, width_, value);
  if (port_->width <= 64) return insert<std::uint64_t>(data, low_, width_, value);
  for (int done = 0; done < width_;) {
    const int position = low_ + done;
    const int count = std::min(32 - position % 32, width_ - done);
    insert<std::uint32_t>(static_cast<std::uint32_t*>(data) + position / 32, position % 32, count, value >> done);
    done += count;
  }
}

void Field::read(AnyBits& value) const {
  if (width_ <= 64) {
    value = get();
    return;
  }
  Words words{};
  for (int low = 0; low < width_; low += 64) words[low / 64] = part(low, std::min(64, width_ - low)).get();
  value = std::bit_cast<AnyBits>(words);
}

void Field::write(const AnyBits& value) const {
  if (width_ <= 64) return put(static_cast<std::uint64_t>(value));
  const auto words = std::bit_cast<Words>(value);
  for (int low = 0; low < width_; low += 64) {
    part(low, std::min(64, width_ - low)).put(low < ieee754::max_width ? words[low / 64] : 0);
  }
}

void Field::fill(std::uint64_t pattern) const {
  for (int low = 0; low < width_; low += 64) part(low, std::min(64, width_ - low)).put(pattern);
}

}  // namespace fpusim::testbench::verify

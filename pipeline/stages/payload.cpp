#include "pipeline/stages/payload.hpp"

#include <cstring>

namespace fpusim::pipeline {

std::string_view take_field_name(std::string_view& names) {
  const std::string_view name = names.substr(0, names.find(','));
  names.remove_prefix(std::min(names.size(), name.size() + 2));
  return name;
}

std::string to_hex(const PackedPayload& packed, const Field& field) {
  std::string text = "0x";
  for (int low = (field.width - 1) / 4 * 4; low >= 0; low -= 4) {
    unsigned digit = 0;
    for (int i = low; i < std::min(low + 4, field.width); ++i) {
      const int position = field.low + i;
      digit |= static_cast<unsigned>(packed[position / 64] >> (position % 64) & 1) << (i - low);
    }
    text += "0123456789abcdef"[digit];
  }
  return text;
}

void Layout::append(std::string_view name, int width, const void* member, const void* base) {
  for (Field& field : fields_) field.low += width;
  const auto offset = static_cast<const std::byte*>(member) - static_cast<const std::byte*>(base);
  fields_.push_back({name, 0, width, static_cast<int>(offset)});
}

PackedPayload Layout::pack(const PayloadStorage& payload) const {
  static_assert(std::endian::native == std::endian::little);
  PackedPayload packed{};
  for (const Field& field : fields_) {
    const std::byte* source = &payload.bytes[field.offset];
    std::uint64_t* target = &packed[field.low / 64];
    const int shift = field.low % 64;
    if (field.width == 1) {
      *target |= std::to_integer<std::uint64_t>(*source) << shift;
      continue;
    }
    for (int done = 0; done < field.width; done += 64, source += 8, ++target) {
      std::uint64_t word = 0;
      std::memcpy(&word, source, sizeof word);
      target[0] |= word << shift;
      target[1] |= word >> 1 >> (63 - shift);
    }
  }
  return packed;
}

}  // namespace fpusim::pipeline

#include "testbench/verify/handshake.hpp"

#include <fmt/core.h>

#include "ieee754/text.hpp"
#include "testbench/verify/words.hpp"

namespace fpusim::testbench::verify {

void Handshake::forget() {
  refused_.reset();
  has_lapsed_ = false;
}

std::optional<Handshake::Lapse> Handshake::observe(bool stalled, std::optional<int> operation) {
  std::optional<Offer> now;
  if (wiring_.out_valid.is_set()) now = read(operation);
  std::optional<Lapse> lapse = refused_ && !has_lapsed_ ? compare(*refused_, now) : std::nullopt;
  has_lapsed_ = has_lapsed_ || lapse;
  refused_ = now;
  if (now && !stalled) forget();
  return lapse;
}

// Bits that nobody reads may do as they like.
int Handshake::judged_width(int operation) const {
  const ieee754::Operation& done = description_.capabilities[operation].operation;
  const bool whole = is_integer(done.result_type()) ? description_.sign_extension
                                                    : description_.nan_boxing && result_width(done) > 1 &&
                                                          done.result_type().kind != ieee754::Type::Kind::value_class;
  return whole ? wiring_.operations[operation].result.width() : result_width(done);
}

Handshake::Offer Handshake::read(std::optional<int> operation) const {
  Offer offer{AnyBits{}, 0, wiring_.out_tag ? wiring_.out_tag.get() : 0, operation};
  if (!operation) return offer;
  const OperationWiring& pins = wiring_.operations[*operation];
  pins.result.part(0, judged_width(*operation)).read(offer.value);
  offer.flags = static_cast<Flags>(pins.read_flags() & ~description_.capabilities[*operation].departures.ignored_flags);
  return offer;
}

std::optional<Handshake::Lapse> Handshake::compare(const Offer& before, const std::optional<Offer>& now) const {
  const Liberties& liberties = description_.liberties;
  if (!now) {
    if (liberties.withdraws_valid) return std::nullopt;
    return Lapse{Breach::Kind::withdrawn, "out_valid fell, and the result had not been taken"};
  }
  if (liberties.changes_in_stall) return std::nullopt;
  const auto change = [](Breach::Kind kind, std::string_view what, const auto& from, const auto& to) {
    return Lapse{kind, fmt::format("the {} on offer went from {} to {}", what, from, to)};
  };
  if (now->tag != before.tag) {
    const bool replaced = before.operation && now->operation;
    if (replaced && liberties.reorders_in_stall) return std::nullopt;
    return change(replaced ? Breach::Kind::replaced : Breach::Kind::changed, "tag", before.tag, now->tag);
  }
  if (!before.operation || now->operation != before.operation) return std::nullopt;
  if (now->value != before.value) {
    const int width = judged_width(*before.operation);
    return change(Breach::Kind::changed, "result", ieee754::hex_digits(before.value, width),
                  ieee754::hex_digits(now->value, width));
  }
  if (now->flags == before.flags) return std::nullopt;
  const auto names = [](Flags flags) { return flags == 0 ? "none" : joined(flag_words(flags), " "); };
  return change(Breach::Kind::changed, "flags", names(before.flags), names(now->flags));
}

}  // namespace fpusim::testbench::verify

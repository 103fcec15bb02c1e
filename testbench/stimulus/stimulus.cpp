#include "testbench/stimulus/stimulus.hpp"

#include <algorithm>

#include "testbench/stimulus/decimals.hpp"
#include "testbench/stimulus/families.hpp"
#include "testbench/stimulus/tour.hpp"

namespace fpusim::testbench {

using exact::Family;
using exact::Grid;
using exact::spreading_stride;
using ieee754::Operation;
using ieee754::Type;

class Stimulus::Source {
 public:
  Source(const Operation& operation, std::uint64_t seed, const std::vector<ieee754::Rounding>& modes)
      : random_(seed),
        start_(static_cast<std::uint32_t>(Random(seed).next())),
        tour_(operation, modes, start_),
        codecs_(operation.operand_types().begin(), operation.operand_types().end()) {
    if (operation.operand_types()[0].is_decimal() || operation.result_type().is_decimal()) decimal_ = operation;
    if (operation.operand_types()[0].is_decimal()) return;
    add(exact::operand_families(operation, random_), own_share);
    const std::optional<exact::Rounder> rounder = exact::rounder_of(operation);
    if (!rounder) return;
    add(exact::result_families(operation, *rounder, random_), own_share);

    const auto add_results = [&](const Grid& from, const Grid& to, int share) {
      if (const auto other = exact::rounder_of(operation, from, to)) {
        add(exact::result_families(operation, *other, random_), share);
      }
    };
    const Grid& to = rounder->to;
    if (exact::is_mixed(operation)) {
      add_results(codecs_.back().grid(), to, own_share);
      add_results(to, to, own_share);
    } else if (operation.function() <= ieee754::Function::square_root &&
               operation.result_type().format.encoding == ieee754::Encoding::x87) {
      for (const int precision : {24, 53}) {  // those of the x87's precision control
        add_results(rounder->from, exact::full_grid(precision, to.min_normal() - precision + 1, to.highest()), 1);
      }
    }
  }

  ieee754::Operands next() {
    if (const auto stop = stop_at(turn_of(count_++))) return encoded(stop->operands);
    if (draws_decimal()) return decimal_operands(*decimal_, random_);
    Cursor& cursor = cursors_[random_.pick(tickets_)];
    cursor.index = (cursor.index + cursor.stride) % cursor.family.size;
    return encoded(cursor.family.make(cursor.index));
  }

  ieee754::Operands at_seed(std::uint64_t seed) {
    random_ = Random(seed);
    if (tour_.size() > 0 && random_.one_in(later_period)) {
      if (const auto stop = tour_.at(random_.next() >> 1, random_)) return encoded(stop->operands);
    }
    return any_case();
  }

  Case at(std::uint64_t number, std::uint64_t seed) {
    random_ = Random(seed);
    const Turn turn = turn_of(number);
    if (const auto stop = stop_at(turn)) return {encoded(stop->operands), stop->rounding, true};
    return {turn.of_tour ? any_case() : family_case(start_ + turn.number)};
  }

 private:
  static constexpr int own_share = 4;
  // The tour of deciding bits supplies every second case until it has made its urgent stops, then one in this many.
  static constexpr int later_period = 6;

  struct Cursor {
    Family family;
    int index;
    int stride;
    std::size_t first_ticket;
    std::size_t tickets;
  };

  // The tour and the families each count their own turns.
  struct Turn {
    bool of_tour;
    std::uint64_t number;
  };

  Turn turn_of(std::uint64_t number) const {
    if (tour_.size() == 0) return {false, number};
    const std::uint64_t early = tour_.urgent_size();
    if (number < 2 * early) return {number % 2 != 0, number / 2};
    const std::uint64_t later = number - 2 * early;
    if (later % later_period == later_period - 1) return {true, early + later / later_period};
    return {false, early + later - later / later_period};
  }

  std::optional<exact::Tour::Stop> stop_at(const Turn& turn) {
    return turn.of_tour ? tour_.at(turn.number, random_) : std::nullopt;
  }

  ieee754::Operands any_case() {
    if (draws_decimal()) return decimal_operands(*decimal_, random_);
    const Family& family = cursors_[random_.pick(tickets_)].family;
    return encoded(family.make(random_.between(0, family.size - 1)));
  }

  ieee754::Operands family_case(std::uint64_t number) {
    if (draws_decimal()) return decimal_operands(*decimal_, random_);
    if (ticket_stride_ == 0) ticket_stride_ = spreading_stride(static_cast<int>(tickets_.size()));
    const std::uint64_t ticket = number % tickets_.size() * ticket_stride_ % tickets_.size();
    const Cursor& cursor = cursors_[tickets_[ticket]];
    const std::uint64_t turn = number / tickets_.size() * cursor.tickets + (ticket - cursor.first_ticket);
    const std::uint64_t size = cursor.family.size;
    return encoded(cursor.family.make(static_cast<int>(turn % size * cursor.stride % size)));
  }

  // A conversion to decimal has the families of its operand too.
  bool draws_decimal() { return decimal_ && (tickets_.empty() || random_.one_in(2)); }

  ieee754::Operands encoded(const exact::Data& data) const {
    ieee754::Operands operands{};
    for (std::size_t i = 0; i < codecs_.size(); ++i) operands[i] = codecs_[i].encode(data[i]);
    return operands;
  }

  void add(std::vector<Family> families, int share) {
    for (Family& family : families) {
      const int stride = spreading_stride(family.size);
      const std::size_t first = tickets_.size();
      tickets_.insert(tickets_.end(), family.weight * share, static_cast<std::uint16_t>(cursors_.size()));
      const int start = random_.between(0, family.size - 1);
      cursors_.push_back({std::move(family), start, stride, first, tickets_.size() - first});
    }
  }

  Random random_;
  std::uint32_t start_;
  exact::Tour tour_;
  std::uint64_t count_ = 0;  // of calls to next
  std::vector<exact::Codec> codecs_;
  std::optional<Operation> decimal_;
  std::vector<Cursor> cursors_;
  std::vector<std::uint16_t> tickets_;  // a cursor's number, as often as its weight
  int ticket_stride_ = 0;
};

Stimulus::Stimulus(const Operation& operation, std::uint64_t seed, const std::vector<ieee754::Rounding>& modes)
    : source_(std::make_unique<Source>(operation, seed, modes)) {}
Stimulus::Stimulus(Stimulus&&) noexcept = default;
Stimulus& Stimulus::operator=(Stimulus&&) noexcept = default;
Stimulus::~Stimulus() = default;

ieee754::Operands Stimulus::next() {
  return source_->next();
}

ieee754::Operands Stimulus::at_seed(std::uint64_t seed) {
  return source_->at_seed(seed);
}

Stimulus::Case Stimulus::at(std::uint64_t number, std::uint64_t seed) {
  return source_->at(number, seed);
}

std::optional<std::uint64_t> input_count(const Operation& operation) {
  int width = 0;
  for (const Type& type : operation.operand_types()) width += type.width;
  if (width > max_exhaustive_bits) return std::nullopt;
  return std::uint64_t{1} << width;
}

ieee754::Operands input_at(const Operation& operation, std::uint64_t index) {
  ieee754::Operands operands{};
  for (std::size_t i = operation.operand_types().size(); i-- > 0;) {
    const int width = operation.operand_types()[i].width;
    operands[i] = index & ((std::uint64_t{1} << width) - 1);
    index >>= width;
  }
  return operands;
}

}  // namespace fpusim::testbench

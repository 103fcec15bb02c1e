// The core's questions to its surroundings, and a record of them that can be gone through again without the core.
#pragma once

#include <bit>
#include <stdexcept>
#include <vector>

#include "host/out_of_order/surroundings.hpp"

namespace fpusim::host {

// Any answer.
enum class AnswerBits : std::uint64_t {};

template <class Answer>
AnswerBits answer_bits(Answer answer) {
  if constexpr (std::is_class_v<Answer>) {
    return std::bit_cast<AnswerBits>(answer);
  } else {
    return static_cast<AnswerBits>(answer);
  }
}

template <class Answer>
Answer answer_from(AnswerBits bits) {
  if constexpr (std::is_class_v<Answer>) {
    return std::bit_cast<Answer>(bits);
  } else {
    return static_cast<Answer>(bits);
  }
}

class Dialogue;

// One question, counted from the dialogue's origin, and its answer if it has one.
struct Exchange {
  // Puts the question again. Gives the exchange that follows the answer.
  const Exchange* (*repeat)(const Exchange&, Dialogue&) = nullptr;
  std::int16_t instruction = 0;
  std::int16_t detail = 0;
  std::int32_t cycle = 0;
  std::int32_t alternative = 0;  // so many exchanges on is the same question with another answer; 0 if there is none
  AnswerBits answer{};
};

class Dialogue {
 public:
  explicit Dialogue(Surroundings& surroundings) : surroundings_(surroundings) {}

  // ask<&Surroundings::issue_load>({number, cycle})
  template <auto Method>
  auto ask(Occasion occasion) {
    if (is_recording_) [[unlikely]] {
      return ask_and_record<Method>(occasion);
    }
    return (surroundings_.*Method)(occasion);
  }

  // The core is about to read an instruction's record, but for its address and operands. It does so in program order.
  void note_reading(std::uint64_t number, std::uint64_t cycle) {
    if (number == unread_) unread_ += ask_and_record<&Surroundings::name_run>({number, cycle}).length;
  }
  // An operation is about to be offered to the FPU, which will read its operands.
  void note_operands(Occasion op) {
    if (is_recording_) ask_and_record<&Surroundings::time_operands>(op);
  }

  // Puts the questions again, from `first` on, for as long as the answers are known ones. Gives the last exchange that
  // it came to: one with no question, or else the last alternative of one that had a new answer.
  const Exchange& repeat(const Exchange& first, Position origin) {
    origin_ = origin;
    const Exchange* exchange = &first;
    while (exchange->repeat != nullptr) exchange = exchange->repeat(*exchange, *this);
    return exchange == &unknown ? *unanswered_ : *exchange;
  }
  AnswerBits new_answer() const { return new_answer_; }

  // The surroundings have been through the exchanges in `past` already, so the core is told those answers.
  void begin_recording(Position origin, std::uint64_t first_unread, std::span<const Exchange> past) {
    unread_ = first_unread;
    origin_ = origin;
    record_.assign(past.begin(), past.end());
    told_ = 0;
    is_recording_ = true;
  }
  // Gives the exchanges, with the past. They last until the next recording.
  std::span<const Exchange> end_recording() {
    is_recording_ = false;
    unread_ = nobody;
    return record_;
  }

 private:
  template <auto Method>
  using AnswerTo = std::invoke_result_t<decltype(Method), Surroundings&, Occasion>;

  template <auto Method>
  [[gnu::noinline]] AnswerTo<Method> ask_and_record(Occasion occasion) {
    const bool is_new = told_ == record_.size();
    if (is_new) {
      record_.push_back({&ask_again<Method>, static_cast<std::int16_t>(occasion.number - origin_.oldest),
                         static_cast<std::int16_t>(occasion.detail),
                         static_cast<std::int32_t>(occasion.cycle - origin_.cycle)});
    }
    if (record_[told_].repeat != &ask_again<Method>) {
      throw std::logic_error("the out-of-order core was restored wrongly");
    }
    AnswerBits& answer = record_[told_++].answer;
    if constexpr (std::is_void_v<AnswerTo<Method>>) {
      if (is_new) (surroundings_.*Method)(occasion);
    } else {
      if (is_new) answer = answer_bits((surroundings_.*Method)(occasion));
      return answer_from<AnswerTo<Method>>(answer);
    }
  }

  template <auto Method>
  [[gnu::flatten]] static const Exchange* ask_again(const Exchange& exchange, Dialogue& dialogue) {
    const Occasion occasion{dialogue.origin_.oldest + exchange.instruction, dialogue.origin_.cycle + exchange.cycle,
                            exchange.detail};
    if constexpr (std::is_void_v<AnswerTo<Method>>) {
      (dialogue.surroundings_.*Method)(occasion);
      return &exchange + 1;
    } else {
      const AnswerBits answer = answer_bits((dialogue.surroundings_.*Method)(occasion));
      const Exchange* known = &exchange;
      for (; known->answer != answer; known += known->alternative) {
        if (known->alternative != 0) continue;
        dialogue.unanswered_ = known;
        dialogue.new_answer_ = answer;
        return &unknown;
      }
      return known + 1;
    }
  }

  static constexpr Exchange unknown{};  // follows a new answer

  Surroundings& surroundings_;
  Position origin_{};

  const Exchange* unanswered_ = nullptr;
  AnswerBits new_answer_{};

  bool is_recording_ = false;
  std::uint64_t unread_ = nobody;  // the first instruction after the runs that the record has named
  std::vector<Exchange> record_;
  std::size_t told_ = 0;  // the exchanges of the record that the core has been through
};

}  // namespace fpusim::host

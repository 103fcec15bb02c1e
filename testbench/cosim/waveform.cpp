#include "testbench/cosim/waveform.hpp"

#include <fmt/format.h>

namespace fpusim::testbench {
namespace {

constexpr std::array side_names{"model", "rtl"};
constexpr int half_period = 5;

std::string identifier(int side, std::size_t variable) {
  return fmt::format("{}{}", side_names[side][0], variable);
}

std::string binary(const pipeline::PackedPayload& packed, const pipeline::Field& field) {
  std::string text;
  for (int i = field.low + field.width - 1; i >= field.low; --i) {
    text += (packed[i / 64] >> (i % 64) & 1) != 0 ? '1' : '0';
  }
  return text;
}

// A scope's name has no dots.
std::string scope(std::string name) {
  std::replace(name.begin(), name.end(), '.', '_');
  return fmt::format("$scope module {} $end\n", name);
}

}  // namespace

Waveform::Waveform(const std::filesystem::path& path, Pins pins, const std::vector<StagePair>& stages)
    : file_(path), pins_(std::move(pins)), stages_(stages) {
  file_.write("$timescale 1ns $end\n");
  declare(0);
  declare(1);
  file_.write("$enddefinitions $end\n");
}

void Waveform::declare_variable(int side, std::size_t& next, std::string_view name, int width) {
  file_.write(fmt::format("$var wire {} {} {} $end\n", width, identifier(side, next++), name));
}

void Waveform::declare(int side) {
  std::size_t next = 0;
  file_.write(scope(side_names[side]) + "$var wire 1 c clk $end\n");
  const auto pin = [&](const PinPair& pair) {
    const std::string index = pair.index < 0 ? "" : fmt::format("_{}", pair.index);
    declare_variable(side, next, std::string{pair.name} + index, pair.width);
  };
  pins_(pin);
  for (std::size_t i = 0; i < stages_.size(); ++i) {
    if (i == 0 || stages_[i].place != stages_[i - 1].place) file_.write(scope(stages_[i].place->name()));
    file_.write(scope(std::string{stages_[i].stage().name}));
    declare_variable(side, next, "valid", 1);
    for (const pipeline::Field& field : stages_[i].stage().output.fields()) {
      declare_variable(side, next, field.name, field.width);
    }
    file_.write("$upscope $end\n");
    if (i + 1 == stages_.size() || stages_[i].place != stages_[i + 1].place) file_.write("$upscope $end\n");
  }
  file_.write("$upscope $end\n");
  values_[side].resize(next);
}

void Waveform::change(int side, std::size_t variable, std::string value) {
  if (values_[side][variable] == value) return;
  file_.write(fmt::format("b{} {}\n", value, identifier(side, variable)));
  values_[side][variable] = std::move(value);
}

// `first` is the stage's valid bit. Without that, its fields are unknown.
void Waveform::sample_stage(int side, std::size_t first, std::size_t stage) {
  const StagePair& pair = stages_[stage];
  const bool valid = side == 0 ? pair.model->valid() : pair.rtl_valid();
  if (!valid && values_[side][first] == "0") return;
  change(side, first, valid ? "1" : "0");
  const pipeline::PackedPayload packed = side == 0 ? pair.model->packed() : pair.rtl_packed();
  for (const pipeline::Field& field : pair.stage().output.fields()) {
    change(side, ++first, valid ? binary(packed, field) : "x");
  }
}

void Waveform::sample() {
  file_.write(fmt::format("#{}\n1c\n", time_));
  std::size_t next = 0;
  const auto pin = [&](const PinPair& pair) {
    change(0, next, fmt::format("{:b}", pair.model));
    change(1, next++, fmt::format("{:b}", pair.rtl));
  };
  pins_(pin);
  for (std::size_t stage = 0; stage < stages_.size(); ++stage) {
    sample_stage(0, next, stage);
    sample_stage(1, next, stage);
    next += 1 + stages_[stage].stage().output.fields().size();
  }
  file_.write(fmt::format("#{}\n0c\n", time_ + half_period));
  time_ += 2 * half_period;
}

void Waveform::commit() {
  file_.write(fmt::format("#{}\n", time_));
  file_.commit();
}

}  // namespace fpusim::testbench

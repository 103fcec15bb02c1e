#include "testbench/verify/verilated_unit.hpp"

#include "rtl_model/build.hpp"
#include "support/output_file.hpp"

namespace fpusim::testbench::verify {
namespace {

namespace fs = std::filesystem;

class VerilatedUnit final : public Unit {
 public:
  VerilatedUnit(const Survey& survey, std::function<void(std::string_view)> notify)
      : job_{survey.top, survey.arguments, {}, {}, {survey.digest}, false, std::move(notify)}, ports_(survey.ports) {
    for (const Port& port : ports_) job_.pins.push_back(signal_name(port));
  }

  const std::vector<Port>& ports() const override { return ports_; }

  void restart(const fs::path& waveform) override {
    model_.reset();
    if (waveform_) waveform_->commit();
    waveform_.reset();
    if (!waveform.empty()) waveform_.emplace(waveform);
    fs::path& library = waveform_ ? traced_library_ : library_;
    job_.waveform = waveform_.has_value();
    if (library.empty()) library = rtl::build_library(job_);
    model_.emplace(library);
    if (waveform_) model_->open_waveform(waveform_->working_path());
    std::size_t element = 0;
    for (std::size_t i = 0; i < ports_.size(); ++i) {
      element = i > 0 && job_.pins[i] == job_.pins[i - 1] ? element + 1 : 0;
      const rtl::Signal signal = model_->pin(job_.pins[i]);
      ports_[i].data = static_cast<std::uint8_t*>(signal.data()) + element * signal.bytes();
    }
  }

  void eval() override {
    try {
      model_->eval();
    } catch (const rtl::RtlStopped& stop) {
      if (waveform_) model_->dump_waveform();
      throw UnitStopped(stop.what());
    }
    if (waveform_) [[unlikely]] {
      model_->dump_waveform();
    }
  }

 private:
  static std::string signal_name(const Port& port) { return port.name.substr(0, port.name.find('[')); }

  rtl::VerilatorJob job_;
  std::vector<Port> ports_;
  fs::path library_;
  fs::path traced_library_;
  std::optional<OutputFile> waveform_;
  std::optional<rtl::Verilated> model_;
};

}  // namespace

std::unique_ptr<Unit> verilated_unit(const Survey& survey, std::function<void(std::string_view)> notify) {
  return std::make_unique<VerilatedUnit>(survey, std::move(notify));
}

}  // namespace fpusim::testbench::verify

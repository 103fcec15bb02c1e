#include "testbench/verify/verilated_dut.hpp"

#include <fmt/core.h>

#include <cstring>
#include <fstream>
#include <map>

#include "rtl_model/verilator/build.hpp"
#include "support/error.hpp"
#include "support/output_file.hpp"
#include "testbench/verify/words.hpp"

namespace fpusim::testbench::verify {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t longest_message = 1000;

class VerilatedDut final : public Dut {
 public:
  VerilatedDut(const Survey& survey, std::function<void(std::string_view)> notify)
      : job_{survey.top, survey.arguments, {}, {}, {survey.digest}, false, std::move(notify)},
        ports_(survey.ports),
        data_folders_(survey.data_folders) {
    for (const Port& port : ports_) job_.pins.push_back(signal_name(port));
  }

  const std::vector<Port>& ports() const override { return ports_; }

  void restart(std::uint32_t seed, const fs::path& waveform) override {
    model_.reset();
    if (waveform_) waveform_->commit();
    waveform_.reset();
    job_.waveform = !waveform.empty();
    fs::path& library = job_.waveform ? traced_library_ : library_;
    if (library.empty()) library = rtl::build_library(job_);
    if (job_.waveform) waveform_.emplace(waveform);
    model_.emplace(library, seed);
    model_->find_files([](void* self, const char* name) { return static_cast<VerilatedDut*>(self)->find(name); }, this);
    printed_.clear();
    if (waveform_) model_->open_waveform(waveform_->working_path());
    std::size_t element = 0;
    for (std::size_t i = 0; i < ports_.size(); ++i) {
      element = i > 0 && job_.pins[i] == job_.pins[i - 1] ? element + 1 : 0;
      const rtl::Signal signal = model_->pin(job_.pins[i]);
      ports_[i].data = static_cast<std::uint8_t*>(signal.data()) + element * signal.bytes();
      if (ports_[i].is_input) std::memset(ports_[i].data, 0, signal.bytes());
    }
  }

  void eval() override {
    try {
      model_->eval();
    } catch (const rtl::RtlStopped& stop) {
      if (waveform_) model_->dump_waveform();
      refuse_bad_data(stop.what());
      throw DutStopped(stop.what());
    }
    if (missed_a_file_) [[unlikely]] {
      // Only the warning tells a $readmemh from an $fopen, whose failure the RTL may expect.
      printed_ = take_output();
      refuse_bad_data(printed_);
      missed_a_file_ = false;
    }
    if (waveform_) [[unlikely]] {
      model_->dump_waveform();
    }
  }

  std::string take_output() override { return std::exchange(printed_, {}) + model_->take_output(); }

  std::vector<std::string> data_files() const override {
    std::vector<std::string> paths;
    for (const auto& [name, path] : found_) paths.push_back(path);
    return paths;
  }

 private:
  // Each power-on reads the file anew, so no cached model holds what was in it.
  const char* find(const char* name) {
    if (const auto known = found_.find(name); known != found_.end()) return known->second.c_str();
    for (const fs::path& folder : data_folders_) {
      std::error_code error;
      const fs::path path = folder / name;
      if (fs::exists(path, error) && !fs::is_directory(path, error) && std::ifstream(path))
        return (found_[name] = path).c_str();
    }
    missed_a_file_ = true;
    return "";
  }

  // The run time's words are such as "%Warning: rom.hex:0: $readmem file not found". With its data missing, RTL that is
  // right gives wrong results, and must not be blamed for them.
  void refuse_bad_data(std::string_view output) const {
    for (std::string_view line : split(output, "\n")) {
      const std::size_t cause = line.find(": $readmem");
      if (cause == std::string_view::npos || line.find("ended before") != std::string_view::npos) continue;
      std::string_view place = line.substr(0, cause);
      if (const std::size_t at = place.rfind("%Warning: "); at != std::string_view::npos)
        place.remove_prefix(at + std::strlen("%Warning: "));
      const std::string name(place.substr(0, place.rfind(':')));
      if (const auto known = found_.find(name); known != found_.end()) {
        // The run time counts lines from 0.
        const int number = parse_decimal<int>(place.substr(place.rfind(':') + 1)).value_or(0) + 1;
        throw InputError(fmt::format("{}:{}{}", known->second, number, printable(line.substr(cause), longest_message)));
      }
      if (!line.ends_with("file not found")) continue;
      std::vector<std::string> folders;
      for (const fs::path& folder : data_folders_) folders.push_back(folder);
      throw InputError(fmt::format("$readmemh or $readmemb in {}: the file '{}' is not found, or cannot be read{}",
                                   job_.top, printable(name, longest_message),
                                   name.starts_with('/') ? "" : ", in " + joined(folders, ", ")));
    }
  }

  static std::string signal_name(const Port& port) { return port.name.substr(0, port.name.find('[')); }

  rtl::VerilatorJob job_;
  std::vector<Port> ports_;
  std::vector<fs::path> data_folders_;
  std::map<std::string, std::string> found_;  // the path of each data file, by the name that the RTL gives
  bool missed_a_file_ = false;
  std::string printed_;
  fs::path library_;
  fs::path traced_library_;
  std::optional<OutputFile> waveform_;
  std::optional<rtl::Verilated> model_;
};

}  // namespace

std::unique_ptr<Dut> verilated_dut(const Survey& survey, std::function<void(std::string_view)> notify) {
  return std::make_unique<VerilatedDut>(survey, std::move(notify));
}

}  // namespace fpusim::testbench::verify

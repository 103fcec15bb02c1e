// The speed of verify beside that of the bare Verilated unit, which is given the very same inputs from a recording.
//
//   verify_speed DUT.toml [OPERATIONS]
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cstring>
#include <ctime>
#include <numeric>
#include <thread>

#include "testbench/verify/campaign.hpp"
#include "testbench/verify/verilated_dut.hpp"

namespace {

using namespace fpusim::testbench::verify;

constexpr int rounds = 5;
constexpr int batches_recorded = 2;

// Notes the bytes of the inputs that change before each evaluation.
class Recorder final : public Dut {
 public:
  explicit Recorder(Dut& dut) : dut_(dut) {}

  const std::vector<Port>& ports() const override { return dut_.ports(); }

  void restart(std::uint32_t seed, const std::filesystem::path& waveform) override {
    dut_.restart(seed, waveform);
    seed_ = seed;
    changes_.clear();
    last_.clear();
    for (const Port& port : ports()) last_.emplace_back(port.is_input ? (port.width + 7) / 8 : 0);
  }

  void eval() override {
    for (std::size_t port = 0; port < last_.size(); ++port) {
      const auto* now = static_cast<const std::uint8_t*>(ports()[port].data);
      for (std::size_t at = 0, size = 0; at < last_[port].size(); at += size) {
        size = std::bit_floor(std::min<std::size_t>(last_[port].size() - at, 8));
        if (std::memcmp(now + at, &last_[port][at], size) == 0) continue;
        std::memcpy(&last_[port][at], now + at, size);
        changes_.push_back(
            {0, static_cast<std::uint16_t>(port), static_cast<std::uint16_t>(at), static_cast<std::uint8_t>(size)});
        std::memcpy(&changes_.back().value, now + at, size);
      }
    }
    changes_.emplace_back();
    dut_.eval();
  }

  void play_back() {
    dut_.restart(seed_, {});
    const Port* pins = ports().data();
    for (const Change& change : changes_) {
      void* target = static_cast<std::uint8_t*>(pins[change.port].data) + change.offset;
      switch (change.size) {
        case 0: dut_.eval(); break;
        case 1: std::memcpy(target, &change.value, 1); break;
        case 2: std::memcpy(target, &change.value, 2); break;
        case 4: std::memcpy(target, &change.value, 4); break;
        default: std::memcpy(target, &change.value, 8);
      }
    }
  }

 private:
  struct Change {
    std::uint64_t value = 0;
    std::uint16_t port = 0;
    std::uint16_t offset = 0;
    std::uint8_t size = 0;  // 0 for an evaluation
  };

  Dut& dut_;
  std::uint32_t seed_ = 0;
  std::vector<std::vector<std::uint8_t>> last_;
  std::vector<Change> changes_;
};

double processor_seconds() {
  return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

double wall_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// `work` returns its cycles.
double rate(double (*seconds)(), const std::function<std::uint64_t()>& work) {
  const double start = seconds();
  const auto cycles = static_cast<double>(work());
  return cycles / (seconds() - start);
}

int measure(const char* file, std::uint64_t count) {
  const Description description = read_description(file);
  const Survey rtl = survey(description.sources);
  const auto dut = verilated_dut(rtl);
  Bench bench(description, *dut);
  CampaignOptions options{.plan = {.count = count}, .make_dut = [&] { return verilated_dut(rtl); }};
  options.plan.operations.resize(description.capabilities.size());
  std::iota(options.plan.operations.begin(), options.plan.operations.end(), 0);

  Recorder recorder(*dut);
  Bench recording(description, recorder);
  Traffic traffic(recording, options.plan);
  Script script;
  for (int batch = 0; batch < batches_recorded; ++batch) {
    Script part;
    traffic.write_batch(batch % traffic.batch_count(), part);
    script.insert(script.end(), part.begin(), part.end());
  }
  Run run;
  recording.play(script, run);

  Results results;
  const auto verify_on = [&](std::uint64_t threads) {
    options.threads = threads;
    results = run_campaign(bench, options);
    return results.cycles;
  };
  const auto bare = [&] {
    std::uint64_t cycles = 0;
    for (; cycles < results.cycles; cycles += run.cycles) recorder.play_back();
    return cycles;
  };
  const unsigned cores = std::thread::hardware_concurrency();
  double one_thread = 0;
  double all_threads = 0;
  double alone = 0;
  for (int round = 0; round < rounds; ++round) {
    one_thread = std::max(one_thread, rate(processor_seconds, [&] { return verify_on(1); }));
    all_threads = std::max(all_threads, rate(wall_seconds, [&] { return verify_on(cores); }));
    alone = std::max(alone, rate(processor_seconds, bare));
  }
  fmt::print("{}: {} operations in {} cycles, {} mismatches; the best of {} rounds\n", results.top, results.checked(),
             results.cycles, results.mismatches(), rounds);
  fmt::print("bare Verilated unit   {:6.3f} M cycles/s\n", alone / 1e6);
  fmt::print("verify, 1 thread      {:6.3f} M cycles/s  {:4.0f}% of bare\n", one_thread / 1e6,
             100 * one_thread / alone);
  fmt::print("verify, {:<2} threads    {:6.3f} M cycles/s  {:4.0f}% of bare\n", cores, all_threads / 1e6,
             100 * all_threads / alone);
  return results.checked() > 0 ? 0 : 1;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc == 2 || argc == 3) return measure(argv[1], argc == 3 ? std::stoull(argv[2]) : 300'000);
    std::fputs("usage: verify_speed DUT.toml [OPERATIONS]\n", stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
  }
  return 2;
}

#include "analysis/profile/bounds.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "host/parts/moves.hpp"

namespace fpusim::analysis {
namespace {

using pipeline::HostKind;
using pipeline::Unit;

constexpr std::size_t longest_searched_path = 8192;
constexpr double never = -std::numeric_limits<double>::infinity();

double quotient(std::uint64_t total, std::uint64_t count) {
  return static_cast<double>(total) / static_cast<double>(count);
}

// The cycles from the producer's issue to the first in which the consumer can issue with its result as this operand.
double use_latency(const Executed& producer, const Executed& consumer, bool is_addend, const pipeline::Design& design,
                   const pipeline::Rules& rules) {
  const isa::Instruction& source = producer.site.instruction;
  const bool bypasses_moves = design.host.kind == HostKind::out_of_order && design.out_of_order.move_bypass;
  if (bypasses_moves && host::copied_by(source, design.architecture) != 0) return 0;
  const bool is_fp = isa::is_fp(source.rd) || (design.architecture.zfinx && producer.unit != Unit::none);
  double cycles = quotient(producer.latency, producer.executions);
  if (is_fp && !design.fpu.bypass) ++cycles;
  if (is_addend) cycles -= rules.addend_lead(source);
  if (design.host.kind == HostKind::simple) return cycles;
  if (!is_fp && producer.unit != Unit::none) cycles += design.host.to_integer_delay;
  if (!is_fp && consumer.unit != Unit::none) cycles += design.host.from_integer_delay;
  if (design.host.kind == HostKind::in_order && is_fp && producer.unit != Unit::none) {
    const int until_interlock = design.in_order.fp_interlock - rules[source].latency;
    cycles += until_interlock >= 0 ? until_interlock : design.in_order.fp_scoreboard_delay;
  }
  return cycles;
}

struct Dependence {
  std::size_t producer;  // by its place on the path; if that is not before the consumer's, it is of the pass before
  double cycles;
};

// The dependences of one pass, and Karp's search for the cycle among them with the most latency for each pass.
class DependenceGraph {
 public:
  DependenceGraph(const Loop& loop, const Profile& profile, const pipeline::Design& design,
                  const pipeline::Rules& rules)
      : path_(loop.usual_path), inputs_(path_.size()) {
    const auto at = [&](std::size_t place) -> const Executed& { return profile[path_[place]]; };
    for (std::size_t place = 0; place < path_.size(); ++place) writers_[at(place).site.instruction.rd] = place;
    for (std::size_t place = 0; place < path_.size(); ++place) {
      const isa::Instruction& instruction = at(place).site.instruction;
      const std::array sources{instruction.rs1, instruction.rs2, instruction.rs3};
      for (std::size_t operand = 0; operand < sources.size(); ++operand) {
        const std::optional<std::size_t> writer = writers_[sources[operand]];
        if (sources[operand] == 0 || !writer) continue;
        // An instruction that some passes skip delays only the others.
        const double share = std::min(1.0, quotient(at(*writer).executions, profile[loop.header].executions));
        inputs_[place].push_back({*writer, share * use_latency(at(*writer), at(place), operand == 2, design, rules)});
      }
      writers_[instruction.rd] = place;
    }
  }

  std::optional<Recurrence> slowest_recurrence() {
    unroll();
    double slowest = never;
    std::size_t end = 0;
    for (const std::optional<std::size_t> writer : writers_) {
      if (!writer || step(passes, *writer).issue == never) continue;
      double pace = -never;
      for (int pass = 0; pass < passes; ++pass) {
        pace = std::min(pace, (step(passes, *writer).issue - step(pass, *writer).issue) / (passes - pass));
      }
      if (pace > slowest) std::tie(slowest, end) = std::pair(pace, *writer);
    }
    return slowest == never ? std::nullopt : std::optional(cycle_before(end));
  }

 private:
  // A chain crosses from one pass to the next in a register, so in this many passes it must come round.
  static constexpr int passes = isa::register_count;

  struct Step {
    double issue = never;  // at the end of the longest chain from the first pass
    const Dependence* latest = nullptr;
  };

  Step& step(int pass, std::size_t place) { return steps_[pass * path_.size() + place]; }

  void unroll() {
    steps_.assign(path_.size(), {0, nullptr});
    steps_.resize((passes + 1) * path_.size());
    for (int pass = 1; pass <= passes; ++pass) {
      for (std::size_t place = 0; place < path_.size(); ++place) {
        for (const Dependence& input : inputs_[place]) {
          const double ready = step(pass - (input.producer >= place), input.producer).issue + input.cycles;
          if (ready > step(pass, place).issue) step(pass, place) = {ready, &input};
        }
      }
    }
  }

  // Follows the longest chain backwards from the last pass, until it meets an instruction again.
  Recurrence cycle_before(std::size_t place) {
    std::vector<int> met_in(path_.size(), -1);
    std::vector<std::size_t> chain;
    int pass = passes;
    while (met_in[place] < 0) {
      met_in[place] = pass;
      chain.push_back(place);
      const std::size_t producer = step(pass, place).latest->producer;
      pass -= producer >= place;
      place = producer;
    }
    chain.erase(chain.begin(), std::ranges::find(chain, place));
    Recurrence recurrence{0, met_in[place] - pass, {}};
    for (const std::size_t member : chain) recurrence.cycles += step(met_in[member], member).latest->cycles;
    recurrence.cycles /= recurrence.passes;
    std::reverse(chain.begin(), chain.end());
    std::rotate(chain.begin(), std::ranges::min_element(chain), chain.end());
    for (const std::size_t member : chain) recurrence.instructions.push_back(path_[member]);
    return recurrence;
  }

  const std::vector<std::size_t>& path_;
  std::vector<std::vector<Dependence>> inputs_;
  std::array<std::optional<std::size_t>, isa::register_count> writers_{};  // the last of each register
  std::vector<Step> steps_;
};

int width_of(const pipeline::Design& design) {
  if (design.host.kind != HostKind::out_of_order) return design.host.issue_width;
  return design.out_of_order.filled_in(design.host).dispatch_width;
}

// How many adds and multiplies the host can start and finish in a cycle, however many units there are.
int arithmetic_width_of(const pipeline::Design& design) {
  const int width = width_of(design);
  if (design.host.kind == HostKind::simple) return std::min(width, design.shared_ports());
  if (design.host.kind == HostKind::in_order) {
    return design.in_order.fp_write_ports == 0 ? width : std::min(width, design.in_order.fp_write_ports);
  }
  constexpr pipeline::WorkSet arithmetic = set_of(pipeline::Work::fp_add) | set_of(pipeline::Work::fp_multiply);
  const pipeline::OutOfOrder core = design.out_of_order.filled_in(design.host);
  int pipes = 0;
  for (const pipeline::IssueQueue& queue : core.queues) {
    for (const pipeline::WorkSet pipe : queue.pipes) pipes += (pipe & arithmetic) != 0;
  }
  return std::min(width, pipes);
}

}  // namespace

Bounds bounds_of(const Loop& loop, const Profile& profile, const pipeline::Design& design,
                 const pipeline::Rules& rules) {
  const std::uint64_t passes = profile[loop.header].executions;
  std::uint64_t instructions = 0;
  std::array<std::uint64_t, pipeline::unit_count + 1> busy_cycles{};
  for (const std::size_t index : loop.body) {
    instructions += profile[index].executions;
    busy_cycles[static_cast<int>(profile[index].unit)] += profile[index].busy_cycles;
  }
  Bounds bounds;
  bounds.issue = quotient(instructions, passes) / width_of(design);
  for (const Unit unit : pipeline::all_units) {
    const double cycles = quotient(busy_cycles[static_cast<int>(unit)], passes) / std::max(design.count(unit), 1);
    if (cycles > bounds.unit) std::tie(bounds.busiest_unit, bounds.unit) = std::pair(unit, cycles);
  }
  if (!loop.usual_path.empty() && loop.usual_path.size() <= longest_searched_path) {
    bounds.recurrence = DependenceGraph(loop, profile, design, rules).slowest_recurrence();
  }
  return bounds;
}

double peak_flop_per_cycle(const Profile& profile, const pipeline::Design& design) {
  std::array<std::uint64_t, isa::fp_format_count> by_format{};
  for (const Executed& each : profile) by_format[static_cast<int>(each.site.instruction.format)] += each.flop();
  const auto commonest = std::ranges::max_element(by_format);
  const auto format = *commonest == 0 ? isa::FpFormat::f32 : isa::FpFormat(commonest - by_format.begin());

  double room = arithmetic_width_of(design);
  double peak = 0;
  for (const Unit unit : {Unit::fma, Unit::add, Unit::mul}) {
    const double rate = std::min(room, quotient(design.count(unit), design.pipelined(unit).interval[format]));
    peak += unit == Unit::fma ? 2 * rate : rate;
    room -= rate;
  }
  return peak;
}

}  // namespace fpusim::analysis

#include "rtl_model/netlist/gates.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "support/line_reader.hpp"
#include "support/random.hpp"
#include "support/text.hpp"

namespace fpusim::rtl {
namespace {

constexpr int copy_count = 64;

// Twice a node's number, plus 1 for its inverse. Node 0 is false; then come the inputs, the flip-flops and the gates.
using Literal = std::uint32_t;

struct Netlist {
  struct Port {
    bool is_input = false;
    std::vector<Literal> bits;
  };

  std::size_t input_count = 0;
  std::vector<Literal> next_states;
  std::vector<std::array<Literal, 2>> gates;  // each after those that it reads
  std::map<std::string, Port> ports;
};

std::vector<Literal> read_numbers(LineReader& lines, std::size_t least, std::size_t skipped_words = 0) {
  std::string_view line;
  if (!lines.next(line)) lines.fail("the netlist ends too soon");
  const std::vector<std::string_view> words = split(line, " ");
  std::vector<Literal> numbers;
  for (std::size_t i = skipped_words; i < words.size(); ++i) {
    if (const auto number = parse_decimal<Literal>(words[i])) numbers.push_back(*number);
  }
  if (numbers.size() < least) lines.fail("expected the numbers of an ASCII AIGER file");
  return numbers;
}

// "i7 operand[3]" names input 7, and "o0 valid" output 0.
void read_symbols(LineReader& lines, const std::vector<Literal>& outputs, Netlist& netlist) {
  for (std::string_view line; lines.next(line) && line != "c";) {
    const std::vector<std::string_view> words = split(line, " []");
    if (words.size() < 2 || (line[0] != 'i' && line[0] != 'o')) continue;
    const bool is_input = line[0] == 'i';
    const std::size_t index = parse_decimal<std::size_t>(words[0].substr(1)).value_or(SIZE_MAX);
    if (index >= (is_input ? netlist.input_count : outputs.size())) lines.fail("there is no such pin");
    const std::size_t bit = words.size() > 2 ? parse_decimal<std::uint16_t>(words[2]).value_or(0) : 0;
    Netlist::Port& port = netlist.ports[std::string{words[1]}];
    port.is_input = is_input;
    port.bits.resize(std::max(port.bits.size(), bit + 1));
    port.bits[bit] = is_input ? static_cast<Literal>(2 * (index + 1)) : outputs[index];
  }
}

Netlist read_aiger(const std::filesystem::path& path) {
  LineReader lines{path};
  const std::vector<Literal> counts = read_numbers(lines, 5, 1);  // nodes, inputs, flip-flops, outputs, gates
  if (counts[0] != std::uint64_t{counts[1]} + counts[2] + counts[4]) lines.fail("the counts do not add up");
  const Literal end = 2 * (counts[0] + 1);
  const auto below = [&](Literal bound, Literal literal) {
    if (literal >= bound) lines.fail("a node is read before it is defined");
    return literal;
  };
  Literal defined = 0;
  const auto define = [&](std::size_t least) {
    std::vector<Literal> numbers = read_numbers(lines, least);
    if (numbers[0] != (defined += 2)) lines.fail("the nodes are not in order");
    return numbers;
  };

  Netlist netlist{counts[1], {}, {}, {}};
  std::vector<Literal> outputs;
  for (Literal i = 0; i < counts[1]; ++i) define(1);
  for (Literal i = 0; i < counts[2]; ++i) netlist.next_states.push_back(below(end, define(2)[1]));
  for (Literal i = 0; i < counts[3]; ++i) outputs.push_back(below(end, read_numbers(lines, 1)[0]));
  for (Literal i = 0; i < counts[4]; ++i) {
    const std::vector<Literal> gate = define(3);
    netlist.gates.push_back({below(defined, gate[1]), below(defined, gate[2])});
  }
  read_symbols(lines, outputs, netlist);
  return netlist;
}

// All the copies.
class Circuit {
 public:
  // One copy's port, as Verilator would keep it.
  struct Pin {
    const std::string* name;
    const Netlist::Port* port;
    std::vector<std::uint64_t> value;
    std::vector<std::uint64_t> evaluated;  // the value of an input when the gates last ran
  };

  Circuit(Netlist netlist, const std::string& clock, std::uint64_t seed)
      : netlist_(std::move(netlist)),
        nodes_(1 + netlist_.input_count + netlist_.next_states.size() + netlist_.gates.size()),
        next_(netlist_.next_states.size()) {
    Random random{seed};
    for (std::size_t i = 0; i < next_.size(); ++i) flip_flops()[i] = random.next();
    for (const auto& [name, port] : netlist_.ports) {
      if (name == clock) clock_ = pins_[0].size();
      const std::vector<std::uint64_t> zeros((port.bits.size() + 63) / 64);
      for (auto& pins : pins_) pins.push_back({&name, &port, zeros, zeros});
    }
  }

  std::vector<Pin>& pins(int copy) { return pins_[copy]; }

  void evaluate(int copy) {
    const std::uint64_t bit = std::uint64_t{1} << copy;
    const bool is_high = pins_[copy][clock_].value[0] != 0;
    const bool rises = is_high && (high_ & bit) == 0;
    high_ = is_high ? high_ | bit : high_ & ~bit;
    if (is_high && !rises) return;
    if (!has_run_ || (clocked_ & bit) != 0 || has_new_inputs(copy)) run_gates();
    if (rises) clocked_ |= bit;
  }

 private:
  std::uint64_t* flip_flops() { return &nodes_[1 + netlist_.input_count]; }
  std::uint64_t value_of(Literal literal) const { return nodes_[literal / 2] ^ -std::uint64_t{literal & 1}; }

  bool has_new_inputs(int copy) const {
    const Pin* clock = &pins_[copy][clock_];
    return std::ranges::any_of(
        pins_[copy], [&](const Pin& pin) { return pin.port->is_input && &pin != clock && pin.value != pin.evaluated; });
  }

  void run_gates() {
    for (std::size_t i = 0; i < next_.size(); ++i) next_[i] = value_of(netlist_.next_states[i]);
    for (std::size_t i = 0; i < next_.size(); ++i) flip_flops()[i] ^= (flip_flops()[i] ^ next_[i]) & clocked_;
    clocked_ = 0;
    has_run_ = true;
    std::fill_n(&nodes_[1], netlist_.input_count, 0);
    for (int copy = 0; copy < copy_count; ++copy) take_inputs(copy);
    std::uint64_t* node = flip_flops() + next_.size();
    for (const auto& [a, b] : netlist_.gates) *node++ = value_of(a) & value_of(b);
    for (int copy = 0; copy < copy_count; ++copy) give_outputs(copy);
  }

  void take_inputs(int copy) {
    for (Pin& pin : pins_[copy]) {
      if (!pin.port->is_input) continue;
      pin.evaluated = pin.value;
      const std::vector<Literal>& bits = pin.port->bits;
      for (std::size_t i = 0; i < bits.size(); ++i) nodes_[bits[i] / 2] |= (pin.value[i / 64] >> i % 64 & 1) << copy;
    }
  }

  void give_outputs(int copy) {
    for (Pin& pin : pins_[copy]) {
      if (pin.port->is_input) continue;
      std::ranges::fill(pin.value, 0);
      const std::vector<Literal>& bits = pin.port->bits;
      for (std::size_t i = 0; i < bits.size(); ++i) pin.value[i / 64] |= (value_of(bits[i]) >> copy & 1) << i % 64;
    }
  }

  Netlist netlist_;
  std::vector<std::uint64_t> nodes_;
  std::vector<std::uint64_t> next_;
  std::array<std::vector<Pin>, copy_count> pins_;
  std::size_t clock_ = 0;
  bool has_run_ = false;
  // A bit for each copy: its clock is high; it has had an edge that its flip-flops have yet to follow.
  std::uint64_t high_ = 0;
  std::uint64_t clocked_ = 0;
};

class CircuitCopy final : public ModelInterface {
 public:
  CircuitCopy(std::shared_ptr<Circuit> circuit, int copy) : circuit_(std::move(circuit)), copy_(copy) {}

  const char* eval() override {
    circuit_->evaluate(copy_);
    return nullptr;
  }
  void list_signals(Visit visit, void* context) override {
    for (Circuit::Pin& pin : circuit_->pins(copy_)) {
      visit(context, "TOP.TOP", pin.name->c_str(), pin.value.data(), static_cast<int>(pin.port->bits.size()));
    }
  }
  const char* take_output() override { return ""; }
  void find_files(Find /*find*/, void* /*context*/) override {}
  void open_waveform(const char* /*path*/) override {}
  void dump_waveform() override {}

 private:
  std::shared_ptr<Circuit> circuit_;
  int copy_;
};

}  // namespace

std::vector<std::unique_ptr<ModelInterface>> power_on_gates(const std::filesystem::path& aiger,
                                                            const std::string& clock, std::uint64_t seed) {
  const auto circuit = std::make_shared<Circuit>(read_aiger(aiger), clock, seed);
  std::vector<std::unique_ptr<ModelInterface>> copies;
  copies.reserve(copy_count);
  for (int copy = 0; copy < copy_count; ++copy) copies.push_back(std::make_unique<CircuitCopy>(circuit, copy));
  return copies;
}

}  // namespace fpusim::rtl

#include "testbench/verify/draft.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "testbench/verify/words.hpp"

namespace fpusim::testbench::verify {
namespace {

constexpr int narrowest_operand = 8;

// "inValid_i" has the words in, valid and i.
std::vector<std::string> words_in(std::string_view name) {
  std::vector<std::string> words(1);
  char previous = '_';
  for (const char c : name) {
    const bool starts =
        c == '_' || (std::isupper(static_cast<unsigned char>(c)) && std::islower(static_cast<unsigned char>(previous)));
    if (starts && !words.back().empty()) words.emplace_back();
    if (c != '_') words.back() += static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    previous = c;
  }
  return words;
}

// `hints` has spaces between them. One of four letters or more may be part of a word.
bool mentions(std::string_view name, std::string_view hints) {
  const std::vector<std::string> words = words_in(name);
  const std::string whole = joined(words, "");
  return std::ranges::any_of(split(hints, " "), [&](std::string_view hint) {
    return std::ranges::count(words, hint) != 0 || (hint.size() >= 4 && whole.find(hint) != std::string::npos);
  });
}

std::string in_quotes(std::string_view text) {
  std::string result = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') result += '\\';
    result += static_cast<unsigned char>(c) < ' ' ? fmt::format("\\u{:04x}", int{c}) : std::string{c};
  }
  return result + "\"";
}

std::string list_of(const std::vector<std::string>& items) {
  std::vector<std::string> texts;
  texts.reserve(items.size());
  for (const std::string& item : items) texts.push_back(in_quotes(item));
  return "[" + joined(texts, ", ") + "]";
}

class Drafter {
 public:
  Drafter(const Sources& sources, std::span<const Port> ports) : sources_(sources) {
    for (const Port& port : ports) free_.push_back(&port);
  }

  std::string finish() {
    const bool clocked = guess("clock", input, "clk clock ck aclk clki");
    if (clocked) guess_reset();
    if (clocked) guess("flush", input, "flush kill");
    const bool answers = guess_handshakes();
    guess_rounding();
    guess_flags();
    guess_data();
    if (clocked && !answers) {
      text_ += "\n[timing]\n# latency = 3  # found by trial unless it is given\n";
    }
    return header() + "\n[ports]\n" + text_ + leftovers() + operation();
  }

 private:
  // Takes the ports that fit, in the module's order.
  template <class Fits>
  std::vector<const Port*> take(bool direction, Fits fits, std::size_t most = 1) {
    std::vector<const Port*> taken;
    for (const Port* port : free_) {
      if (port->is_input == direction && taken.size() < most && fits(*port)) taken.push_back(port);
    }
    std::erase_if(free_, [&](const Port* port) { return std::ranges::count(taken, port) != 0; });
    return taken;
  }

  std::vector<const Port*> take_bits(bool direction, std::string_view hints, std::size_t most = 1) {
    return take(
        direction, [&](const Port& port) { return port.width == 1 && mentions(port.name, hints); }, most);
  }

  bool write(std::string_view key, const std::vector<const Port*>& ports, std::string_view comment = "",
             bool list = false) {
    if (ports.empty()) return false;
    std::vector<std::string> names;
    names.reserve(ports.size());
    for (const Port* port : ports) names.push_back(port->name);
    text_ += fmt::format("{} = {}{}{}\n", key, names.size() > 1 || list ? list_of(names) : in_quotes(names[0]),
                         comment.empty() ? "" : "  # ", comment);
    return true;
  }

  bool guess(std::string_view key, bool direction, std::string_view hints, std::size_t most = 1) {
    return write(key, take_bits(direction, hints, most));
  }

  void guess_reset() {
    const auto resets = take_bits(input, "rst reset rstn nrst rstb arst arstn srst");
    if (resets.empty()) return;
    write(mentions(resets[0]->name, "n ni b l rstn nrst rstb arstn resetn nreset resetb") ? "reset_n" : "reset",
          resets);
  }

  // Returns whether the unit says when a result is there.
  bool guess_handshakes() {
    constexpr std::string_view valid = "valid vld val stb start req go";
    constexpr std::string_view ready = "ready rdy ack";
    if (!guess("in_valid", input, valid, 3)) return false;
    const bool has_ready = guess("in_ready", output, ready, 3);
    if (const auto busy = has_ready ? std::vector<const Port*>{} : take_bits(output, "busy"); !busy.empty()) {
      text_ += fmt::format("in_ready = {}\n", in_quotes("!" + busy[0]->name));
    }
    if (!guess("out_valid", output, std::string(valid) + " done finish")) return false;
    guess("out_ready", input, ready);
    const auto is_tag = [](const Port& port) { return mentions(port.name, "tag id tid"); };
    const auto has_tag = [&](bool direction) {
      return std::ranges::any_of(free_, [&](const Port* port) { return port->is_input == direction && is_tag(*port); });
    };
    if (has_tag(input) && has_tag(output)) {
      write("in_tag", take(input, is_tag));
      write("out_tag", take(output, is_tag));
    }
    return true;
  }

  void guess_rounding() {
    const auto fits = [](const Port& port) { return port.width <= 3 && mentions(port.name, "rm frm rnd round rmode"); };
    write("rounding", take(input, fits), "RISC-V's codes, unless a [rounding] section maps them");
  }

  void guess_flags() {
    const auto is_bus = [](const Port& port) {
      return port.width == flag_count && mentions(port.name, "flag status exc except");
    };
    if (write("flags", take(output, is_bus), "invalid, divide by zero, overflow, underflow, inexact from the top")) {
      return;
    }
    constexpr std::string_view hints[flag_count] = {"inexact nx ine", "underflow uf unf", "overflow of ovf",
                                                    "divbyzero divzero dividebyzero dz dbz", "invalid nv inv"};
    std::vector<std::string> members;
    for (int flag = 0; flag < flag_count; ++flag) {
      for (const Port* port : take_bits(output, hints[flag])) {
        members.push_back(fmt::format("{} = {}", flag_name(flag), in_quotes(port->name)));
      }
    }
    if (!members.empty()) text_ += fmt::format("flags = {{ {} }}\n", joined(members, ", "));
  }

  int widest(bool direction) const {
    int width = 0;
    for (const Port* port : free_) width = port->is_input == direction ? std::max(width, port->width) : width;
    return width;
  }

  void guess_data() {
    result_width_ = widest(output);
    operand_width_ = widest(input);
    const int least = std::min(narrowest_operand, operand_width_);
    const auto operands = take(
        input, [&](const Port& port) { return port.width == operand_width_ && port.width >= least; }, 3);
    operand_count_ = static_cast<int>(operands.size());
    const bool packed = operand_count_ == 1 && result_width_ >= narrowest_operand &&
                        (operand_width_ == 3 * result_width_ ||
                         (operand_width_ == 2 * result_width_ && mentions(operands[0]->name, "operands ops args")));
    if (packed) {
      operand_count_ = operand_width_ / result_width_;
      operand_width_ = result_width_;
    }
    if (!write("operands", operands, packed ? "all in one bus, the first lowest" : "", !packed)) {
      text_ += "# operands = []\n";
    }
    if (!write("result", take(output, [&](const Port& port) { return port.width == result_width_; }))) {
      text_ += "# result = \"\"\n";
    }
  }

  std::string header() const {
    std::string text = "# Drafted from the names and widths of the ports: check each line.\n";
    text += fmt::format("top = {}\n", in_quotes(sources_.top));
    const auto add = [&](std::string_view key, const std::vector<std::filesystem::path>& paths) {
      if (!paths.empty()) text += fmt::format("{} = {}\n", key, list_of({paths.begin(), paths.end()}));
    };
    add("sources", sources_.files);
    add("file_lists", sources_.file_lists);
    add("include", sources_.include_folders);
    return text;
  }

  std::string leftovers() const {
    std::string ties;
    std::vector<std::string> unread;
    for (const Port* port : free_) {
      if (!port->is_input) {
        unread.push_back(port->name);
        continue;
      }
      const bool enables = port->width == 1 && mentions(port->name, "en ce enable");
      const bool plain = port->name.find_first_of("$.[") == std::string::npos;
      ties += fmt::format("{} = {}  # {}\n", plain ? port->name : in_quotes(port->name), int{enables},
                          counted(port->width, "bit"));
    }
    std::string text = unread.empty() ? "" : fmt::format("# Not read: {}\n", joined(unread, ", "));
    if (ties.empty()) return text;
    return text + "\n[tie]  # a pin that chooses the operation goes in each operation's pins = { ... } instead\n" +
           ties;
  }

  std::string operation() const {
    struct Guess {
      std::string_view hints;
      std::string_view function;
      int operands;
    };
    constexpr Guess guesses[] = {{"fma madd muladd mac", "mulAdd", 3},
                                 {"mul mult fmul fpmul", "mul", 2},
                                 {"div divide fdiv fpdiv", "div", 2},
                                 {"sub subtract fsub", "sub", 2},
                                 {"rsqrt", "rSqrt", 1},
                                 {"", "sqrt", 1},
                                 {"", "add", 2},
                                 {"", "mulAdd", 3}};
    const auto* guess = std::ranges::find_if(guesses, [&](const Guess& candidate) {
      return candidate.operands == std::max(operand_count_, 1) &&
             (candidate.hints.empty() || mentions(sources_.top, candidate.hints));
    });
    const auto format = [](int width) {
      return width == 80 ? "extF80" : width == 8 ? "ocp_e5m2" : fmt::format("f{}", width);
    };
    std::string name = format(operand_width_) + "_" + std::string(guess->function);
    if (result_width_ == 1) name = format(operand_width_) + "_lt";
    if (result_width_ > 1 && operand_count_ == 1 && result_width_ != operand_width_) {
      name = format(operand_width_) + "_to_" + format(result_width_);
    }
    // In a module name such as "float_to_int" or "long2double", finds the side that names the integer.
    const std::string top = joined(words_in(sources_.top), "");
    const auto has = [&](std::string_view parts) {
      return operand_count_ == 1 && std::ranges::any_of(split(parts, " "), [&](std::string_view part) {
               return top.find(part) != std::string::npos;
             });
    };
    if (has("toint tolong 2int 2long f2i ftoi")) name = fmt::format("{}_to_i{}", format(operand_width_), result_width_);
    if (has("intto longto int2 long2 i2f itof")) name = fmt::format("i{}_to_{}", operand_width_, format(result_width_));
    return fmt::format("\n[[operation]]\nop = {}  # a guess; a format may also be bf16, or eXmY\n", in_quotes(name));
  }

  const Sources& sources_;
  std::vector<const Port*> free_;
  std::string text_;
  int operand_count_ = 0;
  int operand_width_ = 0;
  int result_width_ = 0;
};

}  // namespace

std::string draft_description(const Sources& sources, std::span<const Port> ports) {
  return Drafter(sources, ports).finish();
}

}  // namespace fpusim::testbench::verify

// Few changes of random bytes leave a TOML or JSON file well formed, and the rest test only the library that parses it.
// So most changes to a text are of one whole word, and half start from an input that was accepted.
#include <algorithm>
#include <array>
#include <cctype>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "fuzz/fuzzers.hpp"
#include "support/random.hpp"

extern "C" std::size_t LLVMFuzzerMutate(char* bytes, std::size_t size, std::size_t most);

namespace fpusim::fuzz {
namespace {

constexpr std::string_view edge_numbers[] = {
    "0", "1", "2", "-1", "64", "65", "129", "65536", "2147483647", "4294967296", "9223372036854775807", "1e308"};

std::vector<std::string> good_inputs;

bool is_in_word(char letter) {
  return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_';
}

// The word at or after a random place. It is empty if there is none.
std::string_view some_word(std::string_view text, Random& random) {
  const auto* first = std::find_if(text.begin() + random.below(text.size()), text.end(), is_in_word);
  while (first != text.begin() && is_in_word(first[-1])) --first;
  return {first, std::find_if_not(first, text.end(), is_in_word)};
}

std::string word_in_place_of(std::string_view word, std::string_view text, Random& random) {
  if (random.one_in(3)) return std::string(some_word(text, random));
  if (word.empty() || random.one_in(3)) return std::string(random.pick(edge_numbers));
  if (random.one_in(3)) return std::to_string(random.below(70));
  std::array<char, 64> changed{};
  const std::size_t size = word.copy(changed.data(), changed.size());
  return {changed.data(), LLVMFuzzerMutate(changed.data(), size, changed.size())};
}

}  // namespace

void keep_to_mutate(std::string_view bytes, std::uint64_t ordinal) {
  // Reservoir sampling: each input so far has the same chance to be here.
  constexpr std::size_t most_kept = 256;
  if (good_inputs.size() < most_kept) {
    good_inputs.emplace_back(bytes);
  } else if (const std::uint64_t place = Random(ordinal).below(ordinal); place < most_kept) {
    good_inputs[place] = bytes;
  }
}

extern "C" std::size_t LLVMFuzzerCustomMutator(char* bytes, std::size_t size, std::size_t most, unsigned seed) {
  Random random(seed);
  if (!good_inputs.empty() && random.one_in(2)) size = random.pick(good_inputs).copy(bytes, most);
  const std::string_view text(bytes, size);
  if (text.empty() || text.find('\0') != std::string_view::npos || random.one_in(3)) {
    return LLVMFuzzerMutate(bytes, size, most);
  }
  const std::string_view word = some_word(text, random);
  std::string changed(text);
  changed.replace(word.data() - text.data(), word.size(), word_in_place_of(word, text, random));
  return changed.empty() ? LLVMFuzzerMutate(bytes, size, most) : changed.copy(bytes, most);
}

}  // namespace fpusim::fuzz

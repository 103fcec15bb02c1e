// Runs the commands of the README and the manual, a page at a time, as if from the root of the repository.
//
// In a ```console block a command follows "$ ", and then comes what it prints, with "..." for lines left out.
// A ```sh block has commands alone. Blocks that call on a build, the scripts or Spike are left to their own tests.
#include <algorithm>
#include <cstdlib>
#include <sstream>

#include "cli/tests/program.hpp"

namespace fpusim::cli {
namespace {

const std::filesystem::path repository = FPUSIM_SOURCE_DIR;

struct Example {
  std::string command;
  std::string shown;
};

bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

bool needs_only_the_program(const Example& example) {
  return example.command.starts_with("fpusim ") || example.command.starts_with("printf ");
}

// Synthesis takes minutes for each design.
bool is_too_slow(const Example& example) {
  const bool synthesizes = contains(example.command, "fpusim synth") || contains(example.command, "study.toml");
  return synthesizes && std::getenv("FPUSIM_EXHAUSTIVE") == nullptr;
}

std::vector<Example> examples_in(const std::filesystem::path& page) {
  std::vector<Example> examples;
  std::vector<Example> block;
  std::string language;
  std::istringstream lines(read_text(page));
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("```")) {
      if (language == "console" || std::ranges::all_of(block, needs_only_the_program)) {
        examples.insert(examples.end(), block.begin(), block.end());
      }
      block.clear();
      language = line.substr(3);
    } else if (language == "sh") {
      block.push_back({line, ""});
    } else if (language == "console" && line.starts_with("$ ")) {
      block.push_back({line.substr(2), ""});
    } else if (language == "console") {
      block.back().shown += line + '\n';
    }
  }
  std::erase_if(examples, is_too_slow);
  return examples;
}

bool shows(std::string_view shown, std::string_view output) {
  constexpr std::string_view gap = "...\n";
  const std::size_t before = shown.find(gap);
  if (before == std::string_view::npos) return shown == output;
  if (!output.starts_with(shown.substr(0, before))) return false;
  for (std::size_t at = before; at <= output.size(); ++at) {
    if (shows(shown.substr(before + gap.size()), output.substr(at))) return true;
  }
  return false;
}

int expected_status(const Example& example) {
  if (!example.shown.empty()) return contains(example.shown, "FAILED") || contains(example.shown, ", 1 mismatch");
  return contains(example.command, "faulty") || contains(example.command, "--trap");
}

std::size_t run_examples(const std::filesystem::path& page) {
  const Scratch scratch;
  scratch.copy_in("examples");
  scratch.copy_in("traces/samples");
  const std::vector<Example> examples = examples_in(page);
  for (const Example& example : examples) {
    const ProcessResult result = scratch.shell("exec 2>&1; " + example.command);
    INFO(page.filename().string(), ": ", example.command, "\n", result.output);
    CHECK(result.exit_code == expected_status(example));
    CHECK((example.shown.empty() || shows(example.shown, result.output)));
  }
  return examples.size();
}

}  // namespace

TEST_CASE("a transcript may leave lines out, but only where it says so") {
  CHECK(shows("a\n...\nd\n", "a\nb\nc\nd\n"));
  CHECK(shows("...\nb\n...\n", "b\n"));
  CHECK_FALSE(shows("...\nc\n", "a\nc\nd\n"));
  CHECK_FALSE(shows("b\n...\n", "a\nb\n"));
}

TEST_CASE("the documented commands work, and print what is shown") {
  std::size_t count = run_examples(repository / "README.md");
  for (const auto& file : std::filesystem::directory_iterator(repository / "docs")) {
    if (file.path().extension() == ".md") count += run_examples(file);
  }
  CHECK(count >= 50);
}

}  // namespace fpusim::cli

// What `record` stored of the release, in a scratch folder where today's program can work on it.
#pragma once

#include <nlohmann/json.hpp>

#include "cli/tests/program.hpp"
#include "cmake/test_needs.hpp"

namespace fpusim::compatibility {

using Json = nlohmann::json;
using Words = std::vector<std::string>;

inline const std::filesystem::path home = FPUSIM_SOURCE_DIR "/compatibility";

inline Words pieces(std::string_view text, std::string_view separators) {
  const auto views = split(text, separators);
  return {views.begin(), views.end()};
}

inline Words stored_lines(const std::string& name) {
  Words lines = pieces(read_text(home / "stored" / name), "\n");
  REQUIRE_MESSAGE(!lines.empty(), name);
  return lines;
}

struct Outcome {
  int status;
  Json json;
};

struct Released : cli::Scratch {
  Released() {
    for (const char* folder : {"inputs", "stored"}) {
      copy(home / folder, path() / folder, std::filesystem::copy_options::recursive);
    }
  }

  // Runs fpusim with --json. The test ends if the command is refused.
  Outcome outcome_of(Words arguments) const {
    remove(path() / "result.json");
    arguments.insert(arguments.end(), {"--json", "result.json"});
    const ProcessResult result = fpusim(arguments);
    REQUIRE_MESSAGE(exists(path() / "result.json"), shell_command(arguments), "\n", result.output, result.errors);
    return {result.exit_code, Json::parse(read("result.json"))};
  }
};

// Each value within `released` is at the same place in `today`, whose objects may have more members.
inline void check_values(const Json& released, const Json& today, const std::string& place) {
  if (!released.is_object() || !today.is_object()) {
    CHECK_MESSAGE(today == released, place);
    return;
  }
  for (const auto& [key, value] : released.items()) {
    check_values(value, today.value(key, Json{}), std::string{place}.append("/").append(key));
  }
}

}  // namespace fpusim::compatibility

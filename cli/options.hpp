// Options that several commands share.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "analysis/json.hpp"
#include "cli/command.hpp"
#include "pipeline/config/config.hpp"
#include "support/output_file.hpp"

namespace fpusim::cli {

// --config and --set.
struct DesignOptions {
  std::string config = "default";
  std::vector<std::string> settings;

  void declare(Command& command);
  pipeline::Configuration load() const;  // and prints its warnings
};

// --json. Without the option, open and write do nothing.
class JsonOutput {
 public:
  void declare(Command& command);
  // Before the work, so that a path that cannot be written is refused at once.
  void open();
  // The members of `result`, after "schema".
  void write(const analysis::Json& result);

  const std::string& path() const { return path_; }
  // If so, leave out any other text that would go there.
  bool is_standard_output() const { return path_ == "-"; }

 private:
  std::string path_;
  std::unique_ptr<OutputFile> file_;
};

}  // namespace fpusim::cli

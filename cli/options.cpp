#include "cli/options.hpp"

namespace fpusim::cli {

void DesignOptions::declare(Command& command) {
  command.option("--config NAME|FILE", config, "A preset or a TOML file");
  command.option("--set KEY=VALUE", settings, "Change one key of the design; repeat for more");
}

pipeline::Configuration DesignOptions::load() const {
  pipeline::Configuration configuration = pipeline::load_configuration(config, settings);
  for (const std::string& warning : configuration.warnings) warn(warning);
  return configuration;
}

void JsonOutput::declare(Command& command) {
  command.option("--json FILE", path_, "Write the result as JSON; - is standard output");
}

void JsonOutput::open() {
  if (!path_.empty() && !file_) file_ = std::make_unique<OutputFile>(path_);
}

void JsonOutput::write(const analysis::Json& result) {
  open();
  if (!file_) return;
  file_->write(analysis::Json{{"schema", 1}}.merge(result).indented() + "\n");
  file_->commit();
}

}  // namespace fpusim::cli

// From a value in TOML to a key of a design.
#pragma once

#include <optional>

#include "pipeline/design/keys.hpp"
#include "support/toml.hpp"

namespace fpusim::pipeline {

// Sets the key, or its entry for one format. Throws InputError, whose message has `name` but no place in it.
void set_value(const Key& key, std::optional<isa::FpFormat> format, const toml::node& node, const std::string& name);

}  // namespace fpusim::pipeline

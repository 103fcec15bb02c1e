#pragma once

#include <filesystem>
#include <string>

namespace fpusim {

// The text of a saved result, fit for a JSON library: that recurses on nesting, and takes quadratic time over an
// object's members. Throws InputError if there is far more of either than any result has.
std::string read_json_text(const std::filesystem::path& path);

}  // namespace fpusim

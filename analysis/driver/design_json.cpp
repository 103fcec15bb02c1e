#include "analysis/driver/design_json.hpp"

#include "pipeline/design/keys.hpp"

namespace fpusim::analysis {
namespace {

Json value_of(const auto* scalar) {
  return *scalar;
}

Json value_of(const pipeline::ByFormat* table) {
  Json json = Json::object();
  for (int i = 0; i < isa::fp_format_count; ++i) json.set(isa::fp_formats[i].name, table->cycles[i]);
  return json;
}

Json value_of(const isa::Architecture* architecture) {
  return Json::array_of(pipeline::extensions_of(*architecture));
}

Json value_of(const pipeline::Words& words) {
  return words.get();
}

}  // namespace

Json to_json(pipeline::Design design) {
  Json json = Json::object();
  for (const pipeline::Key& key : pipeline::keys_of(design)) {
    json.set(key.name, std::visit([](const auto& target) { return value_of(target); }, key.target));
  }
  return json;
}

}  // namespace fpusim::analysis

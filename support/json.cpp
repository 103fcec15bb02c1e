#include "support/json.hpp"

#include <nlohmann/json.hpp>
#include "support/error.hpp"
#include "support/json_text.hpp"

namespace fpusim {

using Tree = nlohmann::ordered_json;

struct Json::Value {
  Tree tree = Tree(Tree::value_t::null);
};

Json::Json() : value_(std::make_unique<Value>()) {}

Json::Json(bool flag) : Json() {
  value_->tree = flag;
}

Json::Json(double number) : Json() {
  value_->tree = number;
}

Json::Json(std::int64_t number) : Json() {
  value_->tree = number;
}

Json::Json(std::uint64_t number) : Json() {
  value_->tree = number;
}

Json::Json(std::string_view text) : Json() {
  value_->tree = std::string(text);
}

Json::Json(std::initializer_list<std::pair<std::string_view, Json>> members) : Json(object()) {
  for (const auto& [key, value] : members) set(key, value);
}

Json::Json(const Json& other) : value_(std::make_unique<Value>(*other.value_)) {}
Json::Json(Json&& other) noexcept = default;
Json::~Json() = default;

Json& Json::operator=(Json other) noexcept {
  value_ = std::move(other.value_);
  return *this;
}

Json Json::object() {
  Json json;
  json.value_->tree = Tree::object();
  return json;
}

Json Json::array() {
  Json json;
  json.value_->tree = Tree::array();
  return json;
}

Json& Json::set(std::string_view key, Json value) {
  value_->tree[std::string(key)] = std::move(value.value_->tree);
  return *this;
}

Json& Json::merge(const Json& object) {
  value_->tree.update(object.value_->tree);
  return *this;
}

Json& Json::push(Json value) {
  value_->tree.push_back(std::move(value.value_->tree));
  return *this;
}

Json Json::read(const std::filesystem::path& path) try {
  Json json;
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) return json;
  if (Tree tree = Tree::parse(read_json_text(path), nullptr, false); !tree.is_discarded()) {
    json.value_->tree = std::move(tree);
  }
  return json;
} catch (const InputError&) {
  return {};
}

Json Json::operator[](std::string_view key) const {
  Json member;
  if (const auto found = value_->tree.find(key); found != value_->tree.end()) member.value_->tree = *found;
  return member;
}

bool Json::is_null() const {
  return value_->tree.is_null();
}

std::uint64_t Json::count() const {
  return value_->tree.is_number_integer() && number() > 0 ? value_->tree.get<std::uint64_t>() : 0;
}

double Json::number() const {
  return value_->tree.is_number() ? value_->tree.get<double>() : 0;
}

std::string Json::text() const {
  return value_->tree.is_string() ? value_->tree.get<std::string>() : "";
}

std::string Json::indented() const {
  return value_->tree.dump(2, ' ', false, Tree::error_handler_t::replace);
}

std::string Json::compact() const {
  return value_->tree.dump(-1, ' ', false, Tree::error_handler_t::replace);
}

}  // namespace fpusim

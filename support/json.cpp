#include "support/json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "support/byte_stream.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace fpusim {
namespace {

using Tree = nlohmann::ordered_json;

// The parser recurses on nesting, and takes quadratic time over an object's members, so a file is refused first if it
// has far more of either than any result.
std::string read_within_limits(const std::filesystem::path& path) {
  constexpr std::size_t deepest = 16;
  constexpr int most_members = 256;
  std::string text = read_text(path);
  std::vector<int> members{0};  // so far, of each value that is open
  bool in_string = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '"') in_string = !in_string;
    if (in_string) {
      at += letter == '\\' ? 1 : 0;
      continue;
    }
    if (letter == '[' || letter == '{') members.push_back(0);
    if ((letter == ']' || letter == '}') && members.size() > 1) members.pop_back();
    if (letter == ':') ++members.back();
    if (members.size() - 1 > deepest || members.back() > most_members) {
      throw InputError(fmt::format("{}:{}: a result is nested at most {} deep, with at most {} members in an object",
                                   input_name(path), std::ranges::count(text.substr(0, at), '\n') + 1, deepest,
                                   most_members));
    }
  }
  return text;
}

// Adds the member if need be. Left to itself, a growing object would copy the whole of every member, as their keys are
// const.
Tree& member_of(Tree& object, std::string_view key) {
  if (object.is_null()) object = Tree::object();
  auto& members = object.get_ref<Tree::object_t&>();
  if (members.size() == members.capacity()) {
    Tree::object_t roomier;
    roomier.reserve(2 * members.size() + 4);
    for (auto& [name, value] : members) roomier.emplace_back(name, std::move(value));
    members.swap(roomier);
  }
  return members[std::string(key)];
}

}  // namespace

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
  member_of(value_->tree, key) = std::move(value.value_->tree);
  return *this;
}

Json& Json::merge(Json object) {
  if (value_->tree.is_null()) value_->tree = Tree::object();
  for (auto& [key, value] : object.value_->tree.get_ref<Tree::object_t&>())
    member_of(value_->tree, key) = std::move(value);
  return *this;
}

Json& Json::push(Json value) {
  value_->tree.push_back(std::move(value.value_->tree));
  return *this;
}

Json Json::read(const std::filesystem::path& path) try {
  Json json;
  json.value_->tree = Tree::parse(read_within_limits(path));
  return json;
} catch (const Tree::exception& error) {
  const std::string_view cause = error.what();
  throw InputError(
      fmt::format("{}: not JSON: {}", input_name(path), printable(cause.substr(cause.find("] ") + 2), 200)));
}

Json Json::read_or_null(const std::filesystem::path& path) try {
  std::error_code error;
  return std::filesystem::is_regular_file(path, error) ? read(path) : Json();
} catch (const InputError&) {
  return {};
}

Json Json::operator[](std::string_view key) const {
  Json member;
  if (const auto found = value_->tree.find(key); found != value_->tree.end()) member.value_->tree = *found;
  return member;
}

bool Json::contains(std::string_view key) const {
  return value_->tree.contains(key);
}

std::vector<std::string> Json::keys() const {
  std::vector<std::string> all;
  if (kind() != Kind::object) return all;
  for (const auto& member : value_->tree.get_ref<const Tree::object_t&>()) all.push_back(member.first);
  return all;
}

std::vector<Json> Json::items() const {
  std::vector<Json> all;
  if (kind() != Kind::array) return all;
  for (const Tree& item : value_->tree) all.emplace_back().value_->tree = item;
  return all;
}

Json::Kind Json::kind() const {
  const Tree& tree = value_->tree;
  if (tree.is_boolean()) return Kind::flag;
  if (tree.is_number()) return tree.is_number_integer() && number() >= 0 ? Kind::count : Kind::other_number;
  if (tree.is_string()) return Kind::text;
  if (tree.is_array()) return Kind::array;
  return tree.is_object() ? Kind::object : Kind::null;
}

bool Json::flag() const {
  return kind() == Kind::flag && value_->tree.get<bool>();
}

std::uint64_t Json::count() const {
  return kind() == Kind::count ? value_->tree.get<std::uint64_t>() : 0;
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

std::string json_document(const Json& result) {
  return Json{{"schema", 1}}.merge(result).indented() + "\n";
}

}  // namespace fpusim

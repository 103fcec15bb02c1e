// A JSON value: all the JSON that fpusim reads or writes goes through it. That keeps nlohmann/json, which is slow to
// compile, inside one file.
//
//   Json result{{"checked", 12}, {"flags", Json::array().push("inexact")}};
//   result.set("mismatches", 0);
#pragma once

#include <concepts>
#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace fpusim {

class Json {
 public:
  // A count is a whole number that is not negative.
  enum class Kind : std::uint8_t { null, flag, count, other_number, text, array, object };

  Json();  // null
  Json(bool flag);
  Json(double number);
  Json(std::int64_t number);
  Json(std::uint64_t number);
  Json(std::signed_integral auto number) : Json(static_cast<std::int64_t>(number)) {}
  Json(std::unsigned_integral auto number) : Json(static_cast<std::uint64_t>(number)) {}
  Json(std::string_view text);
  Json(const std::string& text) : Json(std::string_view(text)) {}
  Json(const char* text) : Json(std::string_view(text)) {}
  Json(std::initializer_list<std::pair<std::string_view, Json>> members);  // an object, which keeps this order

  Json(const Json& other);
  Json(Json&& other) noexcept;
  Json& operator=(Json other) noexcept;
  ~Json();

  static Json object();
  static Json array();
  static Json array_of(const auto& values) {
    Json json = array();
    for (const auto& value : values) json.push(value);
    return json;
  }

  Json& set(std::string_view key, Json value);
  Json& merge(Json object);  // sets each of its members
  Json& push(Json value);

  // Throws InputError if the file cannot be read, is not JSON, or is far deeper or wider than any result.
  static Json read(const std::filesystem::path& path);
  // For a result that can be worked out again: null if the file is missing or damaged.
  static Json read_or_null(const std::filesystem::path& path);

  Kind kind() const;
  bool is_null() const { return kind() == Kind::null; }
  bool contains(std::string_view key) const;
  Json operator[](std::string_view key) const;  // null if there is no such member

  // Each gives false, zero or nothing for a value of another kind.
  std::vector<std::string> keys() const;
  std::vector<Json> items() const;
  bool flag() const;
  std::uint64_t count() const;
  double number() const;
  std::string text() const;

  // Bytes that are not UTF-8 become U+FFFD.
  std::string indented() const;
  std::string compact() const;

 private:
  struct Value;
  std::unique_ptr<Value> value_;
};

// What --json writes for every command: "schema", and then the members of `result`.
std::string json_document(const Json& result);

}  // namespace fpusim

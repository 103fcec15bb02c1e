// A JSON value. It keeps nlohmann/json, which is slow to compile, inside one file.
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

namespace fpusim {

class Json {
 public:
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
  Json& merge(const Json& object);  // sets each of its members
  Json& push(Json value);

  // Null if the file is missing or damaged.
  static Json read(const std::filesystem::path& path);
  Json operator[](std::string_view key) const;  // null if there is no such member
  bool is_null() const;
  // Zero or empty for a value of another type.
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

}  // namespace fpusim

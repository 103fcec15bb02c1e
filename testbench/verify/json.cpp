// Results to and from JSON. Each record lists its members once, for both directions.
#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include <limits>
#include "support/error.hpp"
#include "support/json_text.hpp"
#include "support/text.hpp"
#include "testbench/verify/results.hpp"

namespace fpusim::testbench::verify {
namespace {

using Json = nlohmann::ordered_json;

template <class Record, class Visit>
void each_member(Record& record, Visit visit) {
  using Type = std::remove_const_t<Record>;
  if constexpr (std::is_same_v<Type, Outcome>) {
    visit("bits", record.bits);
    visit("flags", record.flags);
  } else if constexpr (std::is_same_v<Type, Example>) {
    visit("operands", record.operands);
    visit("rounding", record.rounding);
    visit("expected", record.expected);
    visit("got", record.got);
    visit("steps", record.steps);
    visit("transcript", record.transcript);
    visit("replay", record.replay);
    visit("waveform", record.waveform);
  } else if constexpr (std::is_same_v<Type, Finding>) {
    visit("kind", record.kind);
    visit("operation", record.operation);
    visit("count", record.count);
    visit("operations", record.operations);
    visit("modes", record.modes);
    visit("advice", record.advice);
    visit("batch", record.batch);
    visit("example", record.example);
  } else if constexpr (std::is_same_v<Type, Printed::Line>) {
    visit("text", record.text);
    visit("batch", record.batch);
  } else if constexpr (std::is_same_v<Type, CoverageReport>) {
    visit("hit", record.hit);
    visit("reachable", record.reachable);
    visit("holes", record.holes);
    visit("unreachable", record.unreachable);
  } else if constexpr (std::is_same_v<Type, CoverageReport::Exclusion>) {
    visit("reason", record.reason);
    visit("bins", record.bins);
  } else if constexpr (std::is_same_v<Type, OperationResults>) {
    visit("name", record.name);
    visit("modes", record.modes);
    visit("checked", record.checked);
    visit("skipped", record.skipped);
    visit("mismatches", record.mismatches);
    visit("latency", record.latency);
    visit("min_latency", record.min_latency);
    visit("max_latency", record.max_latency);
    visit("interval", record.interval);
    visit("max_ulp_error", record.max_ulp_error);
    visit("max_ulp_error_at", record.max_ulp_error_at);
    visit("coverage", record.coverage);
    visit("bins", record.bins);
  } else {
    visit("top", record.top);
    visit("seed", record.seed);
    visit("count", record.count);
    visit("exhaustive", record.exhaustive);
    visit("shard_count", record.shard_count);
    visit("shards", record.shards);
    visit("interrupted", record.interrupted);
    visit("cycles", record.cycles);
    visit("breaches", record.breaches);
    visit("operations", record.operations);
    visit("findings", record.findings);
    visit("printed", record.printed.lines);
  }
}

template <class Value>
constexpr bool is_scalar = std::is_arithmetic_v<Value> || std::is_same_v<Value, std::string>;

template <class Value>
concept List = !is_scalar<Value> && requires(Value list) {
  list.begin();
};

// A figure that was not measured is negative in memory and null in the file.
template <class Value>
Json written(const Value& value) {
  if constexpr (std::is_signed_v<Value>) {
    return value < 0 ? Json() : Json(value);
  } else if constexpr (is_scalar<Value>) {
    return value;
  } else if constexpr (List<Value>) {
    Json list = Json::array();
    for (const auto& element : value) list.push_back(written(element));
    return list;
  } else {
    Json object = Json::object();
    each_member(value, [&](const char* key, const auto& member) { object[key] = written(member); });
    return object;
  }
}

template <class Value>
void read(const Json& json, Value& value) {
  if constexpr (std::is_integral_v<Value> && !std::is_same_v<Value, bool>) {
    const bool fits = json.is_number_unsigned() && json.get<std::uint64_t>() <= std::numeric_limits<Value>::max();
    if (!fits && !(std::is_signed_v<Value> && json.is_null())) throw InputError(json.dump() + " is not a count");
  }
  if constexpr (std::is_signed_v<Value>) {
    value = json.is_null() ? -1 : json.get<Value>();
  } else if constexpr (is_scalar<Value>) {
    value = json.get<Value>();
  } else if constexpr (List<Value>) {
    for (const Json& item : json.get_ref<const Json::array_t&>()) {
      typename Value::value_type element{};
      read(item, element);
      value.insert(value.end(), std::move(element));
    }
  } else {
    each_member(value, [&](const char* key, auto& member) { read(json.at(key), member); });
  }
}

}  // namespace

std::string to_json(const Results& results) {
  Json json{{"schema", 1},
            {"checked", results.checked()},
            {"skipped", results.skipped()},
            {"mismatches", results.mismatches()}};
  json.update(written(results));
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

Results read_json(const std::string& file) {
  const std::string text = read_json_text(file);
  const auto refuse = [&](std::string_view cause) {
    throw InputError(fmt::format("{}: not what verify --json writes: {}", file, printable(cause, 200)));
  };
  Results results;
  try {
    Json json = Json::parse(text);
    // Earlier versions did not write this member.
    if (json.is_object()) json.emplace("printed", Json::array());
    read(json, results);
  } catch (const Json::exception& error) {
    const std::string_view cause = error.what();
    refuse(cause.substr(cause.find("] ") + 2));
  } catch (const InputError& error) {
    refuse(error.what());
  }
  return results;
}

}  // namespace fpusim::testbench::verify

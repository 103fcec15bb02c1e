// Results to and from JSON. Each record lists its members once, for both directions.
#include <fmt/core.h>

#include <utility>

#include "support/error.hpp"
#include "support/json.hpp"
#include "support/text.hpp"
#include "testbench/verify/results.hpp"

namespace fpusim::testbench::verify {
namespace {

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
    for (const auto& element : value) list.push(written(element));
    return list;
  } else {
    Json object = Json::object();
    each_member(value, [&](const char* key, const auto& member) { object.set(key, written(member)); });
    return object;
  }
}

void expect(bool is_so, const Json& json, std::string_view what) {
  if (!is_so) throw InputError(fmt::format("{} is not {}", printable(json.compact()), what));
}

template <class Value>
void read(const Json& json, Value& value) {
  const Json::Kind kind = json.kind();
  if constexpr (std::is_signed_v<Value>) {
    value = -1;
    if (json.is_null()) return;
  }
  if constexpr (std::is_same_v<Value, bool>) {
    expect(kind == Json::Kind::flag, json, "true or false");
    value = json.flag();
  } else if constexpr (std::is_integral_v<Value>) {
    expect(kind == Json::Kind::count && std::in_range<Value>(json.count()), json, "a count");
    value = static_cast<Value>(json.count());
  } else if constexpr (std::is_floating_point_v<Value>) {
    expect(kind == Json::Kind::count || kind == Json::Kind::other_number, json, "a number");
    value = json.number();
  } else if constexpr (is_scalar<Value>) {
    expect(kind == Json::Kind::text, json, "a string");
    value = json.text();
  } else if constexpr (List<Value>) {
    expect(kind == Json::Kind::array, json, "a list");
    for (const Json& item : json.items()) {
      typename Value::value_type element{};
      read(item, element);
      value.insert(value.end(), std::move(element));
    }
  } else {
    each_member(value, [&](std::string_view key, auto& member) {
      if (json.contains(key)) return read(json[key], member);
      // The files of fpusim 0.1.0 have no "printed".
      if (key != "printed") throw InputError(fmt::format("\"{}\" is missing", key));
    });
  }
}

}  // namespace

std::string to_json(const Results& results) {
  Json json{{"checked", results.checked()}, {"skipped", results.skipped()}, {"mismatches", results.mismatches()}};
  return json_document(json.merge(written(results)));
}

Results results_from(const Json& json) try {
  Results results;
  read(json, results);
  return results;
} catch (const InputError& error) {
  throw InputError(fmt::format("not what verify --json writes: {}", error.what()));
}

}  // namespace fpusim::testbench::verify

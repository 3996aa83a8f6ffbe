#include "sim/scenario/readers/expectation_reader.hpp"

#include <fmt/format.h>

#include "sim/catalog/signals.hpp"
#include "sim/input/json_fields.hpp"
#include "sim/input/limits.hpp"

namespace steertwin::sim {
namespace {

using Kind = Expectation::Kind;

Condition read_condition(const Json& text, const Names& signals) {
  return blaming(text, [&] { return parse_condition(as_text(text), signals); });
}

void read_window(const Fields& fields, Expectation& expectation) {
  if (const Json* from = fields.find("from")) {
    expectation.from = as_time(*from);
    expectation.claim += fmt::format(" from {} s", bus::to_seconds(expectation.from));
  }
  if (const Json* to = fields.find("to")) {
    expectation.to = as_time(*to);
    expectation.claim += fmt::format(" to {} s", bus::to_seconds(expectation.to));
    if (expectation.to < expectation.from) {
      throw JsonError{*to, "the window ends before it starts"};
    }
  }
}

Expectation read_instant(const Json& entry, const Names& signals) {
  const Fields fields{entry, {"at", "that", "name", "requirement"}};
  const Json& text = fields.require("that");
  const Time at = as_time(fields.require("at"));
  return {.kind = Kind::always,
          .condition = read_condition(text, signals),
          .claim = fmt::format("{} at {} s", text.text, bus::to_seconds(at)),
          .from = at,
          .to = at};
}

Expectation read_response(const Json& entry, const Names& signals) {
  const Fields fields{entry,
                      {"whenever", "within", "eventually", "from", "to", "name", "requirement"}};
  const Json& trigger = fields.require("whenever");
  const Json& response = fields.require("eventually");
  Expectation expectation{.kind = Kind::whenever,
                          .condition = read_condition(response, signals),
                          .claim = "whenever " + trigger.text,
                          .trigger = read_condition(trigger, signals),
                          .within = as_time(fields.require("within"))};
  read_window(fields, expectation);
  expectation.claim +=
      fmt::format(", {} within {} ms", response.text, bus::to_milliseconds(expectation.within));
  return expectation;
}

Expectation read_claim(const Json& entry, const Names& signals) {
  if (find_member(entry, "whenever") != nullptr) {
    return read_response(entry, signals);
  }
  const Names keywords{"always", "never", "eventually", "that", "whenever"};
  const std::size_t keyword = kind_of(entry, keywords);
  if (keywords[keyword] == "that") {
    return read_instant(entry, signals);
  }
  const Fields fields{entry, {keywords[keyword], "from", "to", "name", "requirement"}};
  const Json& text = fields.require(keywords[keyword]);
  constexpr std::array kKinds{Kind::always, Kind::never, Kind::eventually};
  Expectation expectation{.kind = kKinds[keyword],
                          .condition = read_condition(text, signals),
                          .claim = fmt::format("{} {}", keywords[keyword], text.text)};
  read_window(fields, expectation);
  return expectation;
}

}  // namespace

std::vector<Expectation> read_expectations(const Json& list, bus::Platform platform) {
  if (as_list(list).size() > limits::kExpectations) {
    throw JsonError{list, fmt::format("more than the limit of {}", limits::kExpectations)};
  }
  const Names signals = names_in(signals_of(platform));
  std::vector<Expectation> expectations;
  for (const Json& entry : as_list(list)) {
    Expectation& expectation = expectations.emplace_back(read_claim(entry, signals));
    if (const Json* name = find_member(entry, "name")) {
      expectation.name = as_text(*name);
    }
    if (const Json* id = find_member(entry, "requirement")) {
      expectation.requirement = spec::id_of(read_requirement(*id));
    }
  }
  return expectations;
}

spec::Requirement read_requirement(const Json& id) {
  Names ids;
  for (const spec::RequirementInfo& info : spec::all_requirements()) {
    ids.push_back(info.id);
  }
  return spec::all_requirements()[as_choice(id, "requirement", ids)].requirement;
}

}  // namespace steertwin::sim

#include "sim/explore/search.hpp"

#include <fmt/format.h>

#include "sim/explore/generator.hpp"
#include "sim/explore/shrinker.hpp"
#include "sim/input/json_fields.hpp"
#include "sim/library/library_calls.hpp"
#include "sim/run/runner.hpp"
#include "sim/scenario/scenario_reader.hpp"
#include "sim/scenario/scenario_writer.hpp"

namespace steertwin::sim::explore {
namespace {

Description describe(const Search::Request& request) {
  Description description{.command = Description::Command::explore,
                          .title = "Random search",
                          .seed = request.overrides.seed.value_or(1),
                          .cases = request.runs,
                          .platforms = request.platforms};
  for (const bus::Platform platform : request.platforms) {
    description.goals.push_back(Goals{platform, request.overrides.firmware}.description());
  }
  return description;
}

std::vector<std::string> try_platforms(const Search::Request& request) {
  std::vector<std::string> notes;
  for (const bus::Platform platform : request.platforms) {
    Scenario scenario = bare_scenario(platform, request.overrides, "a search draws its own");
    try {
      request.equip(scenario);
    } catch (const InputError& error) {
      throw InputError{fmt::format("on {}: {}", bus::name_of(platform), error.what())};
    }
    std::ranges::copy_if(scenario.notes, std::back_inserter(notes), [&](const std::string& note) {
      return std::ranges::count(notes, note) == 0;
    });
  }
  return notes;
}

std::size_t actions_in(const Json& document) {
  return find_member(document, "timeline")->children.size();
}

}  // namespace

Search::Search(const Request& request)
    : Campaign{describe(request), try_platforms(request)},
      overrides_{request.overrides},
      equip_{request.equip} {
  overrides_.seed.reset();  // each document has its own
  for (const bus::Platform platform : request.platforms) {
    goals_.emplace_back(platform, overrides_.firmware);
  }
}

Json Search::document_of(std::uint64_t index) const {
  const Description& all = description();
  return random_scenario(all.platforms[all.platform_of(index)], all.seed_of(index), overrides_);
}

Scenario Search::scenario_of(Json document) const {
  Scenario scenario =
      std::move(read_scenario(JsonDocument{std::move(document)}, overrides_).front());
  equip_(scenario);
  return scenario;
}

Scenario Search::set_up(Case& each) const {
  return scenario_of(document_of(each.index));
}

void Search::measure(const RunResult& result, Case& each) const {
  each.reached = goals_[description().platform_of(each.index)].reached_in(result);
}

std::optional<spec::Check> Search::failure_of(const Json& document,
                                              const std::string& label) const {
  try {
    for (spec::Check& check : run(scenario_of(document)).checks) {
      if (check.status == spec::Status::failed && label_of(check) == label) {
        return std::move(check);
      }
    }
    return std::nullopt;
  } catch (const LibraryError& error) {
    return label == kErrorLabel ? std::optional{spec::Check{.message = error.what()}}
                                : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

Shrunk Search::shrink(std::uint64_t index, const std::string& label) const {
  const Json found = document_of(index);
  Json document = explore::shrink(found, [&](const Json& candidate) {
    const std::optional<spec::Check> check = failure_of(candidate, label);
    return check ? std::optional{check->time.value_or(Time{})} : std::nullopt;
  });
  const std::optional<spec::Check> check = failure_of(document, label);
  const std::string message = check ? check->message : "it did not fail again, so it is not shrunk";

  const std::string origin = fmt::format("Shrunk from run {} of a search with seed {}: {}", index,
                                         description().seed, message);
  document.children.insert(document.children.begin() + 1,
                           {{.type = Json::Type::text, .text = label, .key = "name"},
                            {.type = Json::Type::text, .text = origin, .key = "description"}});
  write_in(overrides_, document);
  return {.scenario = scenario_text(document),
          .actions = actions_in(document),
          .actions_before = actions_in(found),
          .message = message};
}

}  // namespace steertwin::sim::explore

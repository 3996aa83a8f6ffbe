#include "reports/campaign/cases/description_json.hpp"

#include <fmt/format.h>

#include "reports/files/run_json.hpp"
#include "sim/catalog/platforms.hpp"
#include "sim/input/json_fields.hpp"
#include "sim/input/limits.hpp"
#include "sim/input/text_file.hpp"

namespace steertwin::reports {
namespace {

using sim::Description;

Json varied_json(const Description::Varied& varied) {
  return {{"name", varied.name},    {"unit", varied.unit},    {"levels", varied.levels},
          {"min", varied.span.min}, {"max", varied.span.max}, {"logarithmic", varied.logarithmic}};
}

// Later releases may add keys, so unknown ones are passed over.

std::string text(const sim::Json& object, std::string_view key) {
  return sim::as_text(require_member(object, key));
}

template <typename Reader>
auto list(const sim::Json& object, std::string_view key, Reader read) {
  std::vector<std::decay_t<decltype(read(object))>> items;
  std::ranges::transform(sim::as_list(require_member(object, key)), std::back_inserter(items),
                         read);
  return items;
}

Description::Varied read_varied(const sim::Json& object) {
  return {.name = text(object, "name"),
          .unit = text(object, "unit"),
          .levels = list(object, "levels", sim::as_text),
          .span = {sim::as_number(require_member(object, "min")),
                   sim::as_number(require_member(object, "max"))},
          .logarithmic = sim::as_number(require_member(object, "logarithmic")) != 0};
}

Description::Claim read_claim(const sim::Json& object) {
  return {.name = text(object, "name"), .margin_unit = text(object, "margin_unit")};
}

Description::Goals read_goals(const sim::Json& object) {
  Description::Goals goals{.names = list(object, "requirements", sim::as_text)};
  goals.requirements = goals.names.size();
  std::ranges::move(list(object, "transitions", sim::as_text), std::back_inserter(goals.names));
  return goals;
}

Description read_root(const sim::Json& root) {
  sim::check_version(root);
  const auto read_platform = [](const sim::Json& name) {
    return sim::blaming(name, [&] { return sim::platform_named(sim::as_text(name)); });
  };
  const sim::Json& shard = require_member(root, "shard");
  Description description{
      .command = static_cast<Description::Command>(
          sim::as_choice(require_member(root, "command"), "command", {"sweep", "explore"})),
      .title = text(root, "name"),
      .seed = sim::as_seed(require_member(root, "seed")),
      .cases = static_cast<std::uint64_t>(
          sim::as_number(require_member(root, "cases"), {1, sim::limits::kCases})),
      .platforms = list(root, "platforms", read_platform),
      .shard = sim::blaming(shard, [&] { return sim::parse_shard(shard.text); }),
      .scenario_path = text(root, "scenario"),
      .options = text(root, "options"),
      .varied = list(root, "varied", read_varied),
      .expectations = list(root, "expectations", read_claim),
      .goals = list(root, "goals", read_goals)};
  for (const sim::Json& fingerprint : sim::as_object(require_member(root, "fingerprints"))) {
    description.fingerprints[fingerprint.key] = fingerprint.text;
  }
  const bool is_search = description.command == Description::Command::explore;
  if (description.platforms.empty() || description.shard.count > description.cases ||
      description.goals.size() != (is_search ? description.platforms.size() : 0)) {
    throw sim::JsonError{root, "its parts do not agree. It has been changed since it was written"};
  }
  return description;
}

}  // namespace

std::string description_text(const Description& description) {
  Json root{{"version", 1},
            {"command", name_of(description.command)},
            {"name", description.title},
            {"seed", description.seed},
            {"cases", description.cases},
            {"shard", fmt::format("{}/{}", description.shard.index, description.shard.count)},
            {"platforms", Json::array()},
            {"scenario", description.scenario_path},
            {"options", description.options},
            {"fingerprints", description.fingerprints},
            {"varied", Json::array()},
            {"expectations", Json::array()},
            {"goals", Json::array()}};
  for (const bus::Platform platform : description.platforms) {
    root["platforms"].push_back(bus::name_of(platform));
  }
  std::ranges::transform(description.varied, std::back_inserter(root["varied"]), varied_json);
  for (const auto& [name, margin_unit] : description.expectations) {
    root["expectations"].push_back({{"name", name}, {"margin_unit", margin_unit}});
  }
  for (const auto& [names, requirements] : description.goals) {
    const auto first_transition = names.begin() + static_cast<std::ptrdiff_t>(requirements);
    root["goals"].push_back({{"requirements", std::vector(names.begin(), first_transition)},
                             {"transitions", std::vector(first_transition, names.end())}});
  }
  return indented(root);
}

Description read_description(const std::filesystem::path& path) {
  return sim::JsonDocument{path, sim::read_text_file(path)}.read(read_root);
}

}  // namespace steertwin::reports

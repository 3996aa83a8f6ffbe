#include "cli/campaigns/job.hpp"

#include <fmt/format.h>

#include <fstream>
#include <sstream>

#include "cli/campaigns/build_fingerprint.hpp"
#include "reports/campaign/cases/case_rows.hpp"
#include "sim/explore/search.hpp"
#include "sim/input/json_fields.hpp"
#include "sim/input/limits.hpp"
#include "sim/sweep/sweep_reader.hpp"

namespace steertwin::cli {
namespace {

std::shared_ptr<const sim::Campaign> read_campaign(const CampaignArguments& arguments,
                                                   const sim::Overrides& overrides) {
  const std::optional<bus::Platform> platform = read_platform(arguments);
  const sim::Equip equip = [libraries = Libraries{arguments}](sim::Scenario& scenario) {
    libraries.install_in(scenario);
  };
  if (arguments.campaign_path) {
    return sim::read_sweep({.campaign_path = *arguments.campaign_path,
                            .scenario_path = arguments.scenario_path,
                            .platform = platform,
                            .overrides = overrides,
                            .equip = equip});
  }
  sim::explore::Search::Request request{
      .platforms = {bus::kPlatforms.begin(), bus::kPlatforms.end()},
      .runs = read_count("--runs", arguments.runs, sim::limits::kCases),
      .overrides = overrides,
      .equip = equip};
  if (platform) {
    request.platforms = {*platform};
  }
  if (request.runs < request.platforms.size()) {
    throw sim::InputError{
        fmt::format("--runs {}: that is fewer than the platforms. Add --platform", request.runs)};
  }
  return std::make_shared<sim::explore::Search>(request);
}

/// By what they hold, and not by where they lie, which differs from machine to machine.
void add_fingerprints(const CampaignArguments& arguments, const sim::Overrides& overrides,
                      sim::Description& description) {
  const auto of_file = [](const std::optional<std::string>& path) {
    std::ostringstream content;
    if (path) {
      content << std::ifstream{*path, std::ios::binary}.rdbuf();
    }
    return sim::fingerprint_of(content.view());
  };
  std::string base_parameters;
  for (const auto& [name, text] : overrides.base_parameters) {
    base_parameters += fmt::format("{}={}\n", name, text);
  }
  description.fingerprints.insert({{"build of steertwin", build_fingerprint()},
                                   {"--firmware", of_file(arguments.firmware)},
                                   {"--controller", of_file(arguments.controller)},
                                   {"--parameters", sim::fingerprint_of(base_parameters)},
                                   {"--set", sim::fingerprint_of(set_options(overrides))}});
}

}  // namespace

Job::Job(CampaignArguments typed)
    : arguments{std::move(typed)}, threads{read_jobs(arguments.jobs)} {
  const sim::Shard shard = sim::parse_shard(arguments.shard);
  const sim::Overrides overrides = read_overrides(arguments);
  campaign = read_campaign(arguments, overrides);
  description = campaign->description();
  if (shard.count > description.cases) {
    throw sim::InputError{fmt::format("--shard {}/{}: with only {} cases, some would be empty",
                                      shard.index, shard.count, description.cases)};
  }
  description.shard = shard;
  add_fingerprints(arguments, overrides, description);

  // A search writes its settings into each failure's file.
  description.options = library_options(arguments);
  if (arguments.campaign_path) {
    description.options += parameter_file_options(arguments) + set_options(overrides);
  }
  // In the default folder, a replay's report would take the place of the campaign's.
  description.options += " --out steertwin-replay";
}

void Job::run_rows(sim::CaseRange range, const sim::RowSink& sink) const {
  const auto row_of = [this](std::uint64_t index) {
    return reports::row_of(campaign->run_case(index), description);
  };
  sim::stream_rows(range, threads, row_of, sink);
}

}  // namespace steertwin::cli

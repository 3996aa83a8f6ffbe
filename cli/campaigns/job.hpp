#pragma once

#include <memory>

#include "cli/simulation_arguments.hpp"
#include "sim/campaign/campaign.hpp"
#include "sim/campaign/row_stream.hpp"

namespace steertwin::cli {

/// Of `sweep` and of `explore`.
struct CampaignArguments : SimulationArguments {
  /// Only `sweep` has one.
  std::optional<std::string> campaign_path;
  /// See `sim::SweepRequest`.
  std::optional<std::string> scenario_path;
  std::string runs = "1000";
  std::optional<std::string> jobs;
  std::string shard = "1/1";
  bool restart = false;
};

/// A campaign, or a shard of one, that is checked and ready to run.
struct Job {
  /// Throws `sim::InputError`.
  explicit Job(CampaignArguments typed);

  /// On this machine's threads.
  void run_rows(sim::CaseRange range, const sim::RowSink& sink) const;

  CampaignArguments arguments;
  std::size_t threads;
  std::shared_ptr<const sim::Campaign> campaign;
  sim::Description description;
};

}  // namespace steertwin::cli

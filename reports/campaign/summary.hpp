#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>

#include "reports/campaign/tally/search_tally.hpp"
#include "reports/files/output_folder.hpp"

// A campaign's reports are all made from its cases.csv, by way of summary.json. So they are the
// same whether the cases ran at once, were resumed, or come from shards.
namespace steertwin::reports {

struct SummaryHooks {
  /// Fills in each find's `shrunk`.
  std::function<void(std::span<Find>)> shrink;
  /// Called every 32,768 rows, with their number so far.
  std::function<void(std::uint64_t)> on_progress;
};

/// Reads a finished cases.csv, and gives what summary.json holds. Throws `sim::InputError`.
[[nodiscard]] Json summarise(const std::filesystem::path& cases_csv,
                             const sim::Description& description, const SummaryHooks& hooks);

[[nodiscard]] OutputFolder::Plan plan_of_campaign_files();

/// All but cases.csv and cases.json. summary.json comes last, and marks the campaign as finished.
void write_summary_files(OutputFolder& folder, const Json& summary);

/// How a printed command is to name the program, and the folder that has the failures.
struct Invocation {
  std::string program = "steertwin";
  std::filesystem::path folder{};
};

/// All but the verdict, in printable lines.
[[nodiscard]] std::string summary_text(const Json& summary, const Invocation& invocation = {});
/// The part of that which tells of one of its "checks", or of one of its "failures".
[[nodiscard]] std::string check_text(const Json& check, const Invocation& invocation = {});
[[nodiscard]] std::string failure_text(const Json& failure, const Invocation& invocation = {});

}  // namespace steertwin::reports

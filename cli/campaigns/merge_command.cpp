#include "cli/campaigns/merge_command.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/campaigns/conclusion.hpp"
#include "cli/campaigns/progress_on_disk.hpp"
#include "reports/campaign/cases/case_rows.hpp"
#include "reports/campaign/cases/description_json.hpp"
#include "reports/campaign/summary.hpp"
#include "sim/input/json_fields.hpp"
#include "sim/input/text_file.hpp"
#include "sim/kernel/digest.hpp"
#include "sim/run/result_names.hpp"

namespace steertwin::cli {
namespace {

namespace fs = std::filesystem;

struct ShardFolder {
  fs::path path;
  sim::Description description;
  std::string cases_digest{};
  /// By the names of their files.
  std::map<std::string, sim::explore::Shrunk> failures{};
};

void read_summary(const sim::Json& root, ShardFolder& shard) {
  sim::check_version(root);
  shard.cases_digest = require_member(root, "cases_digest").text;
  if (shard.description.command != sim::Description::Command::explore) {
    return;
  }
  for (const sim::Json& failure : sim::as_list(require_member(root, "failures"))) {
    const auto count = [&failure](std::string_view key) {
      return static_cast<std::size_t>(sim::as_number(require_member(failure, key), {0, 1e9}));
    };
    shard.failures[require_member(failure, "file").text] = {
        .scenario = require_member(failure, "scenario").text,
        .actions = count("actions"),
        .actions_before = count("actions_before"),
        .message = require_member(failure, "message").text};
  }
}

ShardFolder read_shard(const fs::path& path) {
  if (!fs::is_directory(path)) {
    throw sim::InputError{path.string() + ": there is no such folder"};
  }
  if (!fs::exists(path / sim::kCasesJson)) {
    throw sim::InputError{fmt::format("{}: it has no {}, so it is no result of sweep or explore",
                                      path.string(), sim::kCasesJson)};
  }
  ShardFolder shard{path, reports::read_description(path / sim::kCasesJson)};
  const fs::path summary = path / sim::kSummaryJson;
  if (!fs::exists(summary)) {
    throw sim::InputError{fmt::format("{}: shard {}/{} is unfinished. Its own command resumes it",
                                      path.string(), shard.description.shard.index,
                                      shard.description.shard.count)};
  }
  sim::JsonDocument{summary, sim::read_text_file(summary)}.read(
      [&shard](const sim::Json& root) { read_summary(root, shard); });
  return shard;
}

void check_alike(const ShardFolder& shard, const ShardFolder& first) {
  std::string difference = shard.description.difference_from(first.description);
  if (difference.empty() && shard.description.shard.count != first.description.shard.count) {
    difference = "number of shards";
  }
  if (!difference.empty()) {
    throw sim::InputError{fmt::format("{} and {} are mismatched: they differ in their {}",
                                      first.path.string(), shard.path.string(), difference)};
  }
}

/// They must be in order.
void check_each_once(std::span<const ShardFolder> shards) {
  const auto index_of = [](const ShardFolder& shard) { return shard.description.shard.index; };
  const std::size_t count = shards.front().description.shard.count;
  if (const auto twin = std::ranges::adjacent_find(shards, {}, index_of); twin != shards.end()) {
    throw sim::InputError{fmt::format("duplicate shard: {} and {} are both {}/{}",
                                      twin->path.string(), std::next(twin)->path.string(),
                                      index_of(*twin), count)};
  }
  constexpr std::size_t kMostNamed = 20;
  std::vector<std::string> missing;
  for (std::size_t index = 1; index <= count && missing.size() < kMostNamed; ++index) {
    if (!std::ranges::binary_search(shards, index, {}, index_of)) {
      missing.push_back(fmt::format("{}/{}", index, count));
    }
  }
  if (!missing.empty()) {
    throw sim::InputError{fmt::format("missing {} of {} shards: {}{}", count - shards.size(), count,
                                      fmt::join(missing, ", "),
                                      count - shards.size() > kMostNamed ? ", ..." : "")};
  }
}

void check_rows(const ShardFolder& shard) {
  const fs::path path = shard.path / sim::kCasesCsv;
  const reports::RowsRead read = reports::read_rows(path, shard.description, [](auto&&...) {});
  if (read.count != shard.description.range().size()) {
    throw sim::InputError{fmt::format("{}: it is cut short, after {} of {} cases", path.string(),
                                      read.count, shard.description.range().size())};
  }
  if (sim::text_of_digest(read.digest) != shard.cases_digest) {
    throw sim::InputError{path.string() + ": it has been changed since it was written"};
  }
}

std::vector<ShardFolder> read_shards(const MergeArguments& arguments) {
  std::vector<ShardFolder> shards;
  for (const std::string& folder : arguments.folders) {
    std::error_code no_out_yet;
    if (fs::equivalent(folder, arguments.out, no_out_yet)) {
      throw sim::InputError{folder + " is both a shard and the output. Choose another --out"};
    }
    shards.push_back(read_shard(folder));
    check_alike(shards.back(), shards.front());
  }
  std::ranges::stable_sort(shards, {},
                           [](const ShardFolder& shard) { return shard.description.shard.index; });
  check_each_once(shards);
  std::ranges::for_each(shards, check_rows);
  return shards;
}

void join_rows(std::span<const ShardFolder> shards, reports::OutputFolder& folder) {
  reports::OutputFolder::File cases{folder, sim::kCasesCsv};
  cases.text() = reports::header_of(shards.front().description);
  for (const ShardFolder& shard : shards) {
    reports::read_rows(shard.path / sim::kCasesCsv, shard.description,
                       [&cases](const sim::Case&, std::string_view line) {
                         cases.text().append(line).push_back('\n');
                         cases.flush_if_full();
                       });
  }
  cases.commit();
}

/// The shard that has a failure's first run met it first there too, and has shrunk it.
void take_shrunk(std::span<reports::Find> finds, std::span<const ShardFolder> shards) {
  for (reports::Find& find : finds) {
    const ShardFolder& shard = *std::ranges::upper_bound(
        shards, find.first_run, {}, [](const auto& each) { return each.description.range().end; });
    const auto found = shard.failures.find(find.file);
    if (found == shard.failures.end()) {
      throw sim::InputError{fmt::format("{}: it lacks {}, so it has been changed",
                                        (shard.path / sim::kSummaryJson).string(), find.file)};
    }
    find.shrunk = found->second;
  }
}

}  // namespace

ExitStatus merge_command(const MergeArguments& arguments) {
  const std::vector<ShardFolder> shards = read_shards(arguments);
  sim::Description whole = shards.front().description;
  whole.shard = {};

  reports::OutputFolder::Plan plan = reports::plan_of_campaign_files();
  plan.campaign_files_to_keep = [&] {
    const std::optional<CampaignOnDisk> earlier = campaign_in(arguments.out);
    if (earlier && !earlier->finished && !whole.difference_from(earlier->description).empty()) {
      throw sim::InputError{arguments.out + " holds an unfinished campaign. Choose another --out"};
    }
    return std::vector<std::string>{};
  };
  reports::OutputFolder folder{arguments.out, plan};
  reports::Console console{arguments.program, folder};
  write_description(folder, whole);
  join_rows(shards, folder);
  const Conclusion conclusion =
      conclude(whole, arguments.program, folder, console,
               [&shards](std::span<reports::Find> finds) { take_shrunk(finds, shards); });
  print(conclusion, console);
  return conclusion.status;
}

}  // namespace steertwin::cli

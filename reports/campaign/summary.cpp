#include "reports/campaign/summary.hpp"

#include <fmt/format.h>

#include "bus/log/passed_over.hpp"
#include "reports/campaign/cases/case_rows.hpp"
#include "reports/campaign/tally/sweep_tally.hpp"
#include "sim/kernel/digest.hpp"

namespace steertwin::reports {
namespace {

using sim::Description;

struct Totals {
  std::uint64_t cases = 0;
  std::uint64_t failed = 0;
  std::uint64_t errors = 0;
  double simulated_s = 0;

  void add(const sim::Case& each) {
    ++cases;
    failed += each.failed.empty() ? 0U : 1U;
    errors += each.error.empty() ? 0U : 1U;
    simulated_s += bus::to_seconds(each.duration);
  }
  void write_to(Json& object) const {
    object.update({{"cases", cases},
                   {"failed", failed},
                   {"errors", errors},
                   {"simulated_s", std::round(simulated_s * 1000) / 1000}});
  }
};

std::string verdict_on(const Totals& totals, const char* noun) {
  const std::string all = bus::counted(totals.cases, noun);
  if (totals.failed + totals.errors == 0) {
    return fmt::format("{}{} passed", totals.cases > 1 ? "All " : "", all);
  }
  const std::string errors = fmt::format(", and {} ended in an error", totals.errors);
  return fmt::format("{} of {} failed{}", totals.failed, all, totals.errors > 0 ? errors : "");
}

/// Reads the rows into the tally, and gives all that both commands report.
template <typename Tally>
Json read_into(Tally& tally, const std::filesystem::path& cases_csv, const Description& description,
               const SummaryHooks& hooks) {
  Totals totals;
  std::vector<Totals> by_platform(description.platforms.size());
  const RowsRead read =
      read_rows(cases_csv, description, [&](const sim::Case& each, auto /*line*/) {
        totals.add(each);
        by_platform[description.platform_of(each.index)].add(each);
        tally.add(each);
        if (totals.cases % 32'768 == 0) {
          hooks.on_progress(totals.cases);
        }
      });
  if (read.count != description.range().size()) {
    throw sim::InputError{fmt::format("{}: it has only {} of {} cases", cases_csv.string(),
                                      read.count, description.range().size())};
  }

  const bool is_search = description.command == Description::Command::explore;
  Json summary{{"version", 1},
               {"command", name_of(description.command)},
               {"name", description.title},
               {"seed", description.seed},
               {"shard", fmt::format("{}/{}", description.shard.index, description.shard.count)},
               {"passed", totals.failed + totals.errors == 0},
               {"verdict", verdict_on(totals, is_search ? "run" : "case")},
               {"cases_digest", sim::text_of_digest(read.digest)}};
  totals.write_to(summary);
  Json& platforms = summary["platforms"];
  for (std::size_t place = 0; place < by_platform.size(); ++place) {
    Json object{{"platform", bus::name_of(description.platforms[place])}};
    by_platform[place].write_to(object);
    platforms.push_back(std::move(object));
  }
  return summary;
}

Json summarise_search(const std::filesystem::path& cases_csv, const Description& description,
                      const SummaryHooks& hooks) {
  SearchTally tally{description};
  Json summary = read_into(tally, cases_csv, description, hooks);
  hooks.shrink(tally.finds());
  tally.write_to(summary);

  // A shard may be too small to get anywhere, so only the whole is held to this.
  const sim::Names idle = description.shard.count == 1 ? tally.idle_platforms() : sim::Names{};
  if (!tally.finds().empty()) {
    summary["verdict"] = fmt::format("{}, in {}", summary["verdict"].get<std::string>(),
                                     bus::counted(tally.finds().size(), "distinct way"));
  } else if (!idle.empty()) {
    summary["passed"] = false;
    summary["verdict"] = fmt::format("The search shows nothing, as steering never engaged on {}",
                                     fmt::join(idle, ", "));
  }
  return summary;
}

}  // namespace

Json summarise(const std::filesystem::path& cases_csv, const Description& description,
               const SummaryHooks& hooks) {
  if (description.command == Description::Command::explore) {
    return summarise_search(cases_csv, description, hooks);
  }
  SweepTally tally{description};
  Json summary = read_into(tally, cases_csv, description, hooks);
  tally.write_to(summary);
  return summary;
}

}  // namespace steertwin::reports

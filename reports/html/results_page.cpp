#include "reports/html/results_page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "reports/files/run_json.hpp"
#include "reports/html/catalog_json.hpp"
#include "reports/wording.hpp"
#include "spec/requirements.hpp"

namespace steertwin::reports {
namespace {

Json interval_json(bus::Interval interval) {
  return Json::array({bus::to_seconds(interval.from), bus::to_seconds(interval.to)});
}

/// With what a click on it shows. A monitor's window spans the violations that it has kept.
Json check_json(const spec::Check& check) {
  Json object = to_json(check);
  if (!check.signals.empty()) {
    object["signals"] = check.signals;
  }
  if (check.first_broken) {
    object["first_broken_s"] = bus::to_seconds(*check.first_broken);
  }
  if (check.window) {
    object["window_s"] = interval_json(*check.window);
  } else if (check.time && !check.violations.empty() && check.status != spec::Status::passed) {
    const bus::Time last = std::max(*check.time, check.violations.back().time);
    object["window_s"] = interval_json({.from = *check.time, .to = last});
  }
  return object;
}

Json caption_json(const sim::Caption& caption) {
  Json object = object_of({{"time_s", bus::to_seconds(caption.time)}, {"text", caption.text}});
  if (caption.fault_until) {
    object["fault_until_s"] = bus::to_seconds(*caption.fault_until);
  }
  return object;
}

/// Sets `key` to the first of the items, and to later ones around the run's first failures.
template <typename Item, typename ToJson>
void add_timed_list(Json& object, const std::string& key, std::span<const Item> items,
                    std::span<const bus::Time> failures, ToJson item_to_json) {
  constexpr std::ptrdiff_t kFirst = 5000;
  constexpr std::ptrdiff_t kAroundFailure = 100;
  std::set<const Item*> kept;
  const auto keep = [&](std::ptrdiff_t from, std::ptrdiff_t to) {
    for (auto index = std::max<std::ptrdiff_t>(from, 0); index < std::min(to, std::ssize(items));
         ++index) {
      kept.insert(items.data() + index);
    }
  };
  keep(0, kFirst);
  for (const bus::Time failure : failures) {
    const auto place = std::ranges::upper_bound(items, failure, {}, &Item::time) - items.begin();
    keep(place - kAroundFailure, place + kAroundFailure);
  }
  Json& list = object[key] = Json::array();
  for (const Item* const item : kept) {
    list.push_back(item_to_json(*item));
  }
  object[key + "_left_out"] = items.size() - kept.size();
}

template <typename Items, typename... Context>
Json list_json(const Items& items, const Context&... context) {
  Json list = Json::array();
  for (const auto& item : items) {
    list.push_back(to_json(item, context...));
  }
  return list;
}

Json plots_json(const Plots& plots, std::size_t pack) {
  Json object = object_of({{"pack", pack},
                           {"run_s", interval_json(plots.run)},
                           {"period_s", bus::to_seconds(plots.period)},
                           {"thinned_period_s", bus::to_seconds(plots.thinned_period)},
                           {"thinned_s", Json::array()}});
  for (const bus::Interval interval : plots.thinned) {
    object["thinned_s"].push_back(interval_json(interval));
  }
  if (plots.override_torques_nm) {
    object["override_torques_nm"] = *plots.override_torques_nm;
  }
  return object;
}

Json run_json(const RunReport& run) {
  constexpr std::size_t kMostFailures = 25;
  static const sim::RunResult no_result;
  const sim::RunResult& result = run.result ? *run.result : no_result;
  Json object = summary_of(run);
  object["seed"] = std::to_string(result.seed);  // a script's numbers have only 53 bits
  object["reproduce"] = run.reproduce_arguments;
  object["files"] = to_json(run.files);

  std::vector<bus::Time> failures;
  Json& checks = object["checks"] = Json::array();
  for (const spec::Check& check : result.checks) {
    checks.push_back(check_json(check));
    if (check.status == spec::Status::failed && check.time && failures.size() < kMostFailures) {
      failures.push_back(check.first_broken.value_or(*check.time));
    }
  }
  add_timed_list(object, "actions", std::span{run.captions}, failures, caption_json);
  if (run.log) {
    const spec::log::Findings& findings = run.log->findings;
    add_timed_list(object, "events", std::span{findings.events}, failures,
                   [](const spec::log::Event& event) { return to_json(event); });
    object["messages"] = list_json(findings.streams);
    object["timeouts"] = list_json(findings.timeouts);
  } else {
    add_timed_list(
        object, "events", result.events.entries(), failures,
        [&](const sim::EventLog::Entry& entry) { return to_json(entry, result.events); });
    object["bus_by_id"] = list_json(result.bus_by_id, result.duration);
  }
  return object;
}

std::string catalogs_of(std::span<const RunReport> runs) {
  std::vector<std::string> members;
  for (const bus::Platform platform : bus::kPlatforms) {
    if (std::ranges::count(runs, std::optional{platform}, &RunReport::platform) > 0) {
      members.push_back(fmt::format(R"("{}":{})", bus::name_of(platform), catalog_of(platform)));
    }
  }
  return fmt::format("{{{}}}", fmt::join(members, ","));
}

Json requirements_json() {
  Json summaries;
  for (const spec::RequirementInfo& info : spec::all_requirements()) {
    summaries[std::string{info.id}] = info.summary;
  }
  return summaries;
}

}  // namespace

Page results_page(std::span<const RunReport> runs) {
  const Tally tally = tally_of(runs);
  const std::string verdict =
      fmt::format("{}: {}", tally.passed == runs.size() ? "PASS" : "FAIL", counts_of(tally));
  Page page{.title = verdict + " - steertwin",
            .plain_text = fmt::format("{}\n\n{}", verdict, fmt::join(briefs_of(runs).texts, "\n")),
            .script = "results.js",
            .data = fmt::format(R"({{"requirements": {}, "platforms": {}, "runs": [)",
                                dumped(requirements_json()), catalogs_of(runs))};
  // One at a time, as a tree of JSON takes many times the memory of its text.
  const char* separator = "";
  for (const RunReport& run : runs) {
    Json object = run_json(run);
    if (run.plots) {
      object["plots"] = plots_json(*run.plots, page.packs.size());
      page.packs.emplace_back(run.plots->packed);
    }
    page.data += std::exchange(separator, ",") + dumped(object);
  }
  page.data += "]}";
  return page;
}

void RoomForPlots::admit(RunReport& run) {
  constexpr std::size_t kShareBytes = 10'000'000;
  std::size_t& used_bytes = run.passed() ? passed_bytes_ : failed_bytes_;
  if (used_bytes >= kShareBytes) {
    run.plots.reset();
  } else if (run.plots) {
    used_bytes += run.plots->packed.size();
  }
}

}  // namespace steertwin::reports

#include <fmt/format.h>

#include "bus/log/passed_over.hpp"
#include "reports/campaign/summary.hpp"
#include "reports/console/table.hpp"
#include "reports/text.hpp"

namespace steertwin::reports {
namespace {

// The page has the rest.
constexpr std::size_t kMostMarginColumns = 4;
constexpr std::size_t kMostBinsShown = 40;
constexpr std::size_t kMostListed = 12;

std::string words(const Json& text) {
  return printable(text.get<std::string>());
}

std::string in_unit(const std::string& name, const Json& unit) {
  return words(unit).empty() ? name : fmt::format("{} ({})", name, words(unit));
}

std::string simulated_time(double seconds) {
  return seconds < 3600 ? fmt::format("{:.1f} s", seconds)
                        : fmt::format("{:.1f} h", seconds / 3600);
}

/// Never rounded to none or to all.
std::string percent(std::uint64_t part, std::uint64_t whole) {
  const double share = 100 * static_cast<double>(part) / static_cast<double>(whole);
  return fmt::format("{:.1f}%", part == 0 || part == whole ? share : std::clamp(share, 0.1, 99.9));
}

std::uint64_t sum_at(const Json& by_platform, std::size_t bin) {
  std::uint64_t sum = 0;
  for (const Json& bins : by_platform) {
    sum += bins[bin].get<std::uint64_t>();
  }
  return sum;
}

std::string least_at(const Json& by_platform, std::size_t bin) {
  std::optional<double> least;
  for (const Json& bins : by_platform) {
    if (!bins[bin].is_null()) {
      least = std::min(least.value_or(bins[bin]), bins[bin].get<double>());
    }
  }
  return least ? fmt::format("{:.4g}", *least) : "";
}

/// The first expectations that have any.
std::vector<std::size_t> with_margins(const Json& margins) {
  std::vector<std::size_t> places;
  for (std::size_t place = 0; place < margins.size(); ++place) {
    const Json counts = margins[place]["cases"].flatten();
    const bool has_any = std::ranges::any_of(counts, [](const Json& count) { return count > 0; });
    if (has_any && places.size() < kMostMarginColumns) {
      places.push_back(place);
    }
  }
  return places;
}

std::string varied_table(const Json& varied, const Json& checks) {
  const std::vector<std::size_t> margins = with_margins(varied["margins"]);
  Table table{{in_unit(words(varied["name"]), varied["unit"]), "cases", "passed"}};
  for (const std::size_t place : margins) {
    table.front().push_back(
        in_unit(fmt::format("least margin {}", place + 1), checks[place]["margin_unit"]));
  }
  for (std::size_t bin = 0; bin < std::min(varied["bins"].size(), kMostBinsShown); ++bin) {
    const std::uint64_t cases = sum_at(varied["cases"], bin);
    Row row{words(varied["bins"][bin]), fmt::to_string(cases),
            cases > 0 ? percent(sum_at(varied["passed"], bin), cases) : ""};
    for (const std::size_t place : margins) {
      row.push_back(least_at(varied["margins"][place]["least"], bin));
    }
    table.push_back(std::move(row));
  }
  return aligned(table, "  ");
}

/// The first of a list, each after an empty line.
template <typename Wording>
std::string first_of(const Json& items, Wording text_of) {
  std::string text;
  for (std::size_t place = 0; place < std::min(items.size(), kMostListed); ++place) {
    text += "\n" + text_of(items[place]);
  }
  if (items.size() > kMostListed) {
    text += fmt::format("\nThe report has {} more.\n", items.size() - kMostListed);
  }
  return text;
}

std::string sweep_text(const Json& summary, const Invocation& invocation) {
  // Of many checks, those that held would crowd out the others.
  Json checks = summary["checks"];
  if (checks.size() > kMostListed) {
    checks = Json::array();
    std::ranges::copy_if(summary["checks"], std::back_inserter(checks),
                         [](const Json& check) { return check["failed"] > 0; });
  }
  return first_of(summary["varied"],
                  [&](const Json& varied) { return varied_table(varied, summary["checks"]); }) +
         first_of(checks, [&](const Json& check) { return check_text(check, invocation); });
}

std::vector<std::string> missed_among(const Json& goals) {
  std::vector<std::string> missed;
  for (const auto& goal : goals.items()) {
    if (goal.value() == 0) {
      missed.push_back(printable(goal.key()));
    }
  }
  return missed;
}

std::string missed_text(const Json& platform) {
  std::vector<std::string> lines;
  if (const auto requirements = missed_among(platform["requirements"]); !requirements.empty()) {
    lines.push_back(fmt::format("{}", fmt::join(requirements, ", ")));
  }
  std::ranges::move(missed_among(platform["transitions"]), std::back_inserter(lines));
  constexpr std::size_t kMostLines = 6;
  if (lines.size() > kMostLines + 1) {
    const std::size_t more = lines.size() - kMostLines;
    lines.resize(kMostLines);
    lines.push_back(fmt::format("and {} more, which the report lists", more));
  }
  return lines.empty() ? ""
                       : fmt::format("\nNot reached on {}:\n  {}\n", words(platform["platform"]),
                                     fmt::join(lines, "\n  "));
}

std::string search_text(const Json& summary, const Invocation& invocation) {
  const auto reached = [](const Json& goals) {
    return fmt::format("{} of {}", goals.size() - missed_among(goals).size(), goals.size());
  };
  Table table{{"platform", "runs", "failed", "simulated", "requirements", "transitions"}};
  std::string missed;
  for (const Json& platform : summary["platforms"]) {
    table.push_back({words(platform["platform"]), platform["cases"].dump(),
                     fmt::to_string(platform["failed"].get<std::uint64_t>() +
                                    platform["errors"].get<std::uint64_t>()),
                     simulated_time(platform["simulated_s"]), reached(platform["requirements"]),
                     reached(platform["transitions"])});
    missed += missed_text(platform);
  }
  return "\n" + aligned(table, "  ") + missed +
         first_of(summary["failures"],
                  [&](const Json& each) { return failure_text(each, invocation); });
}

}  // namespace

std::string check_text(const Json& check, const Invocation& invocation) {
  const std::string name = words(check["name"]);
  const std::uint64_t failed = check["failed"];
  std::string text =
      fmt::format("{}{}{}\n  {}", words(check["label"]), name.empty() ? "" : ": ", name,
                  failed > 0 ? "failed in " + bus::counted(failed, "case") : "held");
  if (check["worst"].empty()) {
    return text + "\n";
  }
  const Json& worst = check["worst"].front();
  if (worst["margin"].is_null()) {
    text += fmt::format("; the first is case {}", worst["index"].dump());
  } else {
    const std::string margin =
        fmt::format("{:.4g} {}", worst["margin"].get<double>(), words(check["margin_unit"]));
    text += fmt::format("; the least margin, in case {}, is {}", worst["index"].dump(),
                        sim::trimmed(margin));
  }
  if (!words(worst["error"]).empty()) {
    text += ": " + words(worst["error"]);
  }
  return fmt::format("{}\n  reproduce: {} {}\n", text, printable(shell_quoted(invocation.program)),
                     words(worst["reproduce"]));
}

std::string failure_text(const Json& failure, const Invocation& invocation) {
  const std::string file = failure["file"];
  std::string arguments = failure["reproduce"];
  arguments.replace(arguments.find(file), file.size(),
                    shell_quoted(as_operand(invocation.folder / file)));
  return fmt::format("{}  {}\n  in {}; run {} shrinks from {} to {}\n  {}\n  reproduce: {} {}\n",
                     words(failure["platform"]), words(failure["check"]),
                     bus::counted(failure["runs"], "run"), failure["first_run"].dump(),
                     bus::counted(failure["actions_before"], "action"), failure["actions"].dump(),
                     words(failure["message"]), printable(shell_quoted(invocation.program)),
                     printable(arguments));
}

std::string summary_text(const Json& summary, const Invocation& invocation) {
  const std::string shard = summary["shard"] == "1/1" ? "" : ", shard " + words(summary["shard"]);
  return fmt::format("{} (seed {}{}; {} simulated)\n{}", words(summary["name"]),
                     summary["seed"].dump(), shard, simulated_time(summary["simulated_s"]),
                     summary["command"] == "sweep" ? sweep_text(summary, invocation)
                                                   : search_text(summary, invocation));
}

}  // namespace steertwin::reports

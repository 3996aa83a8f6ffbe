#include "reports/campaign/tally/sweep_tally.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/text.hpp"
#include "sim/input/numbers.hpp"

namespace steertwin::reports {
namespace {

// These bound the report. cases.csv has the rest.
constexpr std::size_t kMostMarginsPlotted = 16;
constexpr std::size_t kMostNamesMapped = 8;
constexpr std::size_t kMostBinsMapped = 40;
constexpr std::size_t kWorstKept = 5;

/// Splits a list that is by platform, and then by bin.
template <typename Item, typename Part>
Json by_platform(const std::vector<Item>& items, std::size_t platforms, Part part) {
  Json lists = Json::array();
  const std::size_t bins = items.size() / platforms;
  for (std::size_t first = 0; first < items.size(); first += bins) {
    Json& list = lists.emplace_back(Json::array());
    for (const Item& item : std::span{items}.subspan(first, bins)) {
      list.push_back(std::invoke(part, item));
    }
  }
  return lists;
}

std::string reproduce_arguments(const sim::Description& description, std::uint64_t index,
                                const std::vector<std::string>& values) {
  const std::string& path = description.scenario_path;
  std::string text =
      fmt::format("run {} --platform {} --seed {}", shell_quoted(as_operand(path)),
                  bus::name_of(description.platforms[description.platform_of(index)]),
                  description.seed_of(index));
  for (std::size_t place = 0; place < values.size(); ++place) {
    text += " --set " + shell_quoted(description.varied[place].name + "=" + values[place]);
  }
  return text + description.options;
}

}  // namespace

SweepTally::SweepTally(const sim::Description& description)
    : description_{&description}, expectations_(description.expectations.size()) {
  const std::size_t platforms = description.platforms.size();
  std::vector<std::size_t> mapped;
  for (const sim::Description::Varied& each : description.varied) {
    Bins bins{each, description.cases};
    const std::size_t size = bins.size();
    if (size > 1 && size <= kMostBinsMapped && mapped.size() < kMostNamesMapped) {
      mapped.push_back(varied_.size());
    }
    varied_.push_back({.bins = std::move(bins),
                       .counts = std::vector<Count>(platforms * size),
                       .margins = {std::min(expectations_.size(), kMostMarginsPlotted),
                                   std::vector<Margins>(platforms * size)}});
  }
  for (const std::size_t down : mapped) {
    for (const std::size_t across : mapped) {
      if (down < across) {
        const std::size_t cells = varied_[down].bins.size() * varied_[across].bins.size();
        pairs_.push_back({down, across, std::vector<Count>(platforms * cells)});
      }
    }
  }
  for (std::size_t place = 0; place < expectations_.size(); ++place) {
    expectation_labels_.push_back(sim::label_of_expectation(place));
  }
}

void SweepTally::add(const sim::Case& each) {
  add_to_bins(each);
  add_to_checks(each);
}

void SweepTally::add_to_bins(const sim::Case& each) {
  const std::size_t platform = description_->platform_of(each.index);
  const auto count = [&each](Count& into) {
    ++into.cases;
    into.passed += each.passed() ? 1U : 0U;
  };
  bins_.clear();
  for (Varied& varied : varied_) {
    bins_.push_back(varied.bins.place_of(each.values[bins_.size()]));
    const std::size_t cell = platform * varied.bins.size() + bins_.back();
    count(varied.counts[cell]);
    for (std::size_t place = 0; place < varied.margins.size(); ++place) {
      if (const std::optional<double> margin = each.margins[place]) {
        Margins& margins = varied.margins[place][cell];
        ++margins.count;
        margins.least = std::min(margins.least, *margin);
        margins.sum += *margin;
      }
    }
  }
  for (Pair& pair : pairs_) {
    const std::size_t row = platform * varied_[pair.down].bins.size() + bins_[pair.down];
    count(pair.counts[row * varied_[pair.across].bins.size() + bins_[pair.across]]);
  }
}

void SweepTally::add_to_checks(const sim::Case& each) {
  if (!each.error.empty()) {
    others_[sim::kErrorLabel].add(each, false, std::nullopt);
    return;
  }
  for (std::size_t place = 0; place < expectations_.size(); ++place) {
    const bool held = std::ranges::count(each.failed, expectation_labels_[place]) == 0;
    expectations_[place].add(each, held, each.margins[place]);
  }
  for (const std::string& label : each.failed) {
    if (std::ranges::count(expectation_labels_, label) == 0) {
      others_[label].add(each, false, std::nullopt);
    }
  }
}

void SweepTally::CheckTally::add(const sim::Case& each, bool held, std::optional<double> margin) {
  failed += held ? 0 : 1;
  if (held && !margin) {
    return;  // a plain yes is no nearer to failing than any other
  }
  const auto rank_of = [](const Ranked& ranked) {
    return std::pair{ranked.held, ranked.margin.value_or(0)};
  };
  const auto place =
      std::ranges::upper_bound(worst, std::pair{held, margin.value_or(0)}, {}, rank_of);
  if (place - worst.begin() < std::ptrdiff_t{kWorstKept}) {
    worst.insert(place, {held, margin, each.index, each.values, each.error});
    worst.resize(std::min(worst.size(), kWorstKept));
  }
}

Json SweepTally::varied_json(std::size_t place) const {
  const Varied& varied = varied_[place];
  const std::size_t platforms = description_->platforms.size();
  const auto least = [](const Margins& of) { return of.count > 0 ? Json(of.least) : Json(); };
  const auto mean = [](const Margins& of) {
    const std::string text = fmt::format("{:.6g}", of.sum / static_cast<double>(of.count));
    return of.count > 0 ? Json(sim::parse_number(text).value_or(0)) : Json();
  };
  Json margins = Json::array();
  for (const std::vector<Margins>& of_expectation : varied.margins) {
    margins.push_back({{"cases", by_platform(of_expectation, platforms, &Margins::count)},
                       {"least", by_platform(of_expectation, platforms, least)},
                       {"mean", by_platform(of_expectation, platforms, mean)}});
  }
  return {{"name", description_->varied[place].name},
          {"unit", description_->varied[place].unit},
          {"bins", varied.bins.labels()},
          {"edges", varied.bins.edges()},
          {"cases", by_platform(varied.counts, platforms, &Count::cases)},
          {"passed", by_platform(varied.counts, platforms, &Count::passed)},
          {"margins", std::move(margins)}};
}

Json SweepTally::check_json(const std::string& label, const CheckTally& check) const {
  Json worst = Json::array();
  for (const Ranked& each : check.worst) {
    const bus::Platform platform = description_->platforms[description_->platform_of(each.index)];
    worst.push_back({{"index", each.index},
                     {"platform", bus::name_of(platform)},
                     {"held", each.held},
                     {"margin", each.margin ? Json(*each.margin) : Json()},
                     {"values", each.values},
                     {"error", each.error},
                     {"reproduce", reproduce_arguments(*description_, each.index, each.values)}});
  }
  return {{"label", label},
          {"name", ""},
          {"margin_unit", ""},
          {"failed", check.failed},
          {"worst", std::move(worst)}};
}

void SweepTally::write_to(Json& summary) const {
  Json& varied = summary["varied"] = Json::array();
  for (std::size_t place = 0; place < varied_.size(); ++place) {
    varied.push_back(varied_json(place));
  }

  Json& pairs = summary["pairs"] = Json::array();
  const std::size_t platforms = description_->platforms.size();
  for (const Pair& pair : pairs_) {
    pairs.push_back({{"down", pair.down},
                     {"across", pair.across},
                     {"cases", by_platform(pair.counts, platforms, &Count::cases)},
                     {"passed", by_platform(pair.counts, platforms, &Count::passed)}});
  }

  Json& checks = summary["checks"] = Json::array();
  for (std::size_t place = 0; place < expectations_.size(); ++place) {
    Json& check = checks.emplace_back(check_json(expectation_labels_[place], expectations_[place]));
    check["name"] = description_->expectations[place].name;
    check["margin_unit"] = description_->expectations[place].margin_unit;
  }
  for (const auto& [label, check] : others_) {
    checks.push_back(check_json(label, check));
  }
}

}  // namespace steertwin::reports

#include "reports/campaign/tally/search_tally.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/files/output_folder.hpp"
#include "sim/run/result_names.hpp"

namespace steertwin::reports {
namespace {

/// The label's requirement, or else its words, as a part of a file's name.
std::string stem_of(const std::string& label) {
  constexpr std::size_t kMostBytes = 40;
  std::string stem = sim::lower_case(label.substr(0, std::min(label.find(':'), kMostBytes)));
  std::ranges::replace_if(
      stem, [](char byte) { return byte < 'a' || byte > 'z'; }, '-');
  return stem;
}

}  // namespace

SearchTally::SearchTally(const sim::Description& description) : description_{&description} {
  for (const sim::Description::Goals& goals : description.goals) {
    reached_.emplace_back(goals.names.size());
  }
}

void SearchTally::add(const sim::Case& each) {
  std::vector<std::uint64_t>& reached = reached_[description_->platform_of(each.index)];
  for (std::size_t goal = 0; goal < reached.size(); ++goal) {
    reached[goal] += each.reached[goal] ? 1U : 0U;
  }
  const std::vector<std::string> labels =
      each.error.empty() ? each.failed : std::vector<std::string>{sim::kErrorLabel};
  for (std::size_t place = 0; place < labels.size(); ++place) {
    count_failure(each, labels, place);
  }
}

void SearchTally::count_failure(const sim::Case& each, std::span<const std::string> labels,
                                std::size_t place) {
  const std::size_t platform = description_->platform_of(each.index);
  auto find = std::ranges::find_if(finds_, [&](const Find& known) {
    return known.platform == platform && known.label == labels[place];
  });
  if (find == finds_.end()) {
    const std::string stem = stem_of(labels[place]);
    const auto namesakes = std::ranges::count(labels.first(place), stem, stem_of);
    const std::string file =
        fmt::format("{}{}-{}-{}{}.json", sim::kFailurePrefix, stem,
                    bus::name_of(description_->platforms[platform]), each.index,
                    namesakes > 0 ? fmt::format("-{}", namesakes + 1) : "");
    find = finds_.insert(
        find,
        {.platform = platform, .label = labels[place], .first_run = each.index, .file = file});
  }
  ++find->runs;
}

sim::Names SearchTally::idle_platforms() const {
  sim::Names idle;
  for (std::size_t platform = 0; platform < reached_.size(); ++platform) {
    const std::vector<std::string>& names = description_->goals[platform].names;
    const auto first_step = std::ranges::find(names, sim::explore::Goals::kFirstStep);
    if (first_step == names.end() ||
        reached_[platform][static_cast<std::size_t>(first_step - names.begin())] == 0) {
      idle.push_back(bus::name_of(description_->platforms[platform]));
    }
  }
  return idle;
}

void SearchTally::write_to(Json& summary) const {
  for (std::size_t platform = 0; platform < reached_.size(); ++platform) {
    const auto& [names, requirements] = description_->goals[platform];
    Json& object = summary["platforms"][platform];
    object["requirements"] = Json::object();
    object["transitions"] = Json::object();
    for (std::size_t goal = 0; goal < names.size(); ++goal) {
      object[goal < requirements ? "requirements" : "transitions"][names[goal]] =
          reached_[platform][goal];
    }
  }
  Json& failures = summary["failures"] = Json::array();
  for (const Find& find : finds_) {
    failures.push_back({{"file", find.file},
                        {"platform", bus::name_of(description_->platforms[find.platform])},
                        {"check", find.label},
                        {"runs", find.runs},
                        {"first_run", find.first_run},
                        {"actions", find.shrunk.actions},
                        {"actions_before", find.shrunk.actions_before},
                        {"message", find.shrunk.message},
                        {"scenario", find.shrunk.scenario},
                        {"reproduce", "run " + find.file + description_->options}});
  }
}

}  // namespace steertwin::reports

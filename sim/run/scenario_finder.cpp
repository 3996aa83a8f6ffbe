#include "sim/run/scenario_finder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "sim/input/names.hpp"
#include "sim/run/plan.hpp"
#include "sim/run/result_names.hpp"

namespace steertwin::sim {
namespace {

namespace fs = std::filesystem;

bool is_other_json(const fs::path& path) {
  const std::string name = lower_case(path.filename().string());
  return is_campaign_name(name) || name.ends_with(".schema.json") || name == "schema.json";
}

/// A search's failures lie beside these, and are scenarios.
bool is_result(const fs::path& path) {
  const Names results{kJsonResults.begin(), kJsonResults.end()};
  std::error_code ignored;
  return find_name(path.filename().string(), results) &&
         fs::exists(path.parent_path() / kResultsMarker, ignored);
}

/// Without dots, no folder of traces can be "..", or share its name with a file of results.
std::string folder_name(std::string name) {
  std::ranges::replace_if(
      name, [](char byte) { return byte == '.' || static_cast<unsigned char>(byte) < ' '; }, '_');
  return name;
}

class Finder {
 public:
  void add(const fs::path& path, const std::string& parent_label, bool named_by_user) {
    std::error_code error;
    const fs::path identity = fs::weakly_canonical(path, error);
    if (!seen_.insert(error ? path : identity).second) {
      return;
    }
    if (fs::is_directory(path, error)) {
      if (named_by_user || !fs::exists(path / kResultsMarker, error)) {
        search(path, named_by_user ? "" : parent_label + folder_name(path.filename()) + '/');
      }
    } else if (!is_other_json(path)) {
      found_.push_back(
          {.path = path.string(), .label = unique(parent_label + folder_name(path.stem()))});
    }
  }

  std::vector<FoundFile> take() { return std::move(found_); }

 private:
  void search(const fs::path& folder, const std::string& label) {
    std::vector<fs::path> entries;
    try {
      for (const fs::directory_entry& entry : fs::directory_iterator{folder}) {
        const bool hidden = entry.path().filename().string().starts_with('.');
        std::error_code broken_link;
        if (!hidden && !is_result(entry.path()) &&
            (entry.is_directory(broken_link) ||
             same_name(entry.path().extension().string(), ".json"))) {
          entries.push_back(entry.path());
        }
      }
    } catch (const fs::filesystem_error& error) {
      found_.push_back({.path = folder.string(),
                        .error = fmt::format("{}: cannot search it: {}", folder.string(),
                                             error.code().message())});
    }
    std::ranges::sort(entries);
    for (const fs::path& entry : entries) {
      add(entry, label, false);
    }
  }

  /// In any letter case, for results that are copied to a system that ignores it.
  std::string unique(const std::string& label) {
    std::string candidate = label;
    for (int number = 2; !labels_.insert(lower_case(candidate)).second; ++number) {
      candidate = fmt::format("{}-{}", label, number);
    }
    return candidate;
  }

  std::vector<FoundFile> found_;
  std::set<fs::path> seen_;
  std::set<std::string> labels_;
};

}  // namespace

bool is_campaign_name(const std::string& path) {
  return lower_case(path).ends_with(".campaign.json");
}

std::vector<FoundFile> find_scenarios(const std::vector<std::string>& paths) {
  Finder finder;
  for (const std::string& path : paths) {
    finder.add(path, "", true);
  }
  return finder.take();
}

}  // namespace steertwin::sim

#pragma once

#include <string>
#include <vector>

namespace steertwin::sim {

struct FoundFile {
  std::string path;
  /// The path below the folder in which it was found, without its suffix. Unique, and safe to use
  /// as a folder within the results.
  std::string label{};
  /// Why the path could not be searched.
  std::string error{};
};

/// Takes files as they are, and searches folders for *.json, in name order. Campaigns, schemas,
/// hidden entries and folders of results are passed over, and no file is listed twice.
[[nodiscard]] std::vector<FoundFile> find_scenarios(const std::vector<std::string>& paths);

[[nodiscard]] bool is_campaign_name(const std::string& path);

}  // namespace steertwin::sim

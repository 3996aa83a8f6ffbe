#pragma once

#include <span>
#include <vector>

#include "reports/files/run_json.hpp"
#include "sim/explore/search.hpp"

namespace steertwin::reports {

/// One check that failed on one platform, however often.
struct Find {
  std::size_t platform = 0;
  std::string label;
  std::uint64_t first_run = 0;
  std::uint64_t runs = 0;
  /// It depends only on the first run, so a shard and the whole search give it the same name.
  std::string file;
  sim::explore::Shrunk shrunk{};
};

/// What a search reached, and what it found.
class SearchTally {
 public:
  /// The description must outlive it.
  explicit SearchTally(const sim::Description& description);

  void add(const sim::Case& each);
  /// In the order of their first runs. Shrink them before `write_to`.
  [[nodiscard]] std::span<Find> finds() { return finds_; }
  /// Adds "failures", and the goals to each of "platforms".
  void write_to(Json& summary) const;

  /// The platforms on which no run got as far as steering.
  [[nodiscard]] sim::Names idle_platforms() const;

 private:
  void count_failure(const sim::Case& each, std::span<const std::string> labels, std::size_t place);

  const sim::Description* description_;
  /// The runs that reached each goal, by platform.
  std::vector<std::vector<std::uint64_t>> reached_;
  std::vector<Find> finds_;
};

}  // namespace steertwin::reports

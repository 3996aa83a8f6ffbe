#pragma once

#include <limits>
#include <map>
#include <vector>

#include "reports/campaign/tally/bins.hpp"
#include "reports/files/run_json.hpp"
#include "sim/campaign/campaign.hpp"

namespace steertwin::reports {

/// Pass rates and margins against each varied value, and the worst cases, in memory that does not
/// grow with the number of cases.
class SweepTally {
 public:
  /// The description must outlive it.
  explicit SweepTally(const sim::Description& description);

  void add(const sim::Case& each);
  /// Adds "varied", "pairs" and "checks".
  void write_to(Json& summary) const;

 private:
  struct Count {
    std::uint64_t cases = 0;
    std::uint64_t passed = 0;
  };
  struct Margins {
    std::uint64_t count = 0;
    double least = std::numeric_limits<double>::infinity();
    double sum = 0;
  };
  /// All lists in these two are by platform, and then by bin.
  struct Varied {
    Bins bins;
    std::vector<Count> counts;
    /// By expectation first.
    std::vector<std::vector<Margins>> margins;
  };
  struct Pair {
    std::size_t down = 0;
    std::size_t across = 0;
    std::vector<Count> counts;
  };
  struct Ranked {
    bool held = false;
    std::optional<double> margin;
    std::uint64_t index = 0;
    std::vector<std::string> values;
    std::string error;
  };
  struct CheckTally {
    std::uint64_t failed = 0;
    std::vector<Ranked> worst;

    void add(const sim::Case& each, bool held, std::optional<double> margin);
  };

  void add_to_bins(const sim::Case& each);
  void add_to_checks(const sim::Case& each);
  [[nodiscard]] Json varied_json(std::size_t place) const;
  [[nodiscard]] Json check_json(const std::string& label, const CheckTally& check) const;

  const sim::Description* description_;
  std::vector<Varied> varied_;
  std::vector<Pair> pairs_;
  std::vector<std::string> expectation_labels_;
  std::vector<CheckTally> expectations_;
  /// The monitors that have failed, and the errors.
  std::map<std::string, CheckTally> others_;
  /// Of the case in hand, for each varied name.
  std::vector<std::size_t> bins_;
};

}  // namespace steertwin::reports

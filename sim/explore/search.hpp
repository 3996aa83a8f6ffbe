#pragma once

#include <string>
#include <vector>

#include "sim/campaign/campaign.hpp"
#include "sim/explore/goals.hpp"

namespace steertwin::sim::explore {

/// A failure, made small.
struct Shrunk {
  /// A scenario file that needs none of the overrides.
  std::string scenario;
  std::size_t actions = 0;
  std::size_t actions_before = 0;
  /// What the check saw in it.
  std::string message{};
};

/// Random timelines, judged by the monitors and the invariants.
class Search final : public Campaign {
 public:
  struct Request {
    std::vector<bus::Platform> platforms;
    std::uint64_t runs = 0;
    /// Their seed is the search's.
    Overrides overrides{};
    Equip equip = [](Scenario&) {};
  };

  /// Throws `InputError` if the overrides or the libraries do not suit one of the platforms.
  explicit Search(const Request& request);

  [[nodiscard]] Scenario set_up(Case& each) const override;

  /// `label` is one of that case's failed checks, or `kErrorLabel`. The same case always shrinks to
  /// the same file.
  [[nodiscard]] Shrunk shrink(std::uint64_t index, const std::string& label) const;

 private:
  void measure(const RunResult& result, Case& each) const override;

  [[nodiscard]] Json document_of(std::uint64_t index) const;
  [[nodiscard]] Scenario scenario_of(Json document) const;
  [[nodiscard]] std::optional<spec::Check> failure_of(const Json& document,
                                                      const std::string& label) const;

  Overrides overrides_;
  Equip equip_;
  std::vector<Goals> goals_;
};

}  // namespace steertwin::sim::explore

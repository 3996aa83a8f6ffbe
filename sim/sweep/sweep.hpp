#pragma once

#include <vector>

#include "sim/campaign/campaign.hpp"
#include "sim/sweep/axis.hpp"

namespace steertwin::sim {

/// One scenario over a grid and distributions. Cases run through the platforms fastest, then the
/// samples, and then the lists, of which the first changes slowest.
class Sweep final : public Campaign {
 public:
  struct Plan {
    /// The scenario once for each platform, and naming only that.
    std::vector<Json> documents{};
    Overrides overrides{};
    Equip equip{};
    std::vector<Axis> axes{};
    std::uint64_t samples = 1;

    /// Throws `InputError`, which names no file: the rows must not depend on where that lies.
    [[nodiscard]] Scenario scenario_for(std::size_t platform, const Overrides& settings) const;
  };

  Sweep(Plan plan, Description description, std::vector<std::string> notes)
      : Campaign{std::move(description), std::move(notes)}, plan_{std::move(plan)} {}

  [[nodiscard]] Scenario set_up(Case& each) const override;

 private:
  void measure(const RunResult& result, Case& each) const override;

  Plan plan_;
};

}  // namespace steertwin::sim

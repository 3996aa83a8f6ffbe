#pragma once

#include <string>
#include <vector>

#include "sim/expect/expectation.hpp"
#include "sim/rig/rig_config.hpp"
#include "sim/timeline/action.hpp"
#include "spec/requirements.hpp"

namespace steertwin::sim {

struct ParameterValue {
  std::string name;
  std::string text;
};

/// An entry of the timeline as its author wrote it, in short.
struct Caption {
  Time time{};
  std::string text;
  /// When a fault ends, which may be never. Empty for all other entries.
  std::optional<Time> fault_until{};
};

/// A scenario on one platform, checked and ready to run.
struct Scenario {
  std::string name;
  RigConfig config;
  /// What the user set that a firmware library is to be offered; each name once.
  std::vector<ParameterValue> library_parameters;
  InitialState initial;
  Time duration{};
  std::uint64_t seed = 1;
  /// In the order in which they happen.
  std::vector<TimedAction> timeline;
  std::vector<Caption> captions;
  std::vector<Expectation> expectations;
  /// The requirements that it means to break.
  std::vector<spec::Requirement> violates;
  /// The names that its file declares.
  std::vector<std::string> variables;
  /// What is valid, but may not be what its author meant.
  std::vector<std::string> notes;
};

}  // namespace steertwin::sim

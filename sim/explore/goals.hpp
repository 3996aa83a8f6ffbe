#pragma once

#include <vector>

#include "sim/campaign/description.hpp"
#include "sim/run/run_result.hpp"

namespace steertwin::sim::explore {

/// What a search should reach on one platform: each requirement, and each change of state with
/// each of its causes. They are listed beforehand, so that a report can say what was missed.
class Goals {
 public:
  Goals(bus::Platform platform, FirmwareSource firmware);

  [[nodiscard]] Description::Goals description() const;
  /// In the order of the description. A requirement is reached when it is put to the test.
  [[nodiscard]] std::vector<bool> reached_in(const RunResult& result) const;

  /// A search that never gets this far has tested next to nothing.
  static constexpr std::string_view kFirstStep = "steering engaged";

 private:
  void add(bus::Module module, firmware::Transition transition,
           std::initializer_list<firmware::Cause> causes = {firmware::Cause::none});
  void add_oscc_transitions();
  void add_steering_transitions();
  void add_ulc_transitions();
  void add_peer_transitions();
  void add_watchdog_transitions(bool of_steering_too);

  bus::Platform platform_;
  std::vector<std::string_view> requirements_;
  std::vector<EventLog::Entry> transitions_;
};

}  // namespace steertwin::sim::explore

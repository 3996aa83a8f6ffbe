#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "firmware_core/blocks/event.hpp"
#include "sim/rig/rig_config.hpp"

namespace steertwin::sim {

/// Every engagement, disengagement, refusal, trip and EPAS fault of a run. Entries are small and
/// worded only on demand, since a flapping host makes tens of thousands an hour.
class EventLog {
 public:
  struct Entry {
    Time time{};
    bus::Module module = bus::Module::steering;
    firmware::Event event{};
    /// Which of the causes that came in words is its own, from 1.
    std::uint32_t wording = 0;

    [[nodiscard]] bool is_epas_fault() const {
      return event.transition == firmware::Transition::none;
    }
  };

  EventLog() = default;
  explicit EventLog(const RigConfig& config);

  /// `foreign_cause` matters only to an event of `Cause::foreign`.
  void add(Time time, bus::Module module, firmware::Event event,
           std::string_view foreign_cause = {});
  void add(Time time, models::EpasFault fault);

  [[nodiscard]] std::span<const Entry> entries() const { return entries_; }

  /// Such as "steering disengaged".
  [[nodiscard]] static std::string what(const Entry& entry);
  /// Such as "no command for 100 ms".
  [[nodiscard]] std::string cause(const Entry& entry) const;

 private:
  std::uint32_t keep_wording(std::string_view cause);
  [[nodiscard]] std::string oscc_cause(firmware::Cause cause) const;
  [[nodiscard]] std::string override_cause(bus::Module module) const;
  [[nodiscard]] float command_timeout_ms(bus::Module module) const;

  std::vector<Entry> entries_;
  std::vector<std::string> wordings_;
  firmware::Platform firmware_;
  std::optional<firmware::OsccModule::Config> oscc_;
};

}  // namespace steertwin::sim

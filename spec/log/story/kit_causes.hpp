#pragma once

#include "spec/evidence/module_status.hpp"
#include "spec/log/story/cause.hpp"
#include "spec/log/story/excerpt.hpp"

namespace steertwin::spec::log {

/// The commands of one message so far.
struct Feed {
  /// The shortest gap in the log that can have been a timeout.
  bus::Time shortest_timeout{};
  std::optional<Entry> last{};
  /// The two frames around the last such gap.
  std::optional<std::pair<Entry, Entry>> lapse{};

  void take(const Entry& entry) {
    if (last && !is_fresh(entry.time)) {
      lapse = {*last, entry};
    }
    last = entry;
  }
  [[nodiscard]] bool is_fresh(bus::Time time) const {
    return last && time - last->time < shortest_timeout;
  }
  [[nodiscard]] bool has(std::uint64_t bit) const {
    return last && (last->frame.payload & bit) != 0;
  }
};

/// Finds in a Dataspeed kit's frames why a module is not engaged. Each function looks for one kind
/// of cause around a report.
class KitCauses {
 public:
  KitCauses(bus::Platform platform, const Tolerances& tolerances, const Excerpt& excerpt);

  [[nodiscard]] const bus::Message& message(std::string_view name) const;
  [[nodiscard]] const bus::Message& command_of(bus::Module module) const;
  [[nodiscard]] const bus::Message& report_of(bus::Module module) const;
  [[nodiscard]] bus::Time shortest_timeout() const { return timeout_.earliest; }
  [[nodiscard]] bus::Time stamp_error() const { return tolerances_.stamp_error; }
  /// The module had taken every command before this when it built the report.
  [[nodiscard]] bus::Time surely_seen_by(const Entry& report) const {
    return report.time - tolerances_.bus_latency - kTick;
  }

  /// A fault bit other than the watchdog's, or an override.
  [[nodiscard]] std::optional<Cause> own_flags(bus::Module module, const Entry& report) const;
  /// Those of any module's report that stop the ULC.
  [[nodiscard]] std::optional<Cause> kit_flags(const Entry& report) const;
  [[nodiscard]] std::optional<Cause> vehicle_bus(const Entry& report) const;
  /// What has tripped the watchdog, and the same as the cause of a disengagement.
  [[nodiscard]] Cause trip(const Entry& report) const;
  [[nodiscard]] Cause watchdog(const Entry& report) const;
  [[nodiscard]] std::optional<Cause> ok_button(const Entry& report) const;
  /// A silence of the feed, if one has timed out since `since`.
  [[nodiscard]] std::optional<Cause> timeout(const Feed& feed, std::string_view noun,
                                             bus::Time since, const Entry& report) const;
  [[nodiscard]] std::optional<Cause> unsupported(bus::Module module, const Entry& command) const;
  [[nodiscard]] std::optional<Cause> gate(const Entry& report) const;

 private:
  [[nodiscard]] Cause trip_source(std::int64_t source, const Entry& report) const;
  [[nodiscard]] std::optional<Cause> miscount(bus::Module module, bus::Time time) const;

  bus::Platform platform_;
  Tolerances tolerances_;
  Window timeout_;
  const Excerpt* excerpt_;
};

}  // namespace steertwin::spec::log

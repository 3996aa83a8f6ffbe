#pragma once

#include "spec/evidence/module_status.hpp"
#include "spec/log/story/excerpt.hpp"

namespace steertwin::spec::log {

/// The commands of one message so far.
struct Feed {
  std::optional<Entry> last{};
  /// The two frames around the last gap that can have been a timeout.
  std::optional<std::pair<Entry, Entry>> lapse{};
};

/// Finds in a Dataspeed kit's frames why a module is not engaged. Each function looks for one kind
/// of cause around a report.
class KitCauses {
 public:
  KitCauses(bus::Platform platform, const Tolerances& tolerances, const Excerpt& excerpt);

  [[nodiscard]] const bus::Message& command_of(bus::Module module) const;
  [[nodiscard]] const bus::Message& report_of(bus::Module module) const;
  /// The shortest gap in the log that can have been a command timeout.
  [[nodiscard]] bus::Time shortest_timeout() const { return timeout_.earliest; }

  /// A fault bit other than the watchdog's, or an override.
  [[nodiscard]] std::optional<Cause> own_flags(bus::Module module, const Entry& report) const;
  /// Those of any module's report that stop the ULC.
  [[nodiscard]] std::optional<Cause> kit_flags(const Entry& report) const;
  [[nodiscard]] std::optional<Cause> vehicle_bus(const Entry& report) const;
  [[nodiscard]] Cause watchdog(const Entry& report) const;
  /// A silence of the feed, if one has timed out since `since`.
  [[nodiscard]] std::optional<Cause> timeout(const Feed& feed, std::string_view noun,
                                             bus::Time since, const Entry& report) const;
  [[nodiscard]] std::optional<Cause> unsupported(bus::Module module, const Entry& command) const;
  [[nodiscard]] std::optional<Cause> gate(const Entry& report) const;

 private:
  [[nodiscard]] const bus::Message& message(std::string_view name) const;
  [[nodiscard]] Cause trip_source(std::int64_t source, const Entry& report) const;
  [[nodiscard]] std::optional<Cause> miscount(bus::Module module, bus::Time time) const;

  bus::Platform platform_;
  Window timeout_;
  const Excerpt* excerpt_;
};

}  // namespace steertwin::spec::log

#pragma once

#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "bus/frame.hpp"
#include "bus/platform.hpp"
#include "spec/check.hpp"
#include "spec/conditions.hpp"

namespace steertwin::spec::watchdog {

/// Scripts a whole kit's frames, one stream for each message, to play to one part of the judge.
/// In each 20 ms the commands come at 1 to 4 ms, and the reports of steering, the ULC, the brake
/// and the throttle at 6, 7, 12 and 18 ms. Every call returns a longer copy, so scripts can branch.
class Script {
 public:
  /// Physical values by signal name.
  using Values = std::vector<std::pair<std::string_view, double>>;

  /// Starts the message's stream, or changes these signals of it.
  [[nodiscard]] Script set(std::string_view message, const Values& values = {}) const;
  /// From now on the signal changes by `step` before each frame. COUNT wraps.
  [[nodiscard]] Script ramp(std::string_view message, std::string_view signal, double step) const;
  [[nodiscard]] Script stop(std::string_view message) const;
  /// Sends one frame now, of `bytes` bytes if that is not 0.
  [[nodiscard]] Script send(std::string_view message, const Values& values, int bytes = 0) const;
  [[nodiscard]] Script disturb(bus::Module module, Disturbance disturbance, bool active) const;
  [[nodiscard]] Script run(bus::Time length) const;

  /// The ids of the checks that have `status`, separated by spaces; "none" if there are none.
  template <class PartJudge>
  [[nodiscard]] std::string ids(Status status, Settings settings, bool powered = true) const {
    const Tolerances tolerances{.bus_latency = std::chrono::milliseconds{3}};
    PartJudge judge = [&] {
      if constexpr (std::constructible_from<PartJudge, bus::Platform, Settings, Tolerances>) {
        return PartJudge{kPlatform, settings, tolerances};
      } else {
        return PartJudge{kPlatform, tolerances};
      }
    }();
    for (const bus::Module module : bus::kModules) {
      if (powered) {
        judge.power_up(module, {});
      }
    }
    auto event = events_.begin();
    for (const bus::TimedFrame& timed : frames_) {
      for (; event != events_.end() && event->time <= timed.time; ++event) {
        judge.set_disturbance(event->module, event->disturbance, event->active, event->time);
      }
      judge.observe(timed);
    }
    std::vector<Check> checks;
    judge.append_checks(checks);
    return ids_in(checks, status);
  }

 private:
  static constexpr bus::Platform kPlatform = bus::Platform::fca_wk2;

  struct Stream {
    std::map<std::string_view, double> values;
    std::map<std::string_view, double> steps;
    bool running = true;
  };
  struct Event {
    bus::Time time{};
    bus::Module module{};
    Disturbance disturbance{};
    bool active = false;
  };

  static std::string ids_in(const std::vector<Check>& checks, Status status);

  bus::Time now_{};
  std::map<std::string_view, Stream> streams_;
  std::vector<bus::TimedFrame> frames_;
  std::vector<Event> events_;
};

}  // namespace steertwin::spec::watchdog

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "bus/frame.hpp"
#include "bus/module.hpp"
#include "bus/platform.hpp"
#include "spec/body/gear_monitor.hpp"
#include "spec/body/turn_signal_monitor.hpp"
#include "spec/check.hpp"
#include "spec/conditions.hpp"
#include "spec/evidence/bus_activity.hpp"
#include "spec/evidence/disturbances.hpp"
#include "spec/evidence/kit_status.hpp"
#include "spec/monitors/fault_monitor.hpp"
#include "spec/pedals/pedal_judge.hpp"
#include "spec/reports/license_monitor.hpp"
#include "spec/reports/odometer_monitor.hpp"
#include "spec/reports/report_judge.hpp"
#include "spec/steering/steering_judge.hpp"
#include "spec/ulc/ulc_judge.hpp"
#include "spec/watchdog/watchdog_judge.hpp"

namespace steertwin::spec {

/// What `Judge` is for a Dataspeed kit. The contracts are stated there.
class DataspeedJudge {
 public:
  DataspeedJudge(bus::Platform platform, Settings settings, Tolerances tolerances);

  void power_up(bus::Module module, bus::Time time);
  void set_disturbance(Disturbance disturbance, bool active, bus::Time time, bus::Module module);
  void set_ok_button(bool pressed, bus::Time time);
  void set_shifting(bool shifting, bus::Time time) { ulc_.set_shifting(shifting, time); }
  void observe_error(bus::Time time) { activity_.observe_error(time); }
  void observe(const bus::TimedFrame& timed);
  [[nodiscard]] std::vector<Check> finish(bus::Time end) const;

 private:
  /// Who needs a message's frames, besides the judge of periods and formats.
  enum class Topic : std::uint8_t {
    none,
    command,
    status,
    gear_command,
    gear_report,
    turn_signal_command,
    misc_report,
    ulc_command,
    ulc_report,
    wheel_speed,
    odometer,
    license,
    version,
  };
  struct Route {
    Topic topic = Topic::none;
    bool is_report = false;
    bus::Module module = bus::Module::steering;
    int bytes = 0;
    std::size_t report_index = 0;
    std::optional<StatusDecoder> status{};
    std::optional<FaultMonitor::Layout> faults{};
  };

  /// The kit's ids run from here.
  static constexpr std::uint32_t kFirstId = 0x060;
  static constexpr std::size_t kIds = 32;

  [[nodiscard]] Topic topic_of(const bus::Message& message) const;
  void notice(Disturbance disturbance, bool active, bus::Time time, bus::Module module);
  void forget();
  void allow_for_hidden_trip(bus::Time now);

  /// Kept apart, so that a routine frame pays nothing for what it needs.
  [[gnu::noinline]] void observe_closely(const Route& route, const bus::TimedFrame& timed,
                                         bool routine);
  void observe_topic(const Route& route, const bus::TimedFrame& timed);
  void observe_command(const Route& route, const bus::TimedFrame& timed, bool full);
  void observe_status(const Route& route, const bus::TimedFrame& timed);

  [[nodiscard]] PedalJudge& pedal(bus::Module module) {
    return module == bus::Module::brake ? brake_ : throttle_;
  }

  bus::Platform platform_;
  BusActivity activity_;
  /// Until then a bus fault leaves it unknown what the modules have seen.
  bus::Time blind_until_ = kLongAgo;
  std::array<Route, kIds> routes_{};
  KitDisturbances disturbances_{};
  KitStatus kit_;

  ReportJudge reports_;
  LicenseMonitor license_;
  OdometerMonitor odometer_;
  FaultMonitor faults_;
  GearMonitor gear_;
  TurnSignalMonitor turn_signal_;
  SteeringJudge steering_;
  PedalJudge brake_;
  PedalJudge throttle_;
  /// These two see every frame but the routine reports that have no topic, or that of the wheels.
  WatchdogJudge watchdog_;
  UlcJudge ulc_;
};

}  // namespace steertwin::spec

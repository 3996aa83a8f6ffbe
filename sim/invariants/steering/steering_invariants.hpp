#pragma once

#include <vector>

#include "sim/invariants/steering/chime.hpp"
#include "sim/invariants/steering/driver_override.hpp"
#include "sim/invariants/steering/engage_gate.hpp"
#include "sim/invariants/steering/pass_through.hpp"
#include "sim/invariants/steering/sensor_fault.hpp"
#include "sim/invariants/steering/steering_rate.hpp"
#include "sim/invariants/steering/torque_mode.hpp"
#include "sim/rig/rig_config.hpp"
#include "spec/evidence/module_status.hpp"

namespace steertwin::sim {

/// Checks on the true state what the frames cannot show. Like the monitors, it follows the override
/// threshold and no other parameter of the firmware.
class SteeringInvariants {
 public:
  explicit SteeringInvariants(const RigConfig& config);

  void on_frame_received(const bus::TimedFrame& timed);
  /// Takes the frames of a tick, before `on_tick`.
  void on_frame_built(const bus::TimedFrame& timed);
  void on_tick(const SteeringTruth& truth);
  void power_up(Time now);

  /// The report of the tick that is under way, if it built one.
  [[nodiscard]] const std::optional<ReportFlags>& report() const { return report_; }

  void append_checks(std::vector<spec::Check>& checks) const;

 private:
  /// The fields that are read, looked up once.
  struct Layout {
    explicit Layout(bus::Platform platform);

    const bus::Message* command;
    const bus::Message* report;
    const bus::Signal* setpoint;
    const bus::Signal* rate;
    bus::BitField enable, clear, ignore, quiet, torque_mode;
    spec::StatusDecoder status;
    bus::BitField channel_1_fault, channel_2_fault;
    const bus::Message* ulc_command;
    bus::BitField ulc_steer, ulc_pedals, ulc_clear;
    PeerLayout peers;
  };

  void on_command(const bus::TimedFrame& timed);
  void on_ulc_command(const bus::TimedFrame& timed);
  [[nodiscard]] bool skim(const SteeringTruth& truth);
  [[gnu::noinline]] void observe(const SteeringTruth& truth);
  [[nodiscard]] bool idle(const SteeringTruth& truth) const;

  Layout layout_;
  bool has_gate_;
  bool has_torque_mode_;
  CommandHistory commands_;
  std::optional<ReportFlags> report_;
  /// Until then, a tick that is like the last needs only its analog values looked at.
  Time lull_until_ = kLongAgo;
  bool was_spoofing_ = false;
  bool skims_;

  PassThroughInvariant pass_through_;
  OverrideInvariant override_;
  GateInvariant gate_;
  RateInvariant rate_;
  TorqueModeInvariant torque_mode_;
  SensorInvariant sensor_;
  ChimeInvariant chime_;
};

}  // namespace steertwin::sim

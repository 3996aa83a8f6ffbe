#pragma once

#include "sim/car/car.hpp"
#include "sim/invariants/oscc/spoof.hpp"
#include "sim/invariants/oscc/switching.hpp"
#include "sim/invariants/oscc/trips.hpp"

namespace steertwin::sim {

/// Checks on the true state what OSCC's frames cannot show. It sees the sensor, the module's pins
/// and frames, and nothing inside the firmware.
class OsccInvariants {
 public:
  explicit OsccInvariants(const RigConfig& config);

  /// Takes the frames that reach the module.
  void on_frame_received(const bus::TimedFrame& timed);
  /// Takes the frames of the module's tick, before `on_tick`.
  void on_frame_built(const bus::TimedFrame& timed, const Car& car);
  /// Takes each tick of the module's board.
  void on_tick(Time now, const Car& car, const firmware::SteeringModule::Outputs& pins,
               bool running);
  void power_up(bus::Module module, Time now);

  void append_checks(std::vector<spec::Check>& checks) const;

 private:
  bus::Platform platform_;
  spec::oscc::Protocol protocol_;
  /// The tick to come, as far as it is known.
  oscc::Moment moment_;
  oscc::SpoofInvariant spoof_;
  oscc::TripInvariant trips_;
  oscc::SwitchingInvariant switching_;
};

}  // namespace steertwin::sim

#pragma once

#include "sim/car/car.hpp"
#include "sim/invariants/steering/steering_invariants.hpp"
#include "sim/invariants/trip_latch_invariant.hpp"
#include "sim/invariants/ulc_invariants.hpp"
#include "sim/invariants/watchdog_invariant.hpp"

namespace steertwin::sim {

/// Checks on the true state what the frames cannot show. It sees the car, the steering module's
/// pins and frames, and nothing inside any firmware.
class KitInvariants {
 public:
  explicit KitInvariants(const RigConfig& config);

  /// Takes the frames that reach the steering module.
  void on_frame_received(const bus::TimedFrame& timed) {
    steering_.on_frame_received(timed);
    ulc_.on_frame_received(timed);
  }
  /// Takes the frames of any module's tick, before `on_tick`.
  void on_frame_built(const bus::TimedFrame& timed, const Car& car) {
    const bus::Frame& frame = timed.frame;
    if (frame.id < kKitIds && roles_[frame.id] != Role::none && !frame.extended) {
      dispatch(roles_[frame.id], timed, car);
    }
  }
  /// Call when the car's version has changed.
  void follow_car(Time now, const Car& car);
  /// Takes each tick of the steering module's board.
  void on_tick(Time now, const Car& car, const firmware::SteeringModule::Outputs& pins,
               bool running);
  void power_up(bus::Module module, Time now);

  void append_checks(std::vector<spec::Check>& checks) const;

 private:
  /// What the frames that the modules build are to the invariants.
  enum class Role : std::uint8_t {
    none,
    pedal_command,
    steering_report,
    brake_report,
    throttle_report,
    gear_command,
    misc_report,
    fuel_level,
    ulc_report,
  };
  static constexpr std::size_t kKitIds = 0x80;

  [[gnu::noinline]] void dispatch(Role role, const bus::TimedFrame& timed, const Car& car);
  [[nodiscard]] bool network_sound(Time now) const {
    return now - network_delay_ > network_sound_since_;
  }
  void judge_turn_signal(const bus::TimedFrame& misc_report);
  void judge_odometer(const bus::TimedFrame& fuel_report, const Car& car);

  SteeringInvariants steering_;
  UlcInvariants ulc_;
  WatchdogInvariant watchdog_;
  bool licensed_;
  bool has_interpolated_odometer_;
  /// The longest that the car's network takes to bring news.
  Time network_delay_;
  double nm_per_code_;
  SteeringTruth truth_;
  TripLatchInvariant trip_latch_{network_delay_};
  std::array<Role, kKitIds> roles_{};
  bus::BitField tripped_;
  Time network_sound_since_ = kNever;
  Time stalk_since_{};
  double stalk_ = 0;
  const bus::Signal* turn_status_;
  const bus::Signal* odometer_;
  spec::Verdict turn_signal_{spec::Requirement::turn_signal,
                             "TRNSTAT shows the stalk (true state)"};
  spec::Verdict odometer_verdict_{spec::Requirement::report_odometer,
                                  "ODOMETER keeps within a kilometre of the distance (true state)",
                                  "km"};
};

}  // namespace steertwin::sim

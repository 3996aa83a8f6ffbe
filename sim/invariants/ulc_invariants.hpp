#pragma once

#include <vector>

#include "sim/car/car.hpp"
#include "sim/invariants/peer_layout.hpp"
#include "sim/invariants/truth.hpp"
#include "spec/verdict.hpp"

namespace steertwin::sim {

/// What the car really does under the ULC: ULC-SPEED, -STOP, -YAW and -LATERAL, each once things
/// have been steady for long enough, the chime of ULC-TIMEOUT, and when it shifts.
class UlcInvariants {
 public:
  explicit UlcInvariants(const RigConfig& config);

  void on_frame_received(const bus::TimedFrame& timed);
  void on_report(const bus::TimedFrame& timed, const Car& car, bool network_sound);
  /// Takes the ULC's own, which the wire cannot tell from a host's.
  void on_gear_command(const bus::TimedFrame& timed, const Car& car, bool network_sound);
  void on_tick(const SteeringTruth& truth) {
    if (!truth.spoofing || truth.wheel_pushed || truth.sensor_faulted) {
      steering_undisturbed_ = false;
    }
    if (chime_owed_) {
      judge_chime(truth);
    }
  }
  void power_up(Time now);

  void append_checks(std::vector<spec::Check>& checks) const;

 private:
  struct Layout {
    explicit Layout(bus::Platform platform);

    const bus::Message* command;
    const bus::Message* limits;
    const bus::Message* report;
    const bus::Signal* speed;
    const bus::Signal* turn;
    const bus::Signal* lateral_limit;
    const bus::Signal* reference;
    const bus::Signal* max_angle;
    bus::BitField curvature_mode, asks_steer, asks_pedals, may_shift, may_leave_park;
    bus::BitField wanted_gear;
    bus::BitField timed_out, pedals, steer, overridden;
    const bus::Message* steering_command;
    bus::BitField steering_enable;
    PeerLayout peers;
  };

  /// A value that counts as steady while it stays within a band of where it was.
  struct Steady {
    double value = 0;
    Time since{};

    void update(Time now, double latest, double band, bool valid);
  };

  void judge_speed(Time now, const Car& car, bool in_control, double reference_mps);
  void judge_progress(Time now, const Car& car, bool in_control, double reference_mps);
  void judge_stop(Time now, const Car& car, bool in_control, double reference_mps);
  void judge_turn(Time now, const Car& car, double max_angle_deg);
  void judge_chime(const SteeringTruth& truth);
  [[nodiscard]] double lateral_limit_mps2(Time now) const;

  Layout layout_;
  double full_lock_deg_;
  std::uint64_t command_ = 0;
  std::uint64_t limits_ = 0;
  Time limits_time_ = kLongAgo;
  /// Of a host's own command with EN = 1.
  Time last_preemption_ = kLongAgo;
  std::array<bool, 2> pedal_engaged_{};
  std::array<Time, 2> pedal_report_time_{kLongAgo, kLongAgo};
  std::uint64_t last_report_ = 0;
  bool steering_undisturbed_ = false;
  bool chime_owed_ = false;

  Steady target_mps_;
  Steady reference_mps_;
  Steady stalled_reference_mps_;
  Steady grade_;
  Steady cornering_mps2_;
  Steady speed_mps_;
  Steady turn_;
  Steady lateral_limit_;
  /// Which side of the target the car was on when that was set.
  double approach_ = 0;
  Time catching_up_{};
  Watch told_to_stand_;

  spec::Verdict timeout_{spec::Requirement::ulc_timeout,
                         "A ULC that times out sounds the chime (true state)"};
  spec::Verdict speed_{spec::Requirement::ulc_speed,
                       "The car settles within 0.1 m/s, and overshoots under 0.3 (true state)",
                       "m/s"};
  spec::Verdict progress_{spec::Requirement::ulc_speed,
                          "SPEED_REF keeps moving while the car keeps up (true state)"};
  spec::Verdict shift_{spec::Requirement::ulc_shift,
                       "The ULC shifts only at rest, and with permission (true state)"};
  spec::Verdict stop_{spec::Requirement::ulc_stop,
                      "Stopped by the ULC, the car stays still (true state)"};
  spec::Verdict yaw_{spec::Requirement::ulc_yaw,
                     "The steady yaw rate is within 5% or 0.003 rad/s (true state)", "rad/s"};
  spec::Verdict lateral_{spec::Requirement::ulc_lateral,
                         "At the cap, lateral acceleration is 80 to 105% of the limit (true state)",
                         "m/s^2"};
};

}  // namespace steertwin::sim

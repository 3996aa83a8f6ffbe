#include <doctest/doctest.h>
#include <fmt/format.h>

#include <cmath>

#include "sim/rig/rig.hpp"
#include "sim/servo/analysis.hpp"
#include "tests/sim/support.hpp"

namespace steertwin::sim {
namespace {

using namespace std::chrono_literals;

/// Steers a whole rig through its bus, and watches the true wheel.
class Drive {
 public:
  Drive(bus::Platform platform, double speed_mps, std::uint64_t seed)
      : command_{&bus::message_of(platform, "SteeringCommand")},
        rig_{default_config(platform), {.speed_mps = speed_mps, .gear = Gear::neutral}, seed} {}

  /// Sends at 50 Hz, and calls `each(time since the first frame was queued, angle)` every 1 ms.
  template <typename Each>
  void steer(double angle_deg, double svel_degps, Time span, Each each) {
    bus::Frame frame{.id = command_->id, .dlc = 8};
    command_->signal("EN").encode(frame.payload, 1);
    command_->signal("SCMD").encode(frame.payload, angle_deg);
    command_->signal("SVEL").encode(frame.payload, svel_degps);
    for (Time elapsed{}; elapsed < span; elapsed += 1ms) {
      if (elapsed % 20ms == 0ms) {
        rig_.apply(action::SendFrame{frame}, now_);
      }
      now_ += 1ms;
      while (rig_.next_event() <= now_) {
        rig_.advance_to(rig_.next_event());
      }
      peak_torque_nm_ = std::max(peak_torque_nm_, std::abs(rig_.car().column_torque_nm()));
      each(elapsed + 1ms, wheel_deg());
    }
  }
  void steer(double angle_deg, double svel_degps, Time span) {
    steer(angle_deg, svel_degps, span, [](Time /*elapsed*/, double /*angle_deg*/) {});
  }

  [[nodiscard]] double wheel_deg() const {
    return rig_.state().column.wheel.angle_rad * models::kDegPerRad;
  }
  [[nodiscard]] double peak_torque_nm() const { return peak_torque_nm_; }
  [[nodiscard]] const Rig& rig() const { return rig_; }

  void check_undisturbed() const {
    CHECK(rig_.events().entries().size() == 1);  // the engagement
    CHECK(failures_in(rig_.checks()).empty());
  }

 private:
  const bus::Message* command_;
  Rig rig_;
  Time now_{};
  double peak_torque_nm_ = 0;
};

struct StepFigures {
  double first_movement_ms = 0;
  double overshoot_deg = 0;
  /// Past travel / SVEL.
  double settling_ms = 0;
  int steps = 0;
};

void step(Drive& drive, double from_deg, double to_deg, double svel_degps, StepFigures& worst) {
  const double start_deg = drive.wheel_deg();
  const double way = std::copysign(1.0, to_deg - from_deg);
  const Time travel =
      bus::from_seconds(std::abs(to_deg - from_deg) / (svel_degps == 0 ? 500 : svel_degps));
  // The odd length moves each step to another phase of the angle's sampler.
  drive.steer(to_deg, svel_degps, travel + 1503ms,
              [&, moved = false](Time elapsed, double deg) mutable {
                moved = moved || (deg - start_deg) * way >= 0.5;
                if (!moved) {
                  worst.first_movement_ms =
                      std::max(worst.first_movement_ms, bus::to_milliseconds(elapsed + 1ms));
                }
                worst.overshoot_deg = std::max(worst.overshoot_deg, (deg - to_deg) * way);
                if (std::abs(deg - to_deg) >= 0.5) {
                  worst.settling_ms =
                      std::max(worst.settling_ms, bus::to_milliseconds(elapsed + 1ms - travel));
                }
              });
  ++worst.steps;
}

void check_step_bounds(const StepFigures& worst) {
  MESSAGE(
      fmt::format("worst of {} steps: moved in {:.0f} ms, overshoot {:.2f} deg, settled in "
                  "travel + {:.0f} ms",
                  worst.steps, worst.first_movement_ms, worst.overshoot_deg, worst.settling_ms));
  CHECK(worst.first_movement_ms <= 80);
  CHECK(worst.overshoot_deg < 0.5);
  CHECK(worst.settling_ms <= 350);
}

double full_lock_deg(bus::Platform platform) {
  return default_config(platform).firmware.steering.max_angle_deg;
}

/// The largest angle within 4 m/s^2, to a degree.
double widest_angle_deg(bus::Platform platform, double speed_mps) {
  const models::Plant plant{default_config(platform).plant, 0.002};
  double low_deg = 0;
  double high_deg = full_lock_deg(platform) + 1;
  while (high_deg - low_deg > 1) {
    const double middle_deg = std::floor((low_deg + high_deg) / 2);
    const bool within = plant.initial_state(speed_mps, middle_deg).chassis.lateral_accel_mps2 <= 4;
    (within ? low_deg : high_deg) = middle_deg;
  }
  return low_deg;
}

TEST_CASE("servo: steps from 3 to 30 m/s, within 4 m/s^2") {
  StepFigures worst;
  for (const bus::Platform platform : bus::kDataspeedPlatforms) {
    for (const double speed_mps : {3.0, 4.0, 5.0, 6.5, 8.0, 10.0, 13.0, 17.0, 22.0, 26.0, 30.0}) {
      const double widest_deg = widest_angle_deg(platform, speed_mps);
      Drive drive{platform, speed_mps, static_cast<std::uint64_t>(worst.steps)};
      drive.steer(0, 0, 200ms);
      double from_deg = 0;
      for (const double wanted_deg :
           {5.0, 0.0, -7.0, 10.0, -20.0, 45.0, 0.0, -90.0, 180.0, 0.0, widest_deg, widest_deg - 5,
            widest_deg, -widest_deg, -widest_deg / 2, widest_deg, 0.0}) {
        const double to_deg = std::clamp(wanted_deg, -widest_deg, widest_deg);
        step(drive, from_deg, to_deg, 0, worst);
        from_deg = to_deg;
      }
      CAPTURE(speed_mps);
      drive.check_undisturbed();
    }
  }
  check_step_bounds(worst);
}

TEST_CASE("servo: standing, lock to lock at 300 deg/s") {
  StepFigures worst;
  for (const bus::Platform platform : bus::kDataspeedPlatforms) {
    const double lock_deg = full_lock_deg(platform);
    Drive drive{platform, 0, 1};
    step(drive, 0, lock_deg, 300, worst);
    for (int trip = 0; trip < 5; ++trip) {
      step(drive, lock_deg, -lock_deg, 300, worst);
      step(drive, -lock_deg, lock_deg, 300, worst);
    }
    drive.check_undisturbed();
  }
  check_step_bounds(worst);
}

TEST_CASE("servo: hands off, no reversal at the highest SVEL overrides, nor does full lock") {
  std::vector<std::string> spins;
  double peak_nm = 0;
  for (const bus::Platform platform : bus::kDataspeedPlatforms) {
    for (const double speed_mps : {-5.0, 0.0, 1.0, 3.0, 10.0, 20.0, 30.0}) {
      for (const Time half_period : {20ms, 40ms, 60ms, 80ms, 120ms, 200ms, 400ms, 800ms, 2500ms}) {
        Drive drive{platform, speed_mps, 1};
        for (int half = 0; half < std::max<std::int64_t>(4, 2s / half_period); ++half) {
          drive.steer(half % 2 == 0 ? 600 : -600, 1000, half_period);
        }
        CAPTURE(speed_mps);
        CAPTURE(half_period.count());
        if (drive.rig().state().longitudinal.has_spun) {
          spins.push_back(fmt::format("{} at {} m/s for {} ms", bus::name_of(platform), speed_mps,
                                      half_period / 1ms));
          continue;
        }
        drive.check_undisturbed();
        peak_nm = std::max(peak_nm, drive.peak_torque_nm());
      }
    }
  }
  // As a spin ends, the tyres jerk the wheel hard enough to override.
  CHECK(fmt::to_string(fmt::join(spins, ", ")) == "ford_u6 at -5 m/s for 2500 ms");
  MESSAGE(fmt::format("peak column torque: {:.2f} Nm", peak_nm));
}

TEST_CASE("servo: it keeps its margins at 30 m/s, where it has the least phase to spare") {
  const servo::Analysis analysis = servo::analyse(scenario_of(R"("duration": 1)"), {{30.0}});
  for (const servo::Experiment& experiment : analysis.speeds.at(0).experiments) {
    CAPTURE(experiment.title);
    CHECK(experiment.passed());
  }
}

TEST_CASE("servo: under IGNORE, no torque that saturates the sensor leaves it swinging") {
  for (const double torque_nm : {5.0, 8.0, 12.0, 30.0}) {
    const RunResult result = run(scenario_of(fmt::format(R"("duration": 6,
      "initial": {{"speed_mps": 10}},
      "timeline": [
        {{"at": 0, "send": "SteeringCommand", "every": "20ms", "signals": {{"EN": 1, "IGNORE": 1}}}},
        {{"at": 0.5, "set": {{"driver.torque_nm": {}}}}},
        {{"at": 1, "set": {{"driver.torque_nm": 0}}}}],
      "expect": [{{"from": 5, "always": "abs(steering.angle_deg) < 0.5 && module.spoofing"}}])",
                                                         torque_nm)));
    CAPTURE(torque_nm);
    CHECK(result.checks.at(0).status == spec::Status::passed);
  }
}

}  // namespace
}  // namespace steertwin::sim

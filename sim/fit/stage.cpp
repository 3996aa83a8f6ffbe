#include "sim/fit/stage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "sim/drive/columns.hpp"
#include "sim/fit/figures.hpp"

namespace steertwin::sim::fit {
namespace {

using predict::Column;
using predict::Drive;
using predict::Samples;
using predict::Steering;
using predict::Stretch;
using enum Unknown::Kind;

/// A stretch starts from a guess, which is forgotten by then.
constexpr double kSettlingS = 1;
constexpr double kLeastDataS = 2;
constexpr std::size_t kLeastSamples = 30;

bool varies(const std::vector<double>& values) {
  return std::ranges::adjacent_find(values, std::not_equal_to{}) != values.end();
}

bool has_gyro(const Drive& drive) {
  return varies(drive.columns[Column::yaw_rate].values);
}

/// With the measured twist taken off the angle, the vehicle's fit needs no model of the column,
/// and holds whoever steered.
std::vector<Stretch> pinion_stretches(const Drive& drive, const RigConfig& config) {
  Drive bare{.name = drive.name, .times_s = drive.times_s, .columns = {}, .notes = {}};
  bare.columns[Column::speed] = drive.columns[Column::speed];
  Samples& angles = bare.columns[Column::angle] = drive.columns[Column::angle];
  for (std::size_t index = 0; index < angles.size() && drive.has(Column::torque); ++index) {
    angles.values[index] -= drive.columns[Column::torque].interpolated(angles.times_s[index]) /
                            config.plant.column.bar_stiffness_nm_per_rad * models::kDegPerRad;
  }
  return predict::stretches_of(bare, config.platform);
}

std::vector<Stretch> stretches_steered(Steering steering, const Drive& drive,
                                       const RigConfig& config) {
  std::vector<Stretch> stretches = predict::stretches_of(drive, config.platform);
  std::erase_if(stretches, [steering](const Stretch& each) { return each.steering != steering; });
  return stretches;
}

/// A crawl is left out where it is not scored, but a standstill shows a sensor's offset best.
Samples without_crawling(const Samples& samples, const Drive& drive, double least_mps) {
  constexpr double kStandingMps = 0.05;
  Samples kept;
  for (std::size_t index = 0; index < samples.size(); ++index) {
    const double time_s = samples.times_s[index];
    const double speed_mps = std::abs(drive.columns[Column::speed].interpolated(time_s));
    if (speed_mps > least_mps || speed_mps < kStandingMps) {
      kept.add(time_s, samples.values[index]);
    }
  }
  return kept;
}

/// Takes the stage's samples, or says why there are none. `where` is what its stretches have.
void gather(const Drive& drive, Column input, std::string_view where, Stage& stage) {
  for (const Column column : {input, stage.signal}) {
    if (!drive.has(column)) {
      stage.lack = fmt::format("the drive has no {}", drive::info_of(column).name);
      return;
    }
  }
  stage.measured =
      without_crawling(predict::comparable(drive, stage.stretches, stage.signal, kSettlingS), drive,
                       predict::least_speed_mps(drive, stage.signal).value_or(-1));
  const std::vector<double>& values = stage.measured.values;
  const double data_s =
      static_cast<double>(values.size()) * drive::usual_interval_s(stage.measured.times_s);
  if (values.size() < kLeastSamples || data_s < kLeastDataS) {
    stage.lack = fmt::format("too little of the drive is {}", where);
  } else if (!varies(values)) {
    stage.lack = fmt::format("{} never changes", drive::info_of(stage.signal).name);
  }
}

Unknown accelerometer_offset() {
  return {.name = "sensor.lateral_accel_offset_mps2", .kind = amount, .spread = 0.5};
}

/// Runs through the firmware are the slow ones, and the calm parts say little.
Drive with_liveliest_commands(Drive drive) {
  constexpr double kWindowS = 30;
  constexpr std::size_t kWindows = 3;
  const Samples all = std::exchange(drive.columns[Column::command], {});
  const auto window_of = [&all](std::size_t index) {
    return std::floor((all.times_s[index] - all.times_s.front()) / kWindowS);
  };
  std::map<double, double> travels_deg;
  for (std::size_t index = 1; index < all.size(); ++index) {
    const bool steers =
        !drive.has(Column::enabled) || drive.columns[Column::enabled].held(all.times_s[index]) > 0;
    travels_deg[window_of(index)] +=
        steers ? std::abs(all.values[index] - all.values[index - 1]) : 0;
  }
  while (travels_deg.size() > kWindows) {
    travels_deg.erase(
        std::ranges::min_element(travels_deg, {}, [](const auto& each) { return each.second; }));
  }
  for (std::size_t index = 0; index < all.size(); ++index) {
    if (travels_deg.contains(window_of(index))) {
      drive.columns[Column::command].add(all.times_s[index], all.values[index]);
    }
  }
  return drive;
}

/// The delay by which the command best matches the angle.
double best_delay_ms(const Samples& commands, const Samples& angles) {
  constexpr int kLongestMs = 1500;
  constexpr int kStepMs = 20;
  const std::size_t stride = angles.size() / 5000 + 1;
  std::pair best{HUGE_VAL, 0};
  for (int delay_ms = 0; delay_ms <= kLongestMs; delay_ms += kStepMs) {
    double squares = 0;
    for (std::size_t index = 0; index < angles.size(); index += stride) {
      const double error_deg =
          commands.interpolated(angles.times_s[index] - delay_ms / 1000.0) - angles.values[index];
      squares += error_deg * error_deg;
    }
    best = std::min(best, {squares, delay_ms});
  }
  return best.second;
}

Samples rates_of(const Samples& samples) {
  constexpr double kOverS = 0.1;
  Samples rates;
  for (std::size_t index = 0; index < samples.size(); ++index) {
    const double time_s = samples.times_s[index];
    rates.add(time_s, (samples.interpolated(time_s + kOverS) - samples.values[index]) / kOverS);
  }
  return rates;
}

}  // namespace

Stage vehicle_stage(const Drive& drive, const Scenario& twin) {
  const bool by_accel = !has_gyro(drive) && drive.has(Column::lateral_accel);
  const Unknown gyro_offset{.name = "sensor.yaw_rate_offset_radps", .kind = amount, .spread = 0.01};
  // Far enough out, soft tyres and a light body can mimic what the model lacks. No car is there.
  const models::VehicleParameters& car = twin.config.plant.vehicle;
  const double least_n_per_rad = 2 * car.mass_kg * models::kGravityMps2;
  const double usual_kgm2 = car.mass_kg * car.front_arm_m() * car.rear_arm_m();
  Stage stage{
      .signal = by_accel ? Column::lateral_accel : Column::yaw_rate,
      .unknowns =
          {{.name = "vehicle.steering_ratio", .spread = 0.15},
           {.name = "vehicle.steering_offset_deg", .kind = amount, .spread = 4},
           {.name = "tyres.front_stiffness_n_per_rad", .spread = 0.4, .least = least_n_per_rad},
           by_accel ? accelerometer_offset() : gyro_offset,
           {.name = "vehicle.yaw_inertia_kgm2",
            .spread = 0.4,
            .least = 0.4 * usual_kgm2,
            .most = 2.5 * usual_kgm2},
           {.name = "replay.motion_delay_ms", .kind = amount, .spread = 50},
           {.name = "tyres.rear_stiffness_n_per_rad", .spread = 0.4, .least = least_n_per_rad},
           {.name = "tyres.relaxation_length_m", .spread = 0.6, .least = 0.05}},
      .figures = {{"understeer gradient", "deg/g", understeer_deg_per_g}},
      .least_noise = by_accel ? 0.02 : 0.001,
      .discounts_slow_errors = true,
      .stretches = pinion_stretches(drive, twin.config)};
  gather(drive, Column::angle, "recorded without a gap", stage);

  const double speed_mps =
      std::max(std::round(drive::quantile(drive.columns[Column::speed].values, 0.75)), 3.0);
  stage.figures.push_back(
      {fmt::format("yaw lag at {} m/s", speed_mps), "ms",
       [speed_mps](const Scenario& fitted) { return yaw_lag_ms(fitted, speed_mps); }});
  return stage;
}

// A real accelerometer also feels the body's roll and the road's camber, so where there is a gyro
// it has no say in the vehicle.
Stage accelerometer_stage(const Drive& drive, const Scenario& twin) {
  if (!has_gyro(drive) || !drive.has(Column::lateral_accel)) {
    return {};
  }
  Stage stage{.signal = Column::lateral_accel,
              .unknowns = {accelerometer_offset()},
              .least_noise = 0.02,
              .stretches = pinion_stretches(drive, twin.config)};
  gather(drive, Column::angle, "recorded without a gap", stage);
  return stage;
}

Stage effort_stage(const Drive& drive, const Scenario& twin) {
  Stage stage{
      .signal = Column::torque,
      .unknowns = {{.name = "epas.highway_gain", .spread = 0.5, .least = 0.5, .most = 20},
                   {.name = "steering.pinion_friction_nm", .spread = 0.5, .least = 0.1, .most = 10},
                   {.name = "epas.parked_gain", .spread = 0.5, .least = 0.5, .most = 30}},
      .least_noise = 0.05,
      .stretches = stretches_steered(Steering::by_hand, drive, twin.config)};
  gather(drive, Column::angle, "steered by hand", stage);
  return stage;
}

Stage module_stage(const Drive& drive, const Scenario& twin) {
  if (bus::is_oscc(twin.config.platform)) {
    return {};
  }
  Unknown delay{.name = "servo.command_delay_ms", .kind = amount, .spread = 100};
  Unknown lag{.name = "servo.command_lag_ms", .kind = amount, .spread = 100};
  Unknown rate{.name = "firmware.default_rate_degps", .kind = limit, .spread = 0.4, .least = 20};
  Unknown accel{.name = "servo.max_accel_degps2", .kind = limit, .spread = 0.6};
  Stage stage{.signal = Column::angle,
              .least_noise = 0.1,
              .stretches = stretches_steered(Steering::by_wire, with_liveliest_commands(drive),
                                             twin.config)};
  gather(drive, Column::command, "steered by wire", stage);
  if (stage.lack.empty()) {
    constexpr double kServosOwnMs = 60;
    const double added_ms =
        best_delay_ms(drive.columns[Column::command], stage.measured) - kServosOwnMs;
    delay.start = lag.start = added_ms / 2;
    // From above the most that the wheel did, no slope would lead down to a limit.
    const Samples rates_degps = rates_of(stage.measured);
    rate.start = drive::nearly_largest(rates_degps.values);
    accel.start = drive::nearly_largest(rates_of(rates_degps).values);
    // The servo trails a quick ramp by more than a slow one.
    const double ramp_degps = std::clamp(10 * std::round(*rate.start * 0.07), 10.0, 100.0);
    stage.figures = {
        {fmt::format("the wheel trails a ramp of {} deg/s by", ramp_degps), "ms",
         [ramp_degps](const Scenario& fitted) { return trailing_ms(fitted, ramp_degps); }}};
  }
  stage.unknowns = {delay, lag, rate, accel};
  return stage;
}

}  // namespace steertwin::sim::fit

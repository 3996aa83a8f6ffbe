#include "sim/fit/figures.hpp"

#include <cmath>
#include <utility>

#include "sim/predict/prediction.hpp"

namespace steertwin::sim::fit {
namespace {

using predict::Column;
using predict::kPointS;
using predict::Stretch;

Stretch cruise(predict::Steering steering, double speed_mps, double duration_s) {
  const auto points = static_cast<std::size_t>(duration_s / kPointS) + 2;
  return {.steering = steering, .end_s = duration_s, .speed_mps = std::vector(points, speed_mps)};
}

}  // namespace

double understeer_deg_per_g(const Scenario& twin) {
  const models::Plant::Parameters& car = twin.config.plant;
  return models::understeer_rad_per_mps2(car.vehicle, car.tyres) * models::kDegPerRad *
         models::kGravityMps2;
}

double yaw_lag_ms(const Scenario& twin, double speed_mps) {
  constexpr double kSettledS = 3;
  constexpr double kFineS = 1e-4;
  const double straight_deg = twin.config.plant.vehicle.steering_offset_deg;
  Stretch step = cruise(predict::Steering::at_pinion, speed_mps, kSettledS);
  step.angle_deg.assign(step.speed_mps.size(), straight_deg + 1);
  step.angle_deg.front() = straight_deg;
  Scenario car = twin;
  const double recorded_ms = std::exchange(car.config.recorded_motion_delay_ms, 0);
  const predict::Prediction prediction{car, {step}};

  const double mark_radps = std::lerp(prediction.at(Column::yaw_rate, 0),
                                      prediction.at(Column::yaw_rate, kSettledS), 1 - std::exp(-1));
  double time_s = 0;
  while (prediction.at(Column::yaw_rate, time_s) < mark_radps) {
    time_s += kFineS;
  }
  return recorded_ms + 1000 * (time_s - kPointS / 2);  // the step takes one point
}

double trailing_ms(const Scenario& twin, double rate_degps) {
  constexpr double kPeriodS = 0.02;
  constexpr int kSettlingCommands = 200;
  constexpr int kSteadyCommands = 50;
  Stretch ramp =
      cruise(predict::Steering::by_wire, 5, (kSettlingCommands + kSteadyCommands) * kPeriodS);
  for (int count = 0; count < kSettlingCommands + kSteadyCommands; ++count) {
    ramp.commands.push_back({.after_s = count * kPeriodS,
                             .angle_deg = (count - kSettlingCommands) * kPeriodS * rate_degps});
  }
  ramp.angle_deg = {ramp.commands.front().angle_deg};
  const predict::Prediction prediction{twin, {ramp}};

  // A command holds for its period, so on average it is that of the period's middle.
  double behind_deg = 0;
  for (const predict::Command& command : std::span{ramp.commands}.last(kSteadyCommands)) {
    behind_deg += command.angle_deg - prediction.at(Column::angle, command.after_s + kPeriodS / 2);
  }
  return 1000 * behind_deg / kSteadyCommands / rate_degps;
}

}  // namespace steertwin::sim::fit

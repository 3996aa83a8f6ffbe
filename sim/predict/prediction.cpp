#include "sim/predict/prediction.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/run/player.hpp"
#include "sim/run/steering_host.hpp"

namespace steertwin::sim::predict {
namespace {

using models::kDegPerRad;
using models::kRadPerDeg;

constexpr double kStepS = bus::to_seconds(kPlantStep);
static_assert(kStepS * kStepsPerPoint == kPointS);

/// No wheel is there, and a tyre model has no meaning past a right angle.
double within_stops(double angle_deg, const RigConfig& config) {
  constexpr double kLeewayDeg = 200;
  const double most_deg = config.plant.column.end_stop_deg + kLeewayDeg;
  return std::clamp(angle_deg, -most_deg, most_deg);
}

}  // namespace

Prediction::Prediction(const Scenario& twin, const std::vector<Stretch>& stretches)
    : motion_delay_s_{twin.config.recorded_motion_delay_ms / 1000} {
  for (const Stretch& stretch : stretches) {
    Trace trace{.start_s = stretch.start_s, .end_s = stretch.end_s};
    trace.values[Column::speed] = stretch.speed_mps;
    if (stretch.steering == Steering::by_wire) {
      command(twin, stretch, trace);
    } else {
      impose(twin.config, stretch, trace);
    }
    traces_.push_back(std::move(trace));
  }
}

double Prediction::at(Column column, double time_s) const {
  const auto trace = std::ranges::lower_bound(traces_, time_s, {}, &Trace::end_s);
  if (trace == traces_.end() || time_s < trace->start_s) {
    return NAN;
  }
  const std::vector<double>& values = trace->values[column];
  const double sensed_s =
      std::clamp(time_s - (is_motion(column) ? motion_delay_s_ : 0), trace->start_s, trace->end_s);
  const double place = (sensed_s - trace->start_s) / kPointS;
  const auto point = static_cast<std::size_t>(place);
  if (point + 1 >= values.size()) {
    return NAN;
  }
  return values[point] + (values[point + 1] - values[point]) * (place - static_cast<double>(point));
}

void Prediction::Trace::add_motion(const RigConfig& config, const models::Plant::State& state) {
  values[Column::yaw_rate].push_back(state.chassis.yaw_rate_radps +
                                     config.instruments.yaw_rate_offset_radps);
  values[Column::lateral_accel].push_back(state.chassis.lateral_accel_mps2 +
                                          config.instruments.lateral_accel_offset_mps2);
}

void Prediction::impose(const RigConfig& config, const Stretch& stretch, Trace& trace) {
  const bool by_hand = stretch.steering == Steering::by_hand;
  const auto angle_rad = [&](std::size_t point) {
    return within_stops(stretch.angle_deg[point], config) * kRadPerDeg;
  };
  // The recording shows where this car's stops are not.
  models::Plant::Parameters parameters = config.plant;
  parameters.column.end_stop_deg = HUGE_VAL;
  const models::Plant plant{parameters, kStepS};
  models::Plant::State state =
      plant.initial_state(stretch.speed_mps.front(), angle_rad(0) * kDegPerRad);
  trace.values[Column::angle] = stretch.angle_deg;

  for (std::size_t point = 0; point < stretch.speed_mps.size(); ++point) {
    if (point > 0) {
      const double rate_radps = (angle_rad(point) - angle_rad(point - 1)) / kPointS;
      const double speed_mps = (stretch.speed_mps[point - 1] + stretch.speed_mps[point]) / 2;
      for (int step = 0; step < kStepsPerPoint; ++step) {
        const double from_rad = angle_rad(point - 1) + rate_radps * step * kStepS;
        state.longitudinal.speed_mps = speed_mps;
        if (by_hand) {
          state.column.wheel = {from_rad, rate_radps};
          plant.step(state, {});
        } else {
          state.column.pinion = {from_rad + rate_radps * kStepS / 2, rate_radps};
          plant.step_tyres(state);
        }
      }
    }
    if (models::Plant::diverged(state)) {
      note_problem(stretch.start_s + static_cast<double>(point) * kPointS, "the model diverged");
      return;
    }
    trace.add_motion(config, state);
    if (by_hand) {
      state.column.wheel.angle_rad = angle_rad(point);
      trace.values[Column::torque].push_back(plant.column_torque_nm(state));
    }
  }
}

void Prediction::command(const Scenario& twin, const Stretch& stretch, Trace& trace) {
  const double stop_deg = twin.config.plant.column.end_stop_deg;
  Player player{cruising(twin, stretch.speed_mps.front(),
                         std::clamp(stretch.angle_deg.front(), -stop_deg, stop_deg))};
  const Rig& rig = player.rig();
  const AngleCommands commands{twin.config.platform};
  auto next = stretch.commands.begin();
  Time now{};
  for (std::size_t point = 0; point < stretch.speed_mps.size() && !player.halted(); ++point) {
    for (; next != stretch.commands.end() && bus::from_seconds(next->after_s) <= now; ++next) {
      player.schedule({bus::from_seconds(next->after_s),
                       action::SendFrame{commands.frame(next->angle_deg, next->max_rate_degps)}});
    }
    player.impose_speed(stretch.speed_mps[point]);
    while (!player.is_past(now)) {
      player.advance(now, 0);
    }
    trace.add_motion(twin.config, rig.state());
    trace.values[Column::angle].push_back(rig.state().column.wheel.angle_rad * kDegPerRad);
    trace.values[Column::torque].push_back(rig.car().column_torque_nm());
    now += kStepsPerPoint * kPlantStep;
  }

  if (const auto interruption = first_interruption(rig.events())) {
    note_problem(stretch.start_s + bus::to_seconds(interruption->time), interruption->text);
  }
  if (const std::optional<spec::Check> halt = player.halt()) {
    note_problem(stretch.start_s + bus::to_seconds(rig.now()), halt->message);
  }
}

void Prediction::note_problem(double time_s, std::string_view what) {
  if (problem_.empty()) {
    problem_ = fmt::format("at {:.3f} s, {}", time_s, what);
  }
}

}  // namespace steertwin::sim::predict

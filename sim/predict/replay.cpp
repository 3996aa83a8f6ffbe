#include "sim/predict/replay.hpp"

#include <algorithm>

#include "sim/input/input_error.hpp"

namespace steertwin::sim::predict {
namespace {

bool is_predicted(Column column, Steering steering) {
  if (column == Column::angle) {
    return steering == Steering::by_wire;
  }
  return column != Column::torque || steering != Steering::at_pinion;
}

}  // namespace

Samples comparable(const Drive& drive, const std::vector<Stretch>& stretches, Column column,
                   double settling_s) {
  const Samples& measured = drive.columns[column];
  Samples samples;
  for (std::size_t index = 0; index < measured.size(); ++index) {
    const double time_s = measured.times_s[index];
    const Stretch* const stretch = stretch_at(stretches, time_s);
    if (stretch != nullptr && is_predicted(column, stretch->steering) &&
        time_s >= stretch->start_s + settling_s) {
      samples.add(time_s, measured.values[index]);
    }
  }
  return samples;
}

std::optional<double> least_speed_mps(const Drive& drive, Column column) {
  constexpr double kLeastMps = 3;
  const bool often_faster = drive::quantile(drive.columns[Column::speed].values, 0.75) > kLeastMps;
  return is_motion(column) && often_faster ? std::optional{kLeastMps} : std::nullopt;
}

Replay::Replay(const Scenario& twin, const Drive& drive)
    : drive_{&drive},
      platform_{twin.config.platform},
      vehicle_{twin.config.plant.vehicle},
      stretches_{stretches_of(drive, platform_)},
      prediction_{twin, stretches_} {
  if (duration_s(stretches_) == 0) {
    const bool lacks_servo = bus::is_oscc(platform_) && !drive.has(Column::angle);
    throw InputError{drive.name +
                     (lacks_servo ? ": it needs steering_angle_deg, as OSCC takes no angle commands"
                                  : ": no part of it has both a speed and an angle or a command")};
  }
}

double Replay::naive(Column column, double time_s) const {
  const Stretch* const stretch = stretch_at(stretches_, time_s);
  if (stretch == nullptr) {
    return NAN;
  }
  const Column input = stretch->steering == Steering::by_wire ? Column::command : Column::angle;
  const double angle_deg = drive_->columns[input].interpolated(time_s);
  const double speed_mps = drive_->columns[Column::speed].interpolated(time_s);
  const double yaw_rate_radps = speed_mps / vehicle_.wheelbase_m *
                                std::tan(angle_deg * models::kRadPerDeg / vehicle_.steering_ratio);
  switch (column) {
    case Column::angle:
      return angle_deg;
    case Column::yaw_rate:
      return yaw_rate_radps;
    case Column::lateral_accel:
      return speed_mps * yaw_rate_radps;
    default:
      return 0;
  }
}

std::optional<Score> Replay::score(Column column, double from_s, double to_s) const {
  const Samples measured = comparable(*drive_, stretches_, column);
  const double least_mps = least_speed_mps(*drive_, column).value_or(-1);
  Score sums;
  for (std::size_t index = 0; index < measured.size(); ++index) {
    const double time_s = measured.times_s[index];
    const double error = prediction_.at(column, time_s) - measured.values[index];
    if (time_s < from_s || time_s >= to_s || std::isnan(error) ||
        std::abs(drive_->columns[Column::speed].interpolated(time_s)) <= least_mps) {
      continue;
    }
    const double naive_error = naive(column, time_s) - measured.values[index];
    ++sums.samples;
    sums.rmse += error * error;
    sums.mean_error += error;
    sums.naive_rmse += naive_error * naive_error;
  }
  if (sums.samples == 0) {
    return std::nullopt;
  }
  const auto count = static_cast<double>(sums.samples);
  return Score{.samples = sums.samples,
               .rmse = std::sqrt(sums.rmse / count),
               .mean_error = sums.mean_error / count,
               .naive_rmse = std::sqrt(sums.naive_rmse / count)};
}

}  // namespace steertwin::sim::predict

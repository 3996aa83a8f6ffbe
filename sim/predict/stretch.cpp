#include "sim/predict/stretch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "sim/input/input_error.hpp"
#include "sim/input/limits.hpp"

namespace steertwin::sim::predict {
namespace {

/// Tells where one signal is known.
class Coverage {
 public:
  explicit Coverage(const Samples& samples)
      : samples_{&samples}, longest_s_{longest_interval_s(samples.times_s)} {}

  [[nodiscard]] bool includes(double time_s) const {
    constexpr double kReachS = 0.05;
    const std::vector<double>& times_s = samples_->times_s;
    const std::size_t next = samples_->count_until(time_s);
    const double since_s = next > 0 ? time_s - times_s[next - 1] : HUGE_VAL;
    const double until_s = next < times_s.size() ? times_s[next] - time_s : HUGE_VAL;
    return since_s + until_s <= longest_s_ || std::min(since_s, until_s) <= kReachS;
  }

 private:
  const Samples* samples_;
  double longest_s_;
};

std::vector<Stretch> outline_of(const Drive& drive, bus::Platform platform) {
  const Coverage speed{drive.columns[Column::speed]};
  const Coverage angle{drive.columns[Column::angle]};
  const Coverage command{drive.columns[Column::command]};
  const auto steering_at = [&](double time_s) -> std::optional<Steering> {
    const bool commanded = command.includes(time_s);
    const bool enabled =
        drive.has(Column::enabled) ? drive.columns[Column::enabled].held(time_s) > 0.5 : commanded;
    if (enabled && commanded && !bus::is_oscc(platform)) {
      return Steering::by_wire;
    }
    if (!angle.includes(time_s)) {
      return std::nullopt;
    }
    return !enabled && drive.has(Column::torque) ? Steering::by_hand : Steering::at_pinion;
  };

  const double longest_s = longest_interval_s(drive.times_s);
  std::vector<Stretch> stretches;
  std::optional<Steering> last;
  for (const double time_s : drive.times_s) {
    const auto steering = speed.includes(time_s) ? steering_at(time_s) : std::nullopt;
    if (steering && steering == last && time_s - stretches.back().end_s <= longest_s) {
      stretches.back().end_s = time_s;
    } else if (steering) {
      stretches.push_back({.steering = *steering, .start_s = time_s, .end_s = time_s});
    }
    last = steering;
  }
  return stretches;
}

std::vector<double> at_points(const Samples& samples, const Stretch& stretch) {
  const auto count = static_cast<std::size_t>((stretch.end_s - stretch.start_s) / kPointS) + 2;
  std::vector<double> values(count);
  for (std::size_t point = 0; point < count; ++point) {
    values[point] = samples.interpolated(stretch.start_s + static_cast<double>(point) * kPointS);
  }
  return values;
}

/// Each value is that of a parabola fitted around it (Savitzky and Golay), which delays nothing.
/// On the torsion bar, each 0.1 degree of noise would read as 0.2 Nm.
std::vector<double> smoothed(const std::vector<double>& values, std::size_t reach) {
  std::vector<double> result(values.size());
  for (std::size_t point = 0; point < values.size(); ++point) {
    const std::size_t side = std::min({reach, point, values.size() - 1 - point});
    const auto half = static_cast<double>(side);
    double sum = 0;
    double weights = 0;
    for (std::size_t other = point - side; other <= point + side; ++other) {
      const double away = static_cast<double>(other) - static_cast<double>(point);
      const double weight = 3 * half * (half + 1) - 1 - 5 * away * away;
      sum += weight * values[other];
      weights += weight;
    }
    result[point] = sum / weights;
  }
  return result;
}

/// A frame for each sample. Where those are too far apart to be a host's own, more go between.
std::vector<Command> commands_in(const Drive& drive, const Stretch& stretch) {
  constexpr double kShortestS = 0.004;
  constexpr double kUsualS = 0.02;
  constexpr double kLongestS = 0.03;
  const Samples& angles = drive.columns[Column::command];
  const Samples& rates = drive.columns[Column::max_rate];
  std::vector<Command> commands;
  for (double time_s = stretch.start_s; time_s <= stretch.end_s;) {
    commands.push_back({.after_s = time_s - stretch.start_s,
                        .angle_deg = angles.interpolated(time_s),
                        .max_rate_degps = rates.empty() ? 0 : rates.held(time_s)});
    const std::size_t next = angles.count_until(time_s + kShortestS);
    const bool soon = next < angles.size() && angles.times_s[next] <= time_s + kLongestS;
    time_s = soon ? angles.times_s[next] : time_s + kUsualS;
  }
  return commands;
}

}  // namespace

std::vector<Stretch> stretches_of(const Drive& drive, bus::Platform platform) {
  constexpr std::size_t kSmoothingPoints = 12;
  std::vector<Stretch> stretches = outline_of(drive, platform);
  if (duration_s(stretches) > bus::to_seconds(limits::kDriveDuration)) {
    throw InputError{fmt::format("{}: it is longer than the limit of {} hours", drive.name,
                                 limits::kDriveDuration.count())};
  }
  const Samples& angles = drive.columns[Column::angle];
  const Coverage angle{angles};
  for (Stretch& stretch : stretches) {
    stretch.speed_mps = at_points(drive.columns[Column::speed], stretch);
    if (stretch.steering != Steering::by_wire) {
      stretch.angle_deg = smoothed(at_points(angles, stretch), kSmoothingPoints);
      continue;
    }
    stretch.commands = commands_in(drive, stretch);
    stretch.angle_deg = {angle.includes(stretch.start_s) ? angles.interpolated(stretch.start_s)
                                                         : stretch.commands.front().angle_deg};
  }
  return stretches;
}

const Stretch* stretch_at(const std::vector<Stretch>& stretches, double time_s) {
  const auto found = std::ranges::lower_bound(stretches, time_s, {}, &Stretch::end_s);
  return found != stretches.end() && found->start_s <= time_s ? &*found : nullptr;
}

double duration_s(const std::vector<Stretch>& stretches) {
  double sum_s = 0;
  for (const Stretch& stretch : stretches) {
    sum_s += stretch.end_s - stretch.start_s;
  }
  return sum_s;
}

double longest_interval_s(const std::vector<double>& times_s) {
  return std::clamp(3 * drive::usual_interval_s(times_s), 0.5, 3.0);
}

}  // namespace steertwin::sim::predict

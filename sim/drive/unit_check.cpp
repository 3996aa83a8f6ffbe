#include "sim/drive/unit_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "models/numerics.hpp"
#include "sim/drive/columns.hpp"
#include "sim/input/input_error.hpp"

namespace steertwin::sim::drive {
namespace {

using Values = std::vector<double>;

/// Below this, a recording may not say which way the car goes.
constexpr double kMovingMps = 2;

double covariance(const Values& first, const Values& second) {
  double product = 0;
  double first_sum = 0;
  double second_sum = 0;
  for (std::size_t index = 0; index < first.size(); ++index) {
    product += first[index] * second[index];
    first_sum += first[index];
    second_sum += second[index];
  }
  return product - first_sum * second_sum / static_cast<double>(first.size());
}

/// How many times `expected` the measured values are. Zero unless the two plainly move together.
double slope_between(const Values& measured, const Values& expected) {
  constexpr double kLeastCorrelation = 0.75;
  constexpr std::size_t kLeastSamples = 20;
  const double shared = covariance(measured, expected);
  const double scale = std::sqrt(covariance(measured, measured) * covariance(expected, expected));
  return measured.size() >= kLeastSamples && std::abs(shared) > kLeastCorrelation * scale &&
                 scale > 0
             ? shared / covariance(expected, expected)
             : 0;
}

bool is_near(double value, double wanted, double factor) {
  return std::abs(value) > wanted / factor && std::abs(value) < wanted * factor;
}

class Checker {
 public:
  Checker(Drive& drive, const ByColumn<std::string>& headings)
      : drive_{&drive}, headings_{&headings} {}

  void check_clock() const {
    constexpr double kLongestIntervalS = 0.6;
    const double interval_s = usual_interval_s(drive_->times_s);
    if (interval_s > kLongestIntervalS) {
      const char* const finer = interval_s < 5e5 ? "us" : "ns";
      refuse(
          Column::time, interval_s < 500 ? "ms" : finer,
          fmt::format("its stamps are {:.4g} s apart, and a drive needs two a second", interval_s));
    }
    // Further out, a number no longer tells one step of the model from the next.
    constexpr double kLatestS = 1e11;
    const double furthest_s = std::max(drive_->times_s.back(), -drive_->times_s.front());
    if (furthest_s > kLatestS) {
      throw InputError{
          fmt::format("time_s reaches {:g} s, which is no clock's time in seconds", furthest_s)};
    }
  }

  void check_size(const ColumnInfo& info, std::string_view likely_unit) const {
    Samples& samples = drive_->columns[info.column];
    Samples kept;
    Samples strays;
    for (std::size_t index = 0; index < samples.size(); ++index) {
      const double value = samples.values[index];
      (std::abs(value) <= info.most ? kept : strays).add(samples.times_s[index], value);
    }
    if (strays.empty()) {
      return;
    }
    // A code for "unknown" is one value, or far from all others. Another unit gives a whole range.
    const double least_stray =
        std::abs(std::ranges::min(strays.values, {}, [](double value) { return std::abs(value); }));
    const bool are_codes =
        strays.size() < samples.size() / 2 &&
        (least_stray > 1.5 * info.most || strays.size() <= samples.size() / 1000);
    if (!are_codes) {
      refuse(info.column, likely_unit,
             fmt::format("it reaches {:.4g}, and no car gives over {:g}",
                         nearly_largest(strays.values), info.most));
    }
    drive_->notes.push_back(
        fmt::format("passed over {} of {} that no car gives, the first {:g} at {} s",
                    strays.size() == 1 ? "a value" : fmt::format("{} values", strays.size()),
                    info.name, strays.values.front(), strays.times_s.front()));
    samples = std::move(kept);
  }

  void check_command() const {
    const auto [angles, commands] = at_commands();
    const double slope = slope_between(angles, commands);
    if (is_near(slope, models::kDegPerRad, 1.8)) {
      refuse(Column::command, "rad", fmt::format("the wheel turns {:.0f} times as far", slope));
    }
    if (is_near(slope, models::kRadPerDeg, 1.8)) {
      refuse(Column::angle, "rad", fmt::format("the command is {:.0f} times as large", 1 / slope));
    }
    if (std::abs(slope) > 5) {
      refuse(
          Column::command, fmt::format("{:.3g}", slope),
          fmt::format("the wheel turns {:.3g} times as far, as if it were the road wheels' angle",
                      slope));
    }
    doubt_sign(slope, Column::command, Column::angle);
  }

  /// Against a car that goes where its wheels point.
  void check_turning(const models::VehicleParameters& vehicle) const {
    const Column steering = drive_->has(Column::angle) ? Column::angle : Column::command;
    const Values speeds = while_moving(Column::speed);
    const Values angles = while_moving(steering);
    const Values yaw_rates = while_moving(Column::yaw_rate);
    const Values accels = while_moving(Column::lateral_accel);
    const double deg_m = vehicle.steering_ratio * vehicle.wheelbase_m * models::kDegPerRad;
    Values steered(speeds.size());
    Values turning(speeds.size());
    Values path_angles(speeds.size());
    for (std::size_t index = 0; index < speeds.size(); ++index) {
      steered[index] = speeds[index] * angles[index] / deg_m;
      turning[index] = speeds[index] * yaw_rates[index];
      path_angles[index] = yaw_rates[index] / speeds[index] * deg_m;
    }

    const double yaw_slope = slope_between(yaw_rates, steered);
    const double accel_slope = slope_between(accels, turning);
    if (std::abs(yaw_slope) > 2.8) {
      refuse_strong_turning(steering, yaw_slope, accel_slope, nearly_largest(turning));
    }
    if (is_near(accel_slope, 1 / models::kGravityMps2, 1.5)) {
      refuse(Column::lateral_accel, "g",
             fmt::format("it is {:.2f} of the speed times the yaw rate", std::abs(accel_slope)));
    }
    if (yaw_slope != 0) {
      check_speed(accel_slope, excess_angle(angles, path_angles, turning), nearly_largest(turning));
    }
    // No car understeers so much, at any speed.
    if (yaw_slope != 0 && std::abs(yaw_slope) < 0.1) {
      refuse(steering, "0.1",
             fmt::format("the car turns only {:.2f} as fast as its steering would let it",
                         std::abs(yaw_slope)));
    }
    doubt_sign(yaw_slope, Column::yaw_rate, steering);
    doubt_sign(accel_slope, Column::lateral_accel, Column::yaw_rate);
  }

 private:
  /// Beyond the grip of a road tyre.
  static constexpr double kMostLateralMps2 = 13;

  void refuse_strong_turning(Column steering, double yaw_slope, double accel_slope,
                             double turning_mps2) const {
    const std::string cause = fmt::format(
        "the car turns {:.0f} times as fast as its steering would let it", std::abs(yaw_slope));
    if (turning_mps2 > kMostLateralMps2 || is_near(accel_slope, models::kRadPerDeg, 2)) {
      refuse(Column::yaw_rate, "deg/s", cause);
    }
    if (std::abs(yaw_slope) > 19) {
      refuse(steering, "rad", cause);
    }
    refuse(steering, "rad",
           cause + ". If it is the road wheels' angle, give the steering ratio in place of a unit");
  }

  /// The steering angle over what the path needs, with understeer taken out. That takes more than
  /// one speed, and is zero otherwise.
  static double excess_angle(const Values& angles, const Values& path_angles,
                             const Values& turning) {
    constexpr double kLeastIndependence = 0.05;
    const double paths = covariance(path_angles, path_angles);
    const double turns = covariance(turning, turning);
    const double shared = covariance(path_angles, turning);
    const double independence = paths * turns - shared * shared;
    if (independence <= kLeastIndependence * paths * turns) {
      return 0;
    }
    return (covariance(angles, path_angles) * turns - covariance(angles, turning) * shared) /
           independence;
  }

  /// An accelerometer settles it. Without one, the car's geometry or its grip may.
  void check_speed(double accel_slope, double excess, double turning_mps2) const {
    constexpr double kTooFast = 1.9;
    constexpr double kNearerKph = 2.85;
    if (accel_slope != 0) {
      const double times = 1 / std::abs(accel_slope);
      if (times > kTooFast && times < 5) {
        refuse(Column::speed, times > kNearerKph ? "km/h" : "mph",
               fmt::format("it is {:.1f} times what the yaw rate and the lateral acceleration give",
                           times));
      }
    } else if (std::abs(excess) > kTooFast && std::abs(excess) < 5) {
      refuse(Column::speed, std::abs(excess) > kNearerKph ? "km/h" : "mph",
             fmt::format("it is {:.1f} times what the steering and the yaw rate give, with this "
                         "vehicle.wheelbase_m and vehicle.steering_ratio",
                         std::abs(excess)));
    } else if (turning_mps2 > kMostLateralMps2) {
      refuse(Column::speed, "km/h",
             fmt::format("the car would corner at {:.0f} m/s^2", turning_mps2));
    }
  }

  /// Zeros for a column that the drive lacks.
  [[nodiscard]] Values while_moving(Column column) const {
    const Samples& speeds = drive_->columns[Column::speed];
    const Samples& samples = drive_->columns[column];
    Values values;
    for (std::size_t index = 0; index < speeds.size(); ++index) {
      if (speeds.values[index] > kMovingMps) {
        values.push_back(samples.empty() ? 0 : samples.interpolated(speeds.times_s[index]));
      }
    }
    return values;
  }

  [[nodiscard]] std::pair<Values, Values> at_commands() const {
    const Samples& commands = drive_->columns[Column::command];
    Values angles;
    for (const double time_s : commands.times_s) {
      angles.push_back(drive_->columns[Column::angle].interpolated(time_s));
    }
    return {angles, commands.values};
  }

  void doubt_sign(double slope, Column column, Column other) const {
    if (slope < 0 && !(*headings_)[column].empty()) {
      drive_->notes.push_back(
          fmt::format("{} and {} have opposite signs, and left is positive in both. Give {}, or "
                      "the same for the other",
                      info_of(column).name, info_of(other).name,
                      mapping_option(column, (*headings_)[column], "-")));
    }
  }

  [[noreturn]] void refuse(Column column, std::string_view likely_unit,
                           const std::string& cause) const {
    const ColumnInfo& info = info_of(column);
    const std::string& heading = (*headings_)[column];
    std::string text = fmt::format(
        "{} is not in {}: {}", info.name,
        info.units.front().name.empty() ? "ones and zeros" : info.units.front().name, cause);
    if (!heading.empty()) {
      const bool is_factor = std::ranges::count(info.units, likely_unit, &Unit::name) == 0;
      text += fmt::format(". {}, give {}",
                          is_factor ? "To scale it" : fmt::format("If it is in {}", likely_unit),
                          mapping_option(column, heading, likely_unit));
    }
    throw InputError{text +
                     (likely_unit == "km/h" && !heading.empty() ? ", or :mph for that" : "")};
  }

  Drive* drive_;
  const ByColumn<std::string>* headings_;
};

}  // namespace

void check_units(Drive& drive, const ByColumn<std::string>& headings,
                 const models::VehicleParameters& vehicle) {
  const Checker checker{drive, headings};
  checker.check_clock();
  for (const ColumnInfo& info : all_columns().subspan(1)) {
    const auto smaller =
        std::ranges::find_if(info.units, [](const Unit& unit) { return unit.factor < 1; });
    checker.check_size(info, smaller == info.units.end() ? "0.1" : smaller->name);
  }
  if (drive.has(Column::command) && drive.has(Column::angle)) {
    checker.check_command();
  }
  checker.check_turning(vehicle);
}

}  // namespace steertwin::sim::drive

#pragma once

#include <cmath>
#include <optional>

#include "sim/predict/prediction.hpp"

namespace steertwin::sim::predict {

inline constexpr std::array kPredicted{Column::angle, Column::torque, Column::yaw_rate,
                                       Column::lateral_accel};

/// The measured samples of a signal that the twin predicts rather than takes. Those of the first
/// `settling_s` of each stretch are left out.
[[nodiscard]] Samples comparable(const Drive& drive, const std::vector<Stretch>& stretches,
                                 Column column, double settling_s = 0);

/// A car's motion counts only above 3 m/s, where recordings have a speed to trust and the signal
/// is not just zero. In a drive that is seldom so fast, all of it counts, and this is empty.
[[nodiscard]] std::optional<double> least_speed_mps(const Drive& drive, Column column);

/// Errors are predicted less measured.
struct Score {
  std::size_t samples = 0;
  double rmse = 0;
  double mean_error = 0;
  double naive_rmse = 0;
};

/// The twin on a whole drive.
class Replay {
 public:
  /// The drive must outlive it. Throws `InputError` if no part of it can be replayed.
  Replay(const Scenario& twin, const Drive& drive);

  [[nodiscard]] const Drive& drive() const { return *drive_; }
  [[nodiscard]] bus::Platform platform() const { return platform_; }
  [[nodiscard]] const std::vector<Stretch>& stretches() const { return stretches_; }
  [[nodiscard]] const Prediction& prediction() const { return prediction_; }

  /// What one would guess with no model: the wheel is where it is told to be, it takes no torque,
  /// and the car goes where its wheels point. NaN in a gap.
  [[nodiscard]] double naive(Column column, double time_s) const;

  /// From one time up to another. Empty if there is nothing to compare there.
  [[nodiscard]] std::optional<Score> score(Column column, double from_s = -HUGE_VAL,
                                           double to_s = HUGE_VAL) const;

 private:
  const Drive* drive_;
  bus::Platform platform_;
  models::VehicleParameters vehicle_;
  std::vector<Stretch> stretches_;
  Prediction prediction_;
};

}  // namespace steertwin::sim::predict

#pragma once

#include <string>

#include "sim/predict/stretch.hpp"
#include "sim/scenario/scenario.hpp"

namespace steertwin::sim::predict {

constexpr bool is_motion(Column column) {
  return column == Column::yaw_rate || column == Column::lateral_accel;
}

/// What the twin's own sensors would have recorded. Each stretch starts afresh, in a steady turn.
class Prediction {
 public:
  /// Only the configuration and the seed of `twin` count.
  Prediction(const Scenario& twin, const std::vector<Stretch>& stretches);

  /// Of the speed, the angle, the torque, the yaw rate or the lateral acceleration. NaN where there
  /// is none.
  [[nodiscard]] double at(Column column, double time_s) const;

  /// The first time that the module let go or the model diverged, in words; or else empty.
  [[nodiscard]] const std::string& problem() const { return problem_; }

 private:
  struct Trace {
    double start_s = 0;
    double end_s = 0;
    /// At each point. They stop short if the run does.
    drive::ByColumn<std::vector<double>> values{};

    void add_motion(const RigConfig& config, const models::Plant::State& state);
  };

  void impose(const RigConfig& config, const Stretch& stretch, Trace& trace);
  void command(const Scenario& twin, const Stretch& stretch, Trace& trace);
  void note_problem(double time_s, std::string_view what);

  double motion_delay_s_;
  std::vector<Trace> traces_;
  std::string problem_;
};

}  // namespace steertwin::sim::predict

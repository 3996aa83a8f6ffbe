#pragma once

#include <vector>

#include "bus/platform.hpp"
#include "sim/drive/drive.hpp"

// Drives the models from a recording, and says how far they are from it.
namespace steertwin::sim::predict {

using drive::Column;
using drive::Drive;
using drive::Samples;

/// Inputs and predictions are kept at every fifth step of the plant.
inline constexpr int kStepsPerPoint = 5;
inline constexpr double kPointS = 0.005;

enum class Steering {
  /// The angle is imposed on the pinion, as nothing says what twists the torsion bar.
  at_pinion,
  /// The angle is imposed on the wheel, and the EPAS does the rest.
  by_hand,
  /// The commands go to the firmware.
  by_wire,
};

struct Command {
  /// From the start of its stretch.
  double after_s = 0;
  double angle_deg = 0;
  /// Zero for the module's default.
  double max_rate_degps = 0;
};

/// A part of a drive that has no gap and is steered one way, with all that is imposed on it.
struct Stretch {
  Steering steering = Steering::at_pinion;
  double start_s = 0;
  double end_s = 0;
  /// At each point from the start, up to one at or past the end.
  std::vector<double> speed_mps{};
  /// The same, and smoothed. By wire there is only the first.
  std::vector<double> angle_deg{};
  std::vector<Command> commands{};
};

/// In order. Throws `InputError` if they are past the limit on length.
[[nodiscard]] std::vector<Stretch> stretches_of(const Drive& drive, bus::Platform platform);

/// Null in a gap.
[[nodiscard]] const Stretch* stretch_at(const std::vector<Stretch>& stretches, double time_s);

[[nodiscard]] double duration_s(const std::vector<Stretch>& stretches);

/// Samples further apart than this have a gap between them.
[[nodiscard]] double longest_interval_s(const std::vector<double>& times_s);

}  // namespace steertwin::sim::predict

#pragma once

#include <optional>

#include "sim/input/range.hpp"
#include "sim/rig/held_frames.hpp"
#include "sim/timeline/waveform.hpp"

namespace steertwin::sim {

/// A loop that the host closes over a signal on the bus.
struct PidLaw {
  /// In the rig's `HeldFrames`.
  std::size_t slot = 0;
  const bus::Signal* measured = nullptr;
  Waveform target;
  double kp = 0;
  /// Per second, and in seconds.
  double ki = 0;
  double kd = 0;
  double offset = 0;
  /// Without one, the limit is what the signal can hold.
  std::optional<double> min;
  std::optional<double> max;
};

/// Runs a law once for each frame of a stream. One law takes over from another without a bump.
class PidLoop {
 public:
  void start(const PidLaw& law, Time now) { target_.start(law.target, now); }

  /// While there is no measurement, it gives the offset and what it has integrated.
  double step(const PidLaw& law, Range can_hold, const HeldFrames& frames, Time now);

 private:
  struct Measurement {
    Time time{};
    double value = 0;
  };

  Source target_;
  double integral_ = 0;
  std::optional<Measurement> last_;
  bool has_measured_ = false;
};

}  // namespace steertwin::sim

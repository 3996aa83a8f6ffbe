#pragma once

#include <memory>
#include <optional>
#include <variant>
#include <vector>

#include "sim/kernel/event_kernel.hpp"

namespace steertwin::sim {

struct PidLaw;

/// A value over time, counted from the action that sets it.
namespace waveform {

struct Constant {
  double value = 0;
};

struct Ramp {
  /// By default, the value that it replaces.
  std::optional<double> from;
  double to = 0;
  Time span{};
};

/// A sine whose frequency moves linearly over `span`, and then stays.
struct Oscillation {
  double amplitude = 0;
  double offset = 0;
  double phase_deg = 0;
  double from_hz = 0;
  double to_hz = 0;
  Time span{};
};

/// Linear between its points, and level beyond them.
struct Table {
  struct Point {
    Time time{};
    double value = 0;
  };
  /// Not empty, and in time order. Shared, so that installing a waveform allocates nothing.
  std::shared_ptr<const std::vector<Point>> points;
};

/// Adds `step` with each frame of a stream, and wraps with the signal's bits.
struct Counter {
  int step = 1;
};

/// Feedback on another signal, worked out for each frame of a stream.
struct Pid {
  std::shared_ptr<const PidLaw> law;
};

}  // namespace waveform

using Waveform = std::variant<waveform::Constant, waveform::Ramp, waveform::Oscillation,
                              waveform::Table, waveform::Counter, waveform::Pid>;

/// A waveform that has been started.
class Source {
 public:
  /// Takes over from the present waveform.
  void start(const Waveform& waveform, Time now);

  /// Sets the value that the present waveform is taken to have replaced.
  void continue_from(double value) { replaced_value_ = value; }

  /// A counter or a loop has no value of its own, and gives the one that it replaced.
  [[nodiscard]] double value_at(Time now) const;

  /// Whether the value may still change after `now`.
  [[nodiscard]] bool moving_after(Time now) const;

  [[nodiscard]] const Waveform& waveform() const { return waveform_; }

 private:
  Waveform waveform_;
  Time started_{};
  double replaced_value_ = 0;
};

}  // namespace steertwin::sim

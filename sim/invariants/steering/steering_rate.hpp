#pragma once

#include <array>

#include "sim/invariants/truth.hpp"
#include "spec/verdict.hpp"

namespace steertwin::sim {

/// STEER-RATE, on the true angle and over every window rather than on 50 Hz samples.
class RateInvariant {
 public:
  void observe(const SteeringMoment& moment);
  /// Call in every tick, after any `observe`.
  void track(const SteeringTruth& truth);
  [[nodiscard]] spec::Check check() const { return verdict_.check(); }

 private:
  static constexpr std::size_t kWindowTicks = 100;

  spec::Verdict verdict_{spec::Requirement::steer_rate,
                         "The wheel keeps within SVEL over any 100 ms (true state)", "deg/s"};
  std::array<double, kWindowTicks> angles_deg_{};
  std::size_t oldest_ = 0;
  /// Windows that start before this are not judged.
  Time exempt_until_{};
  bool faulted_ = false;
  bool servoing_ = false;
  /// Zero unless it is servoing.
  double max_rate_degps_ = 0;
};

}  // namespace steertwin::sim

#pragma once

#include "sim/scenario/overrides.hpp"

// A live run differs from its scenario only by the clients' frames. With those in its timeline, the
// scenario repeats it.
namespace steertwin::sim::live {

/// The frames that clients sent, each at the instant when it was queued.
class ClientFrames {
 public:
  /// As many as a scenario file has room for.
  static constexpr std::size_t kMost = 450'000;

  void add(const bus::TimedFrame& timed);

  /// The length of the part of a run that they can repeat.
  [[nodiscard]] Time replayable(Time duration) const { return std::min(duration, complete_until_); }
  [[nodiscard]] std::span<const bus::TimedFrame> up_to(Time end) const;

 private:
  std::vector<bus::TimedFrame> frames_;
  Time complete_until_ = kNever;
};

/// The scenario that repeats a live run of this length.
[[nodiscard]] Scenario replay_of(Scenario scenario, const ClientFrames& frames, Time duration);

/// The same as a file, which needs none of the overrides. `document` is what gave the scenario.
[[nodiscard]] std::string replay_text(Json document, const Overrides& overrides,
                                      const Scenario& scenario, const ClientFrames& frames,
                                      Time duration);

}  // namespace steertwin::sim::live

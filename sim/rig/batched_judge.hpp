#pragma once

#include <array>
#include <span>

#include "spec/judge.hpp"

namespace steertwin::sim {

/// Shows a judge the frames many at a time. Nothing in a run depends on a verdict, and so the
/// judge's code and the rig's need not push each other out of the processor's cache.
class BatchedJudge {
 public:
  explicit BatchedJudge(spec::Judge judge) : judge_{std::move(judge)} {}

  void observe(const bus::TimedFrame& timed) {
    // Copied in the two pieces in which it was written: a load across two fresh stores stalls.
    frames_[waiting_].time = timed.time;
    frames_[waiting_++].frame = timed.frame;
    if (waiting_ == frames_.size()) {
      catch_up();
    }
  }

  /// The judge, once it has seen every frame so far.
  spec::Judge* operator->() {
    catch_up();
    return &judge_;
  }

 private:
  [[gnu::noinline]] void catch_up() {
    for (const bus::TimedFrame& timed : std::span{frames_}.first(waiting_)) {
      judge_.observe(timed);
    }
    waiting_ = 0;
  }

  std::size_t waiting_ = 0;
  std::array<bus::TimedFrame, 256> frames_{};
  spec::Judge judge_;
};

}  // namespace steertwin::sim

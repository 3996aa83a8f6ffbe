#pragma once

#include "bus/can_bus.hpp"
#include "sim/car/car.hpp"
#include "sim/rig/batched_judge.hpp"

namespace steertwin::sim {

/// The parameters that the judge follows.
[[nodiscard]] spec::Settings settings_of(const firmware::Platform& firmware);

/// Shows the judge the frames, and tells it what is no fault of the modules', and when.
class Referee {
 public:
  explicit Referee(const RigConfig& config);

  /// Call when the car's version has changed, and after each fault.
  void review(const Car& car, Time now);
  void set_running(bus::Module module, bool running, Time now);

  /// Call before each event of the bus.
  void before_bus_event(const bus::CanBus& bus, Time now) {
    if (now >= unsettled_until_) {
      review_bus(bus, now);
    }
  }
  /// Call after each that delivered no frame.
  void after_fruitless_event(const bus::CanBus& bus, Time now) {
    if (bus.error_frames() != error_frames_) {
      judge_->observe_error(now);
      review_bus(bus, now);  // the error may have put a module off the bus, which then falls idle
    }
  }
  /// Call in each tick of a module, with the age of its oldest queued frame.
  void notice_wait(Time waited, Time now) {
    if (waited > kLateSoon) {
      congest(now);
    }
  }
  /// `message` is null for a frame of no message of the platform.
  void observe(const bus::CanBus::Delivery& delivery, const bus::Message* message,
               const bus::CanBus& bus);

  [[nodiscard]] std::vector<spec::Check> checks(Time now) const {
    return BatchedJudge {
      judge_
    } -> finish(now);
  }

 private:
  static constexpr Time kBusLatency = std::chrono::milliseconds{3};
  /// A frame that has waited this long at a tick may be late by the next.
  static constexpr Time kLateSoon = kBusLatency - std::chrono::microseconds{100};

  void review_bus(const bus::CanBus& bus, Time now);
  void congest(Time now);
  /// The wire is no true record until then at least.
  void distrust_wire(Time now, Time until);

  bus::NodeSet running_;
  std::array<Time, bus::kModules.size()> started_at_{};
  bool congested_ = false;
  bool wire_falsified_ = false;
  /// The longest that a fault in force holds a frame back.
  Time longest_delay_{};
  Time unsettled_until_ = kNever;
  std::uint64_t error_frames_ = 0;
  BatchedJudge judge_;
};

}  // namespace steertwin::sim

#pragma once

#include "firmware_core/kit/vehicle_input.hpp"
#include "firmware_core/telemetry/layouts.hpp"
#include "firmware_core/telemetry/odometer.hpp"

namespace steertwin::firmware {

/// Sends the reports about the car itself.
class Telemetry {
 public:
  struct Config {
    Make make = Make::fca;
    /// 125.5 counts for each turn of a wheel of 0.365 m radius.
    float metres_per_count = 0.018274F;
  };

  explicit Telemetry(const Config& config);

  /// Call once a tick. `turn_signal` is the code that the module is asking the car for.
  void update(const VehicleData& vehicle, const VehicleInput& vehicle_input,
              std::uint8_t turn_signal, Outbox& outbox);

 private:
  void schedule(std::size_t layout, std::uint32_t ticks_ahead);
  void watch_assist(const VehicleData& vehicle);
  [[nodiscard]] std::uint64_t own_fields(std::uint32_t id, const VehicleData& vehicle, bool missing,
                                         std::uint8_t turn_signal) const;

  Make make_;
  std::span<const Layout> layouts_;
  Odometer odometer_;
  std::uint32_t tick_ = 0;
  /// The tick at which each layout is next due.
  std::array<std::uint32_t, kMaxLayouts> due_{};
  /// Within the base period. For each, a bit for each layout that can fall due then.
  std::uint32_t phase_ = 0;
  std::array<std::uint16_t, kBasePeriodMs> layouts_by_phase_{};
  std::uint64_t assist_payload_ = 0;
};

}  // namespace steertwin::firmware

#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "bus/frame.hpp"
#include "bus/platform.hpp"

namespace steertwin::sim {

enum class FaultKind {
  sensor_open,
  sensor_short,
  sensor_stuck,
  sensor_drift,
  sensor_noise,
  supply_sag,
  ignition_cycle,
  calibration_lost,
  vehicle_bus_silent,
  vehicle_bus_frozen,
  module_hang,
  module_reset,
  road_impulse,
  frame_drop,
  frame_delay,
  frame_duplicate,
  frame_corrupt,
  babbling_node,
  node_cut_off,
};

// These rest on the order above.
constexpr bool is_of_a_sensor(FaultKind kind) {
  return kind <= FaultKind::sensor_noise;
}
constexpr bool is_of_the_bus(FaultKind kind) {
  return kind >= FaultKind::frame_drop;
}
constexpr bool is_of_frames(FaultKind kind) {
  return is_of_the_bus(kind) && kind <= FaultKind::frame_corrupt;
}

/// The shifter has no sensor.
constexpr bool can_befall(FaultKind kind, bus::Module module) {
  return module != bus::Module::shifter || kind == FaultKind::module_hang ||
         kind == FaultKind::module_reset;
}

/// The nodes on the bus. The modules come first, in their own order.
enum class Node : std::size_t { steering, brake, throttle, shifter, host, babbler, gateway };

inline constexpr std::size_t kNodeCount = 7;

[[nodiscard]] std::string_view name_of(Node node);
/// Those that a scenario can name.
[[nodiscard]] std::vector<Node> nodes_of(bus::Platform platform);

inline constexpr std::size_t kMaxActiveFaults = 32;

/// One injection. Each kind uses the fields that its options set.
struct Fault {
  FaultKind kind{};
  /// Tells it from the others of its scenario.
  std::size_t handle = 0;
  bus::Module module = bus::Module::steering;
  /// Of a sensor, from 0.
  std::size_t channel = 0;
  /// In the unit of its option.
  double amount = 0;
  /// A frame's delay, or a babbler's period.
  bus::Time span{};
  std::optional<Node> node{};
  std::optional<std::uint32_t> message_id{};
  double probability = 1;
  std::optional<std::uint64_t> count{};
  bus::Frame frame{};
};

struct FaultInfo {
  struct Option {
    std::string_view key;
    /// As JSON would have it; empty if it has none.
    std::string_view default_value{};
    bool required = false;
  };

  FaultKind kind{};
  std::string_view name;
  std::vector<Option> options;
  std::string_view description;
};

[[nodiscard]] std::vector<FaultInfo> faults_of(bus::Platform platform);

}  // namespace steertwin::sim

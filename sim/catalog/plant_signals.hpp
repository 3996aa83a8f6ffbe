#pragma once

#include <array>
#include <span>
#include <string_view>

#include "sim/rig/rig.hpp"

namespace steertwin::sim {

/// A true signal that may move in every step of the plant.
struct PlantSignal {
  std::string_view name;
  std::string_view unit;
  std::string_view description;
  double (*read)(const Rig&);
};

inline constexpr std::size_t kPlantSignals = 21;
/// Their place in `signals_of`.
inline constexpr std::size_t kFirstPlantSignal = 1;
using PlantValues = std::array<double, kPlantSignals>;

[[nodiscard]] std::span<const PlantSignal, kPlantSignals> plant_signals();

/// The same as reading each, but without a call for each.
[[nodiscard]] PlantValues read_plant(const Rig& rig);

}  // namespace steertwin::sim

#include "sim/catalog/plant_signals.hpp"

#include <utility>

namespace steertwin::sim {
namespace {

using models::kDegPerRad;
constexpr bus::Module kSteering = bus::Module::steering;

// clang-format off
constexpr auto kSignals = std::to_array<PlantSignal>({
    {"steering.angle_deg", "deg", "Of the steering wheel; left is positive",
     [](const Rig& rig) { return rig.state().column.wheel.angle_rad * kDegPerRad; }},
    {"steering.rate_degps", "deg/s", "Of the steering wheel",
     [](const Rig& rig) { return rig.state().column.wheel.rate_radps * kDegPerRad; }},
    {"steering.column_torque_nm", "Nm", "In the torsion bar",
     [](const Rig& rig) { return rig.car().column_torque_nm(); }},
    {"steering.pinion_angle_deg", "deg", "Below the torsion bar",
     [](const Rig& rig) { return rig.state().column.pinion.angle_rad * kDegPerRad; }},
    {"steering.tyre_torque_nm", "Nm", "The tyres' load on the pinion",
     [](const Rig& rig) { return rig.state().tyre_torque_nm; }},
    {"sensor.channel_1_v", "V", "Rises with torque to the left",
     [](const Rig& rig) { return rig.car().sensor_volts(kSteering)[0]; }},
    {"sensor.channel_2_v", "V", "Falls with torque to the left",
     [](const Rig& rig) { return rig.car().sensor_volts(kSteering)[1]; }},
    {"epas.input_nm", "Nm", "The torque that the EPAS takes for the driver's",
     [](const Rig& rig) { return rig.state().epas_input_nm; }},
    {"epas.assist_nm", "Nm", "The motor's torque at the pinion",
     [](const Rig& rig) { return rig.state().epas.assist_nm; }},
    {"vehicle.speed_mps", "m/s", "Negative in reverse",
     [](const Rig& rig) { return rig.state().speed_mps(); }},
    {"vehicle.gear", "", "1 park, 2 reverse, 3 neutral, 4 drive, 5 low",
     [](const Rig& rig) { return static_cast<double>(rig.state().longitudinal.powertrain.gear); }},
    {"vehicle.accel_mps2", "m/s^2", "Forward is positive",
     [](const Rig& rig) { return rig.state().longitudinal.accel_mps2; }},
    {"vehicle.distance_m", "m", "Travelled, either way",
     [](const Rig& rig) { return rig.state().longitudinal.distance_m; }},
    {"vehicle.throttle", "", "What the engine is asked for, by foot or by wire",
     [](const Rig& rig) { return rig.car().latched().longitudinal.throttle; }},
    {"vehicle.brake_force_n", "N", "Of all four wheels",
     [](const Rig& rig) { return rig.state().longitudinal.brake_force_n; }},
    {"vehicle.yaw_rate_radps", "rad/s", "Left is positive",
     [](const Rig& rig) { return rig.state().chassis.yaw_rate_radps; }},
    {"vehicle.lateral_accel_mps2", "m/s^2", "Left is positive",
     [](const Rig& rig) { return rig.state().chassis.lateral_accel_mps2; }},
    {"vehicle.lateral_speed_mps", "m/s", "Of the centre of gravity",
     [](const Rig& rig) { return rig.state().chassis.lateral_speed_mps; }},
    {"vehicle.heading_deg", "deg", "From the start; it does not wrap",
     [](const Rig& rig) { return rig.state().chassis.pose.heading_rad() * kDegPerRad; }},
    {"vehicle.x_m", "m", "Ahead of the start",
     [](const Rig& rig) { return rig.state().chassis.pose.position_m()[0]; }},
    {"vehicle.y_m", "m", "Left of the start",
     [](const Rig& rig) { return rig.state().chassis.pose.position_m()[1]; }},
});
// clang-format on

template <std::size_t... Index>
PlantValues read_each(const Rig& rig, std::index_sequence<Index...> /*all*/) {
  return {std::get<Index>(kSignals).read(rig)...};
}

}  // namespace

std::span<const PlantSignal, kPlantSignals> plant_signals() {
  return kSignals;
}

[[gnu::flatten]] PlantValues read_plant(const Rig& rig) {
  return read_each(rig, std::make_index_sequence<kPlantSignals>{});
}

}  // namespace steertwin::sim

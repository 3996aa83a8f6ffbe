#pragma once

#include "firmware_core/vehicle_data.hpp"
#include "models/plant.hpp"
#include "sim/timeline/input_bank.hpp"

namespace steertwin::sim {

/// The car's own sensors and gauges: they turn the plant's state into what its network carries.
class Instruments {
 public:
  struct Config {
    double counts_per_revolution = 125.5;
    /// The body's quasi-static roll.
    double roll_rad_per_mps2 = 0.009;
    double yaw_rate_offset_radps = 0;
    double lateral_accel_offset_mps2 = 0;
    double brake_nm_per_bar = 50;
    double tank_l = 93;
    /// What a litre delivers at the wheels.
    double fuel_mj_per_l = 8;
    double idle_l_per_h = 1.2;
    /// Some cars give whole kilometres only.
    double odometer_step_km = 0.1;
    double vin_delay_ms = 200;
    firmware::Vin vin{'S', 'T', 'E', 'E', 'R', 'T', 'W', '1', 'N',
                      '0', '0', '0', '0', '0', '0', '0', '1'};
  };

  struct View {
    const models::Plant& plant;
    const models::Plant::State& state;
    const models::Longitudinal::Inputs& pedals;
    const InputBank& inputs;
    double supply_v;
  };

  Instruments(const Config& config, double fuel_percent, double start_km);

  /// The caller may fill in the fields that no sensor gives.
  firmware::VehicleData& read(Time now, const View& car);

  [[nodiscard]] double odometer_km(const models::Plant::State& state) const {
    return initial_odometer_km_ + state.longitudinal.distance_m / 1000;
  }

 private:
  void read_motion(const View& car, double elapsed_s);
  void read_driveline(const View& car, double elapsed_s);
  void read_gauges(Time now, const View& car);
  void set(firmware::CarSignal signal, double value) { data_[signal] = static_cast<float>(value); }

  Config config_;
  double initial_fuel_percent_;
  double initial_odometer_km_;
  firmware::VehicleData data_;
  std::optional<Time> last_read_;
  std::uint64_t inputs_version_ = 0;
  std::array<double, 4> wheel_counts_{};
};

}  // namespace steertwin::sim

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

namespace steertwin::models {

/// Channel 1 rises with torque to the left and channel 2 falls, so that their sum is constant.
using ChannelVolts = std::array<double, 2>;

/// What noise and faults do to one channel at one instant.
struct ChannelDisturbance {
  double offset_v = 0;
  /// Zero leaves the offset alone, as an open or shorted wire does.
  double gain = 1;
};

using SensorDisturbance = std::array<ChannelDisturbance, 2>;

/// The two-channel sensor on the torsion bar.
struct TorqueSensor {
  static constexpr double kSupplyV = 5;

  /// With no torque.
  ChannelVolts centre_v{kSupplyV / 2, kSupplyV / 2};
  /// The mean of the channels'. The first one's is higher by the share `imbalance`.
  double sensitivity_v_per_nm = 0.25;
  double imbalance = 0;
  double range_nm = 8;
  /// The standard deviation on each channel. The caller draws it into `ChannelDisturbance`.
  double noise_v = 0.003;

  [[nodiscard]] ChannelVolts volts(double torque_nm, const SensorDisturbance& disturbance) const {
    const double swing_v = sensitivity_v_per_nm * std::clamp(torque_nm, -range_nm, range_nm);
    const double skew_v = imbalance * swing_v;
    return {disturbance[0].gain * (centre_v[0] + skew_v + swing_v) + disturbance[0].offset_v,
            disturbance[1].gain * (centre_v[1] + skew_v - swing_v) + disturbance[1].offset_v};
  }

  /// The torque that a pair of voltages stands for.
  [[nodiscard]] double torque_nm(const ChannelVolts& pair) const {
    return (pair[0] - pair[1] - (centre_v[0] - centre_v[1])) * (0.5 / sensitivity_v_per_nm);
  }

  /// How far a pair is from one that a sound sensor could give.
  [[nodiscard]] double sum_error_v(const ChannelVolts& pair) const {
    return std::abs(pair[0] + pair[1] - (centre_v[0] + centre_v[1]));
  }
};

/// An ideal converter between 0 V and the sensor's supply, either way.
class Converter {
 public:
  explicit constexpr Converter(int bits)
      : highest_code_{static_cast<double>((1 << bits) - 1)},
        codes_per_v_{(highest_code_ + 1) / TorqueSensor::kSupplyV} {}

  [[nodiscard]] std::uint16_t code(double volts) const {
    // Code n spans half a step either side of n steps.
    return static_cast<std::uint16_t>(std::clamp(volts * codes_per_v_ + 0.5, 0.0, highest_code_));
  }
  [[nodiscard]] constexpr double volts(std::uint16_t code) const {
    return std::min<double>(code, highest_code_) * (TorqueSensor::kSupplyV / (highest_code_ + 1));
  }

 private:
  double highest_code_;
  double codes_per_v_;
};

/// Every module's.
inline constexpr Converter kDac{12};

}  // namespace steertwin::models

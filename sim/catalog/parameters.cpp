#include "sim/catalog/parameters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/input/json_fields.hpp"
#include "sim/input/numbers.hpp"

namespace steertwin::sim {
namespace {

double checked_number(std::string_view text, const Parameter& parameter) {
  const std::optional<double> number = parse_number_or_flag(text);
  if (!number) {
    throw InputError{fmt::format("{} is not a number", in_quotes(text))};
  }
  const double value = *number;
  if (!parameter.range.holds(value)) {
    throw InputError{out_of_range(value, parameter.range, parameter.unit)};
  }
  if (parameter.takes_whole_numbers() && value != std::round(value)) {
    throw InputError{fmt::format("{} is not a whole number", value)};
  }
  return value;
}

void copy_text(std::string_view text, std::span<char> target) {
  const bool printable =
      std::ranges::all_of(text, [](char byte) { return byte >= ' ' && byte <= '~'; });
  if (text.size() != target.size() || !printable) {
    throw InputError{fmt::format("it takes exactly {} ASCII characters", target.size())};
  }
  std::ranges::copy(text, target.begin());
}

void add_rig_parameters(RigConfig& config, std::vector<Parameter>& list) {
  using source::kAssumed;
  constexpr Range kDrift{-10'000, 10'000};
  // clang-format off
  list.insert(list.end(), {
      {"vehicle_bus.period_ms", &config.vehicle_network.period_ms, "ms", {1, 50}, kAssumed,
       "Between samples of angle and speed on the car's own network", kWhole},
      {"vehicle_bus.latency_ms", &config.vehicle_network.latency_ms, "ms",
       {0, 50}, kAssumed, "From such a sample to its arrival"},
      {"sensor.yaw_rate_offset_radps", &config.instruments.yaw_rate_offset_radps, "rad/s",
       {-0.1, 0.1}, kAssumed, "What the car's gyro reads when it does not turn"},
      {"sensor.lateral_accel_offset_mps2", &config.instruments.lateral_accel_offset_mps2, "m/s^2",
       {-3, 3}, kAssumed, "What its accelerometer then reads to the left"},
      {"replay.motion_delay_ms", &config.recorded_motion_delay_ms, "ms", {-300, 300}, kAssumed,
       "How much later than the angle a recording has those two. Only replay and fit use it"},
      {"board.relay_watchdog_ms", &config.relay_watchdog_ms, "ms", {2, 1000}, kAssumed,
       "The relay opens when the firmware has not run for this long"},
      {"board.brown_out_v", &config.supply.brown_out_v, "V", {0, 9}, kAssumed,
       "Below this the modules stop"},
      {"board.ignition_on_v", &config.supply.ignition_on_v, "V", {5, 12}, source::kDatasheet,
       "The ignition is on from this"},
      {"board.ignition_off_v", &config.supply.ignition_off_v, "V", {0.1, 5}, source::kDatasheet,
       "And off below this"},
      {"clock.host_drift_ppm", &config.host_drift_ppm, "ppm", kDrift, kAssumed,
       "Of the clock that paces the host's streams"},
      {"bus.host_queue_frames", &config.host_queue_frames, "", {1, 4096}, kAssumed,
       "The length of the host's transmit queue", kWhole},
      {"bus.module_queue_frames", &config.module_queue_frames, "", {1, 4096}, kAssumed,
       "The length of a module's transmit queue", kWhole},
      {"bus.auto_recovery", &config.bus_auto_recovery, "", kFlag, kAssumed,
       "A node that goes bus-off comes back without a power cycle"},
      {"trace.period_ms", &config.trace_period_ms, "ms", {1, 10}, kAssumed,
       "Between the rows of signals.csv", kWhole},
  });
  // clang-format on

  constexpr std::array<std::array<std::string_view, 3>, bus::kModules.size()> kNames{{
      {"clock.steering_drift_ppm", "clock.steering_phase_us", "clock.steering_start_us"},
      {"clock.brake_drift_ppm", "clock.brake_phase_us", "clock.brake_start_us"},
      {"clock.throttle_drift_ppm", "clock.throttle_phase_us", "clock.throttle_start_us"},
      {"clock.shifter_drift_ppm", "clock.shifter_phase_us", "clock.shifter_start_us"},
  }};
  for (std::size_t module = 0; module < bus::modules_of(config.platform).size(); ++module) {
    const auto& [drift, phase, start] = kNames[module];
    Board::Config& board = config.boards[module];
    list.push_back(
        {drift, &board.drift_ppm, "ppm", kDrift, kAssumed, "Of its crystal; positive is fast"});
    list.push_back(
        {phase, &board.phase_us, "us", {0, 999}, kAssumed, "The time of its first tick"});
    list.push_back({start,
                    &board.start_us,
                    "us",
                    {0, 4'294'967'295},
                    kAssumed,
                    "What its 32-bit clock reads at the start"});
  }
}

}  // namespace

std::string Parameter::value() const {
  return std::visit(
      []<typename Field>(Field target) {
        if constexpr (std::is_pointer_v<Field>) {
          return fmt::format("{}", +*target);
        } else {
          return std::string{target.begin(), target.end()};
        }
      },
      field);
}

void Parameter::set(std::string_view text) const {
  std::visit(
      [&]<typename Field>(Field target) {
        if constexpr (std::is_pointer_v<Field>) {
          using Number = std::remove_pointer_t<Field>;
          *target = static_cast<Number>(checked_number(text, *this));
        } else {
          copy_text(text, target);
        }
      },
      field);
}

std::vector<Parameter> parameters_of(RigConfig& config) {
  std::vector<Parameter> list;
  if (bus::is_oscc(config.platform)) {
    add_oscc_parameters(config.oscc, list);
  } else {
    add_firmware_parameters(config.firmware, list);
    add_kit_parameters(config.firmware, list);
  }
  add_plant_parameters(config.plant, list);
  add_driveline_parameters(config, list);
  add_rig_parameters(config, list);
  return list;
}

}  // namespace steertwin::sim

#include "sim/fit/fit.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/input/input_error.hpp"
#include "sim/input/names.hpp"
#include "sim/input/numbers.hpp"

namespace steertwin::sim::fit {
namespace {

using predict::Column;
using predict::Drive;

void require_signals(const Drive& drive) {
  if (!drive.has(Column::angle)) {
    throw InputError{drive.name + ": a fit needs steering_angle_deg"};
  }
  constexpr std::array kTargets{Column::yaw_rate, Column::lateral_accel, Column::torque,
                                Column::command};
  if (std::ranges::none_of(kTargets, [&drive](Column column) { return drive.has(column); })) {
    throw InputError{fmt::format(
        "{}: it has nothing to fit to. That takes one of yaw_rate_radps, lateral_accel_mps2, "
        "column_torque_nm and steering_command_deg{}{}",
        drive.name, drive.notes.empty() ? "" : "; ", fmt::join(drive.notes, "; "))};
  }
}

/// Gaps do not count toward the share.
double time_of_last_share(const std::vector<predict::Stretch>& stretches, double share) {
  double left_s = (1 - share) * predict::duration_s(stretches);
  for (const predict::Stretch& stretch : stretches) {
    if (share > 0 && stretch.start_s + left_s <= stretch.end_s) {
      return stretch.start_s + left_s;
    }
    left_s -= stretch.end_s - stretch.start_s;
  }
  return HUGE_VAL;
}

Drive part_before(Drive drive, double end_s) {
  const auto cut = [end_s](std::vector<double>& times_s) {
    times_s.erase(std::ranges::lower_bound(times_s, end_s), times_s.end());
  };
  cut(drive.times_s);
  for (predict::Samples& samples : drive.columns.values) {
    cut(samples.times_s);
    samples.values.resize(samples.times_s.size());
  }
  return drive;
}

/// A real module is calibrated to its car. Left as it is, the servo could lose its margins.
std::optional<std::string_view> calibration_for(std::string_view name) {
  constexpr auto kPairs = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"epas.parked_gain", "servo.parked_gain"},
       {"epas.highway_gain", "servo.highway_gain"},
       {"steering.pinion_friction_nm", "servo.friction_nm"}});
  for (const auto& [car, servo] : kPairs) {
    if (car == name) {
      return servo;
    }
  }
  return std::nullopt;
}

/// Rounds each estimate as it will be stored.
std::vector<ParameterValue> settle(std::vector<Estimate>& estimates, bus::Platform platform,
                                   const Names& kept_names) {
  std::vector<ParameterValue> values;
  for (Estimate& estimate : estimates) {
    if (!estimate.is_fitted()) {
      continue;
    }
    estimate.value = parse_number(fmt::format("{:.5g}", estimate.value)).value();
    values.push_back({estimate.name, fmt::to_string(estimate.value)});
    const std::optional<std::string_view> servo = calibration_for(estimate.name);
    if (servo && !bus::is_oscc(platform) && !find_name(*servo, kept_names)) {
      values.push_back({std::string{*servo}, values.back().text});
    }
  }
  return values;
}

}  // namespace

Fit fit(const Drive& drive, const Scenario& twin, const Overrides& overrides,
        const Options& options) {
  require_signals(drive);
  predict::Replay before{twin, drive};
  const double held_back_from_s = time_of_last_share(before.stretches(), options.held_back_share);
  const Drive known = part_before(drive, held_back_from_s);

  std::vector<ParameterValue> parameters;
  const auto keep = [&parameters](const std::vector<ParameterValue>& values) {
    for (const ParameterValue& value : values) {
      replace_or_add(value, parameters);
    }
  };
  keep(overrides.all_parameters());

  Scenario fitted = twin;
  std::vector<Estimate> all_estimates;
  for (const auto stage_of : {vehicle_stage, accelerometer_stage, effort_stage, module_stage}) {
    std::vector<Estimate> estimates =
        estimate(stage_of(known, fitted), fitted, options.kept_names, options.jobs);
    const std::vector<ParameterValue> values =
        settle(estimates, twin.config.platform, options.kept_names);
    apply_parameters(values, FirmwareSource::built_in, fitted);
    keep(values);
    std::ranges::move(estimates, std::back_inserter(all_estimates));
  }
  return {.estimates = std::move(all_estimates),
          .parameters = std::move(parameters),
          .held_back_from_s = held_back_from_s,
          .before = std::move(before),
          .after = {fitted, drive}};
}

}  // namespace steertwin::sim::fit

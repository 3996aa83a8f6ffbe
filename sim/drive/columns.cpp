#include "sim/drive/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <limits>
#include <utility>

#include "models/numerics.hpp"
#include "sim/input/input_error.hpp"
#include "sim/input/names.hpp"
#include "sim/input/numbers.hpp"

namespace steertwin::sim::drive {
namespace {

using models::kDegPerRad;
using models::kRadPerDeg;

constexpr auto kTimes =
    std::to_array<Unit>({{"s", 1, {"sec", "seconds"}}, {"ms", 1e-3}, {"us", 1e-6}, {"ns", 1e-9}});
constexpr auto kSpeeds = std::to_array<Unit>(
    {{"m/s", 1, {"mps"}}, {"km/h", 1 / 3.6, {"kph", "kmh", "kmph"}}, {"mph", models::kMpsPerMph}});
constexpr auto kAngles =
    std::to_array<Unit>({{"deg", 1, {"degrees"}}, {"rad", kDegPerRad, {"radians"}}});
constexpr auto kTorques = std::to_array<Unit>({{"Nm", 1, {"n_m"}}});
constexpr auto kYawRates =
    std::to_array<Unit>({{"rad/s", 1, {"radps"}}, {"deg/s", kRadPerDeg, {"degps", "dps"}}});
constexpr auto kAccels =
    std::to_array<Unit>({{"m/s^2", 1, {"mps2", "m_s2", "m_s"}}, {"g", 9.80665}});
constexpr auto kWheelRates =
    std::to_array<Unit>({{"deg/s", 1, {"degps", "dps"}}, {"rad/s", kDegPerRad, {"radps"}}});
constexpr auto kFlags = std::to_array<Unit>({{"", 1}});

constexpr double kUnbounded = std::numeric_limits<double>::max();

// clang-format off
constexpr std::array<ColumnInfo, kColumnCount> kColumns{{
    {Column::time, "time_s", "time", "time_s", kTimes, kUnbounded},
    {Column::speed, "speed_mps", "speed", "vehicle.speed_mps", kSpeeds, 75},
    {Column::angle, "steering_angle_deg", "steering_angle", "steering.angle_deg", kAngles, 1000},
    {Column::command, "steering_command_deg", "steering_command", "SteeringCommand.SCMD", kAngles, 1000},
    {Column::torque, "column_torque_nm", "column_torque", "steering.column_torque_nm", kTorques, 40},
    {Column::yaw_rate, "yaw_rate_radps", "yaw_rate", "vehicle.yaw_rate_radps", kYawRates, 2.5},
    {Column::lateral_accel, "lateral_accel_mps2", "lateral_accel", "vehicle.lateral_accel_mps2", kAccels, 25},
    {Column::enabled, "steering_enabled", "steering_enabled", "module.spoofing", kFlags, 1},
    {Column::max_rate, "steering_max_rate_degps", "steering_max_rate", "SteeringCommand.SVEL", kWheelRates, 2000},
}};
// clang-format on

const Unit* unit_named(const ColumnInfo& column, std::string_view plain) {
  const auto unit = std::ranges::find_if(column.units, [plain](const Unit& each) {
    return plain == plain_name(each.name) ||
           (!plain.empty() && std::ranges::count(each.spellings, plain) > 0);
  });
  return unit == column.units.end() ? nullptr : &*unit;
}

/// Takes a unit or a number. Empty for no text.
std::optional<double> factor_in(std::string_view text, const ColumnInfo& column) {
  if (const std::optional<double> number = parse_number(text);
      text.empty() || number.value_or(0) != 0) {
    return number;
  }
  const Unit* const unit = unit_named(column, plain_name(text));
  if (unit == nullptr) {
    throw InputError{fmt::format("{} is no unit of {}. It takes {}, or a factor", in_quotes(text),
                                 column.name, fmt::join(names_in(column.units), ", "))};
  }
  return unit->factor;
}

}  // namespace

std::span<const ColumnInfo> all_columns() {
  return kColumns;
}

const ColumnInfo& info_of(Column column) {
  return kColumns.at(static_cast<std::size_t>(column));
}

std::string plain_name(std::string_view heading) {
  std::string text = lower_case(heading);
  constexpr std::array<std::pair<std::string_view, std::string_view>, 3> kSigns{
      {{"°", " deg"}, {"²", "2"}, {"µ", "u"}}};
  for (const auto& [sign, word] : kSigns) {
    if (const std::size_t place = text.find(sign); place != std::string::npos) {
      text.replace(place, sign.size(), word);
    }
  }
  std::string name;
  bool between_words = false;
  for (const char character : text) {
    if (std::isalnum(static_cast<unsigned char>(character)) == 0) {
      between_words = !name.empty();
      continue;
    }
    name += std::exchange(between_words, false) ? "_" : "";
    name += character;
  }
  return name;
}

const Unit* unit_in_heading(const ColumnInfo& column, std::string_view heading) {
  const std::string name = plain_name(heading);
  if (name == plain_name(column.signal)) {
    return column.units.data();
  }
  if (!(name + '_').starts_with(fmt::format("{}_", column.stem))) {
    return nullptr;
  }
  return unit_named(column, name.substr(std::min(column.stem.size() + 1, name.size())));
}

void add_mapping(std::string_view option, ColumnMap& map) {
  try {
    const std::size_t equals = option.find('=');
    if (equals == std::string_view::npos) {
      throw InputError{"expected NAME=HEADING or NAME=HEADING:UNIT"};
    }
    const ColumnInfo& column =
        kColumns.at(index_of_name("column", trimmed(option.substr(0, equals)), names_in(kColumns)));
    const std::string_view source = option.substr(equals + 1);
    const std::size_t colon = source.rfind(':');
    Mapping mapping{.heading = std::string{trimmed(source.substr(0, colon))}};
    if (colon != std::string_view::npos) {
      const std::string_view unit = trimmed(source.substr(colon + 1));
      mapping.sign = unit.starts_with('-') ? -1 : 1;
      mapping.factor = factor_in(unit.substr(mapping.sign < 0 ? 1 : 0), column);
      mapping.heading = mapping.heading.empty() ? column.name : mapping.heading;
    }
    map[column.column] = std::move(mapping);
  } catch (const InputError& error) {
    throw InputError{fmt::format("--column {}: {}", in_quotes(option), error.what())};
  }
}

std::string mapping_option(Column column, std::string_view heading, std::string_view unit) {
  const bool needs_colon = !unit.empty() || heading.find(':') != std::string_view::npos;
  const std::string value =
      fmt::format("{}={}{}{}", info_of(column).name, heading, needs_colon ? ":" : "", unit);
  return "--column " + shell_quoted(value);
}

}  // namespace steertwin::sim::drive

#pragma once

#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "sim/input/range.hpp"
#include "sim/rig/rig_config.hpp"

namespace steertwin::sim {

/// One named value, bound to its field in a `RigConfig`.
struct Parameter {
  std::string_view name;
  /// A text has exactly the length of its span.
  std::variant<double*, float*, bool*, std::uint16_t*, std::uint32_t*, std::span<char>> field;
  std::string_view unit;
  Range range;
  /// Where the default comes from, or "assumed".
  std::string_view source;
  std::string_view description;
  bool whole = false;

  [[nodiscard]] bool is_text() const { return std::holds_alternative<std::span<char>>(field); }
  [[nodiscard]] bool takes_whole_numbers() const {
    return whole ||
           !(std::holds_alternative<double*>(field) || std::holds_alternative<float*>(field));
  }
  /// As `set` takes it.
  [[nodiscard]] std::string value() const;
  /// Throws `InputError` if the value is not valid.
  void set(std::string_view text) const;
};

/// Every parameter of the config's platform. They point into `config`.
[[nodiscard]] std::vector<Parameter> parameters_of(RigConfig& config);

// The parts of that list.
void add_firmware_parameters(firmware::Platform& firmware, std::vector<Parameter>& list);
void add_kit_parameters(firmware::Platform& firmware, std::vector<Parameter>& list);
void add_oscc_parameters(firmware::OsccModule::Config& config, std::vector<Parameter>& list);
void add_driveline_parameters(RigConfig& config, std::vector<Parameter>& list);
void add_plant_parameters(models::Plant::Parameters& plant, std::vector<Parameter>& list);

/// Sources that several parameters share. docs/models.md gives them in full.
namespace source {
inline constexpr std::string_view kAssumed = "assumed";
inline constexpr std::string_view kDatasheet = "Dataspeed datasheet";
inline constexpr std::string_view kTuned = "tuned on the model";
}  // namespace source

inline constexpr bool kWhole = true;
inline constexpr Range kFlag{0, 1};

}  // namespace steertwin::sim

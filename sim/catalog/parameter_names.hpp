#pragma once

#include "sim/catalog/parameters.hpp"
#include "sim/input/names.hpp"

namespace steertwin::sim {

/// A library may have parameters named `firmware.NAME` that the catalog lacks.
enum class FirmwareSource { built_in, library };

[[nodiscard]] Names parameter_names();

/// Of any platform. Setting it only checks a value. It is null for one of a library's own, and
/// `InputError` is thrown for any other unknown name.
[[nodiscard]] const Parameter* parameter_named(std::string_view name, FirmwareSource firmware);

/// `group` ends in its dot.
[[nodiscard]] bool is_in_group(std::string_view name, std::string_view group);

}  // namespace steertwin::sim

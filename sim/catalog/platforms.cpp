#include "sim/catalog/platforms.hpp"

#include <fmt/format.h>

#include "sim/input/input_error.hpp"
#include "sim/input/names.hpp"

namespace steertwin::sim {

bus::Platform platform_named(std::string_view name) {
  Names names;
  for (const bus::Platform platform : bus::kPlatforms) {
    names.push_back(bus::name_of(platform));
  }
  return bus::kPlatforms[index_of_name("platform", name, names)];
}

void require_angle_servo(bus::Platform platform) {
  if (bus::is_oscc(platform)) {
    throw InputError{
        fmt::format("{} has no angle servo: its host sends a torque. Use fca_wk2 or ford_u6",
                    bus::name_of(platform))};
  }
}

}  // namespace steertwin::sim

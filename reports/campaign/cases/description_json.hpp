#pragma once

#include <filesystem>
#include <string>

#include "sim/campaign/description.hpp"

// cases.json.
namespace steertwin::reports {

[[nodiscard]] std::string description_text(const sim::Description& description);

/// Throws `sim::InputError`.
[[nodiscard]] sim::Description read_description(const std::filesystem::path& path);

}  // namespace steertwin::reports

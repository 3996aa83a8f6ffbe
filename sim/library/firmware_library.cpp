#include "sim/library/firmware_library.hpp"

#include "sim/scenario/overrides.hpp"

namespace steertwin::sim {
namespace {

std::string note_on_unknown(const std::string& name) {
  const Names catalog = parameter_names();
  if (!find_name(name, catalog)) {
    throw LibraryError{"neither the firmware nor steertwin takes it: " +
                       unknown_name("parameter", name, catalog)};
  }
  return "the firmware does not take " + name + ", so it keeps its own value";
}

}  // namespace

FirmwareLibrary::FirmwareLibrary(const std::string& path)
    : library_{std::make_shared<const SharedLibrary>(path)} {
  std::ignore = FirmwareCalls{*library_};
}

void FirmwareLibrary::install_in(Scenario& scenario) const {
  const bus::Platform platform = scenario.config.platform;
  const std::vector<ParameterValue>& values = scenario.library_parameters;

  LibraryFirmware trial{*library_, platform};
  for (const auto& [name, text] : values) {
    if (!trial.set_parameter(name, text)) {
      scenario.notes.push_back(note_on_unknown(name));
    }
  }

  scenario.config.foreign_firmware = [library = library_, platform, values] {
    auto firmware = std::make_unique<LibraryFirmware>(*library, platform);
    for (const auto& [name, text] : values) {
      firmware->set_parameter(name, text);
    }
    return firmware;
  };
}

}  // namespace steertwin::sim

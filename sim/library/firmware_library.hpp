#pragma once

#include <memory>
#include <string>

#include "sim/library/library_firmware.hpp"
#include "sim/scenario/scenario.hpp"

namespace steertwin::sim {

/// A user's steering firmware, built against steertwin_firmware.h.
class FirmwareLibrary {
 public:
  /// Throws `InputError` if it is not such a library.
  explicit FirmwareLibrary(const std::string& path);

  /// Puts it in place of the scenario's steering firmware, and notes each parameter of the catalog
  /// that it does not take. Throws `LibraryError` if it refuses the platform, a value, or a name
  /// that the catalog lacks as well. The scenario may outlive this object.
  void install_in(Scenario& scenario) const;

 private:
  std::shared_ptr<const SharedLibrary> library_;
};

}  // namespace steertwin::sim

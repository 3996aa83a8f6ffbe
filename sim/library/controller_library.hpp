#pragma once

#include <memory>
#include <string>

#include "bus/platform.hpp"
#include "sim/controller/controller.hpp"
#include "sim/library/shared_library.hpp"

namespace steertwin::sim {

/// A user's control law, built against steertwin_controller.h.
class ControllerLibrary {
 public:
  /// Throws `InputError` if it is not such a library.
  explicit ControllerLibrary(const std::string& path);

  /// It may outlive this object, and throws `LibraryError` if the library refuses the platform.
  [[nodiscard]] ControllerFactory factory_for(bus::Platform platform) const;

 private:
  std::shared_ptr<const SharedLibrary> library_;
};

}  // namespace steertwin::sim

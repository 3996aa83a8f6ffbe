#pragma once

#include <array>
#include <string>
#include <vector>

#include "bus/platform.hpp"
#include "firmware_core/port/steertwin_firmware.h"
#include "sim/library/library_calls.hpp"
#include "sim/rig/modules/foreign_firmware.hpp"

namespace steertwin::sim {

/// One loaded copy of a library, and its functions.
struct FirmwareCalls : LibraryCalls {
  /// Throws `LibraryError` if it cannot be loaded, has another ABI version, or lacks a function.
  explicit FirmwareCalls(const SharedLibrary& library);

  decltype(&steertwin_firmware_create) create = nullptr;
  decltype(&steertwin_firmware_tick) tick = nullptr;
  decltype(&steertwin_firmware_destroy) destroy = nullptr;
  // These may stay null.
  decltype(&steertwin_firmware_set_parameter) set_parameter = nullptr;
  decltype(&steertwin_firmware_disengage_cause) disengage_cause = nullptr;
  decltype(&steertwin_firmware_clone) clone = nullptr;
};

/// An instance of a library's firmware. All of it throws `LibraryError`.
class LibraryFirmware final : public ForeignFirmware {
 public:
  /// A power-up, in a fresh copy of the library.
  LibraryFirmware(const SharedLibrary& library, bus::Platform platform);
  /// Takes over `instance`, which is a clone of the original's.
  LibraryFirmware(const LibraryFirmware& original, void* instance);

  /// Returns whether it knows the name. A value that it refuses is an error.
  bool set_parameter(const std::string& name, const std::string& text);

  void tick(const firmware::ModuleInputs& inputs) override;
  [[nodiscard]] const firmware::SteeringOutputs& outputs() const override { return outputs_; }
  [[nodiscard]] std::string_view cause() const override { return cause_; }
  [[nodiscard]] std::unique_ptr<ForeignFirmware> clone() const override;

 private:
  void write_inputs(const firmware::ModuleInputs& inputs);
  void check_outputs() const;
  void log_relay();

  FirmwareCalls calls_;
  /// After `calls_`, so that it is destroyed while its code is still loaded.
  std::shared_ptr<void> instance_;
  std::vector<steertwin_can_frame> received_;
  Padded<steertwin_vehicle_data> c_vehicle_;
  Padded<steertwin_firmware_inputs> c_inputs_;
  Padded<steertwin_firmware_outputs> c_outputs_;
  firmware::SteeringOutputs outputs_;
  std::string cause_;
  std::uint64_t ticks_ = 0;
};

}  // namespace steertwin::sim

#pragma once

#include <array>

#include "firmware_core/kit/kit_config.hpp"
#include "firmware_core/kit/kit_frame.hpp"

namespace steertwin::firmware {

/// The watchdog counter. The steering, brake and throttle modules each run one, and each watches
/// all three command streams and all three reports, so that no single failure can silence it.
/// In each tick: `observe` the frames, `update`, and then tell it what the supervisor did.
class Watchdog {
 public:
  Watchdog(const KitConfig::Watchdog& config, Module own);

  void observe(const KitFrame& frame, Microseconds time_us);
  void update(const ModuleInputs& inputs, ModuleOutputs& outputs);
  void on_own_event(Event event, ModuleOutputs& outputs) {
    if (event.transition != Transition::none) {
      follow_own(event, outputs);
    }
  }

  void limit(Nap& nap) const;
  /// Whether a command or report only repeats what it knows, and so can wait for a later tick.
  [[nodiscard]] bool is_routine(const KitFrame& frame) const;
  /// All that it takes from a sample of the car, in the low two bits.
  [[nodiscard]] static std::uint32_t gist(const VehicleData& vehicle);

  [[nodiscard]] bool tripped() const { return source_ != 0; }
  /// As WDCSRC numbers it.
  [[nodiscard]] std::uint8_t source() const { return source_; }

 private:
  /// In the order of each module's WDCSRC codes.
  enum class Fault : std::uint8_t { counter, disabled, command, report };

  struct Watched {
    Timer report_timer;
    /// Of its last report; negative before the first.
    std::int32_t flags = -1;
    std::uint8_t count = 0;
    bool has_count = false;
    bool counting = false;
    bool asked = false;
    bool engaged = false;
    /// True until a report says otherwise, so that the first one heard is no rise.
    bool watchdog_fault = true;
  };

  void observe_command(const KitFrame& frame);
  void observe_report(const KitFrame& frame, Microseconds time_us);
  void follow_own(Event event, ModuleOutputs& outputs);
  void follow_car(const VehicleData& vehicle, ModuleOutputs& outputs);
  void suspect(Module module, Fault fault);
  void trip_if_suspected(ModuleOutputs& outputs);

  KitConfig::Watchdog config_;
  Module own_;
  std::array<Watched, kEnabledModules> watched_;
  std::uint8_t source_ = 0;
  /// The first fault found since the last decision.
  std::uint8_t suspected_ = 0;
  bool armed_ = false;
  bool kit_engaged_ = false;
  bool parked_ = true;
  /// True until a sample says otherwise, so that a button held at power-up is no press.
  bool ok_pressed_ = true;
  bool started_ = false;
};

}  // namespace steertwin::firmware

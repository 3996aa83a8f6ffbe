#pragma once

#include <deque>
#include <vector>

#include "mcu/replay/servo_tap.hpp"
#include "sim/scenario/scenario.hpp"

namespace steertwin::benchmarks {

/// All that a steering module was given in one closed-loop run. The same code, given it again,
/// takes the very same paths, and so can be timed with no simulator around it.
class Tape {
 public:
  /// Of the scenario's own firmware and controller. Throws if the module does not do what the
  /// scenario expects, as its times would then be those of another mode.
  explicit Tape(const sim::Scenario& scenario);
  Tape(const Tape&) = delete;
  Tape& operator=(const Tape&) = delete;
  ~Tape() = default;

  /// A module as the run had it at power-up.
  [[nodiscard]] std::unique_ptr<sim::ForeignFirmware> power_up() const;

  [[nodiscard]] const std::vector<firmware::ModuleInputs>& ticks() const { return ticks_; }
  /// These are empty unless that code steered to an angle.
  [[nodiscard]] const std::vector<mcu::ServoCall>& servo_calls() const { return servo_calls_; }
  [[nodiscard]] const std::vector<sim::Controller::Inputs>& controller_calls() const {
    return controller_calls_;
  }

 private:
  class FirmwareTap;
  class ControllerTap;

  sim::RigConfig config_;
  std::vector<firmware::ModuleInputs> ticks_;
  // What those point to.
  std::deque<firmware::VehicleData> samples_;
  std::deque<std::vector<firmware::ReceivedFrame>> frames_;
  std::vector<mcu::ServoCall> servo_calls_;
  std::vector<sim::Controller::Inputs> controller_calls_;
};

}  // namespace steertwin::benchmarks

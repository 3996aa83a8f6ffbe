#include "benchmarks/ticks/tape.hpp"

#include <algorithm>

#include "sim/run/runner.hpp"

namespace steertwin::benchmarks {
namespace {

using firmware::ModuleInputs;
using firmware::SteeringOutputs;

/// Whichever firmware the configuration has, behind one interface.
class AnyFirmware : public sim::ForeignFirmware {
 public:
  explicit AnyFirmware(const sim::RigConfig& config)
      : firmware_{sim::SteeringFirmware::config_in(config), config.firmware.kit} {}

  void tick(const ModuleInputs& inputs) override { firmware_.tick(inputs); }
  [[nodiscard]] const SteeringOutputs& outputs() const override { return firmware_.outputs(); }
  [[nodiscard]] std::string_view cause() const override { return firmware_.foreign_cause(); }
  [[nodiscard]] std::unique_ptr<ForeignFirmware> clone() const override {
    throw std::logic_error{"a tape cannot fork"};
  }
  [[nodiscard]] bool listens_to(std::uint32_t id) const { return firmware_.listens_to(id); }

 private:
  sim::SteeringFirmware firmware_;
};

}  // namespace

class Tape::FirmwareTap final : public AnyFirmware {
 public:
  FirmwareTap(const sim::RigConfig& config, Tape& tape) : AnyFirmware{config}, tape_{&tape} {
    if (!config.foreign_firmware && !config.controller && !bus::is_oscc(config.platform)) {
      servo_.emplace(config.firmware.steering, config.firmware.kit);
    }
  }

  void tick(const ModuleInputs& given) override {
    if (tape_->ticks_.empty() || tape_->ticks_.back().vehicle_time_us != given.vehicle_time_us) {
      tape_->samples_.push_back(*given.vehicle);
    }
    std::vector<firmware::ReceivedFrame>& frames = tape_->frames_.emplace_back();
    std::ranges::copy_if(given.frames, std::back_inserter(frames),
                         [this](const auto& heard) { return listens_to(heard.frame.id); });
    ModuleInputs& inputs = tape_->ticks_.emplace_back(given);
    inputs.vehicle = &tape_->samples_.back();
    inputs.frames = frames;

    AnyFirmware::tick(inputs);
    if (const auto call = servo_ ? servo_->follow(inputs, outputs()) : std::nullopt) {
      tape_->servo_calls_.push_back(*call);
    }
  }

 private:
  Tape* tape_;
  std::optional<mcu::ServoTap> servo_;
};

class Tape::ControllerTap final : public sim::Controller {
 public:
  explicit ControllerTap(Tape& tape) : tape_{&tape}, controller_{tape.config_.controller()} {}

  double step(const Inputs& inputs) override {
    tape_->controller_calls_.push_back(inputs);
    return controller_->step(inputs);
  }
  [[nodiscard]] std::unique_ptr<Controller> clone() const override {
    throw std::logic_error{"a tape cannot fork"};
  }

 private:
  Tape* tape_;
  std::unique_ptr<Controller> controller_;
};

Tape::Tape(const sim::Scenario& scenario) : config_{scenario.config} {
  sim::RigConfig inner = config_;
  if (config_.controller) {
    inner.controller = [this] { return std::make_unique<ControllerTap>(*this); };
  }
  sim::Scenario tapped = scenario;
  tapped.config.foreign_firmware = [&] { return std::make_unique<FirmwareTap>(inner, *this); };
  const spec::Check mode = sim::run(tapped).checks.front();
  if (mode.status != spec::Status::passed) {
    throw std::runtime_error{"the module does not keep to this mode: " + mode.name};
  }
}

std::unique_ptr<sim::ForeignFirmware> Tape::power_up() const {
  return std::make_unique<AnyFirmware>(config_);
}

}  // namespace steertwin::benchmarks

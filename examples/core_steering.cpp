// steertwin's own steering firmware, as a library for `steertwin run --firmware`.
#include <algorithm>
#include <optional>
#include <variant>

#include "firmware_core/port/c_boundary.hpp"
#include "sim/catalog/parameters.hpp"

namespace steertwin {
namespace {

using firmware::Cause;
using firmware::OsccModule;
using firmware::Platform;
using firmware::SteeringModule;

using Config = std::variant<Platform, OsccModule::Config>;

std::optional<Config> config_of(std::string_view platform) {
  constexpr auto kConfigs = std::to_array<std::pair<std::string_view, Config>>({
      {"fca_wk2", firmware::fca_wk2()},
      {"ford_u6", firmware::ford_u6()},
      {"oscc_v1_1", firmware::oscc_v1_1()},
      {"oscc_v1_2", firmware::oscc_v1_2()},
  });
  for (const auto& [name, config] : kConfigs) {
    if (name == platform) {
      return config;
    }
  }
  return std::nullopt;
}

std::vector<sim::Parameter> parameters_of(Config& config) {
  std::vector<sim::Parameter> list;
  if (Platform* const platform = std::get_if<Platform>(&config)) {
    sim::add_firmware_parameters(*platform, list);
    sim::add_kit_parameters(*platform, list);
  } else {
    sim::add_oscc_parameters(std::get<OsccModule::Config>(config), list);
  }
  return list;
}

/// steertwin has checked the value against the same table.
void assign(const sim::Parameter& parameter, double number, std::string_view text) {
  std::visit(
      [&]<typename Field>(Field target) {
        if constexpr (std::is_pointer_v<Field>) {
          *target = static_cast<std::remove_pointer_t<Field>>(number);
        } else {
          text.copy(target.data(), target.size());
        }
      },
      parameter.field);
}

const char* words_for(Cause cause) {
  // clang-format off
  switch (cause) {
    case Cause::host_disabled: return "the host disabled it";
    case Cause::command_timeout: return "the commands timed out";
    case Cause::driver_override: return "driver override";
    case Cause::sensor_fault: return "torque sensor fault";
    case Cause::unsupported_command: return "unsupported command";
    case Cause::supply_fault: return "supply fault";
    case Cause::calibration_lost: return "calibration lost";
    case Cause::vehicle_bus_fault: return "vehicle bus fault";
    case Cause::watchdog: return "the watchdog counter tripped";
    case Cause::ulc_disabled: return "the ULC let go";
    case Cause::ulc_timeout: return "the ULC's commands timed out";
    case Cause::other_override: return "driver override in another module";
    case Cause::peer_fault: return "fault in another module";
    default: return nullptr;
  }
  // clang-format on
}

/// What a board port does: it filters the frames, and moves the signals to and from the module.
class Port {
 public:
  explicit Port(const Config& config) : config_{config}, module_{power_up(config)} {}

  bool set_parameter(std::string_view name, double number, std::string_view text) {
    const std::vector<sim::Parameter> parameters = parameters_of(config_);
    const auto found = std::ranges::find(parameters, name, &sim::Parameter::name);
    if (found == parameters.end()) {
      return false;
    }
    assign(*found, number, text);
    module_ = power_up(config_);
    return true;
  }

  void tick(const steertwin_firmware_inputs& inputs, steertwin_firmware_outputs& c_outputs) {
    const firmware::SteeringOutputs& outputs =
        std::visit([&](auto& module) -> auto& { return run(module, inputs); }, module_);
    firmware::copy_to_c(outputs, c_outputs);
    for (const firmware::Event event : outputs.events.items()) {
      if (event.transition == firmware::Transition::disengaged) {
        cause_ = event.cause;
      }
    }
  }

  [[nodiscard]] Cause cause() const { return cause_; }

 private:
  using Module = std::variant<SteeringModule, OsccModule>;

  static Module power_up(const Config& config) {
    if (const Platform* const platform = std::get_if<Platform>(&config)) {
      return SteeringModule{platform->steering, platform->kit};
    }
    return OsccModule{std::get<OsccModule::Config>(config)};
  }

  template <typename Firmware>
  const firmware::SteeringOutputs& run(Firmware& module, const steertwin_firmware_inputs& inputs) {
    received_.clear();
    for (const steertwin_can_frame& frame : std::span{inputs.frames, inputs.frame_count}) {
      if (Firmware::listens_to(frame.id)) {
        received_.push({.frame = firmware::from_c(frame), .time_us = frame.time_us});
      }
    }
    const firmware::VehicleData vehicle = firmware::from_c(*inputs.vehicle);
    return module.tick({.now_us = inputs.now_us,
                        .supply_mv = inputs.supply_mv,
                        .adc = std::to_array(inputs.adc),
                        .vehicle = &vehicle,
                        .vehicle_time_us = inputs.vehicle->time_us,
                        .frames = received_.items(),
                        .transmit_stalled = inputs.transmit_stalled != 0});
  }

  Config config_;
  Module module_;
  /// The wire carries at most 11 between ticks.
  firmware::FixedList<firmware::ReceivedFrame, 24> received_;
  Cause cause_ = Cause::none;
};

}  // namespace
}  // namespace steertwin

using steertwin::Port;

uint32_t steertwin_firmware_abi_version() {
  return STEERTWIN_FIRMWARE_ABI_VERSION;
}

void* steertwin_firmware_create(const steertwin_firmware_setup* setup) {
  const auto config = steertwin::config_of(setup->platform);
  return config ? new Port{*config} : nullptr;
}

void steertwin_firmware_tick(void* instance, const steertwin_firmware_inputs* inputs,
                             steertwin_firmware_outputs* outputs) {
  static_cast<Port*>(instance)->tick(*inputs, *outputs);
}

void steertwin_firmware_destroy(void* instance) {
  delete static_cast<Port*>(instance);
}

int steertwin_firmware_set_parameter(void* instance, const char* name, double number,
                                     const char* text) {
  const bool taken = static_cast<Port*>(instance)->set_parameter(name, number, text);
  return taken ? STEERTWIN_PARAMETER_TAKEN : STEERTWIN_PARAMETER_UNKNOWN;
}

const char* steertwin_firmware_disengage_cause(void* instance) {
  return steertwin::words_for(static_cast<const Port*>(instance)->cause());
}

void* steertwin_firmware_clone(const void* instance) {
  return new Port{*static_cast<const Port*>(instance)};
}

#include "spec/watchdog/layout.hpp"

namespace steertwin::spec::watchdog {

ControlLayout::ControlLayout(const bus::Message& command, const bus::Message& report)
    : enable{command, {"EN"}},
      clear{command, {"CLEAR"}},
      from_ulc{command, {"RES1"}},
      mode{command, {"EN", "RES1", "CMD_TYPE"}},
      type{command, "CMD_TYPE"},
      value{command, "PCMD"},
      count{command, "COUNT"},
      enabled{report, {"EN"}},
      overridden{report, {"OVERRIDE"}},
      timed_out{report, {"TMOUT"}},
      tripped{report, {"FLTWDC"}},
      driver{report, {"DRIVER"}},
      braking{report, {"WDCBRK"}},
      power_fault{report, {"FLTPWR"}},
      faults{report, {"FLT1", "FLT2", "FLTPWR", "FLTCAL"}},
      status{report,
             {"EN", "OVERRIDE", "TMOUT", "FLTWDC", "DRIVER", "WDCBRK", "WDCSRC", "FLT1", "FLT2",
              "FLTPWR", "FLTCAL"}},
      source{report, "WDCSRC"},
      input{report, "PI"},
      output{report, "PO"} {}

PerControl<ControlLayout> control_layouts(bus::Platform platform) {
  const auto layout = [platform](std::string_view command, std::string_view report) {
    return ControlLayout{bus::message_of(platform, command), bus::message_of(platform, report)};
  };
  return {{layout("SteeringCommand", "SteeringReport"), layout("BrakeCommand", "BrakeReport"),
           layout("ThrottleCommand", "ThrottleReport")}};
}

CarLayout::CarLayout(bus::Platform platform)
    : speed_kph{bus::message_of(platform, "SteeringReport"), "SPEED"},
      gear{bus::message_of(platform, "GearReport"), "STATE"},
      ok_button{bus::message_of(platform, "MiscReport"), {"LDOK"}},
      bus_fault{bus::message_of(platform, "MiscReport"), {"FLTBUS"}} {}

}  // namespace steertwin::spec::watchdog

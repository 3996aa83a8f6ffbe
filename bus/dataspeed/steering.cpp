#include "bus/dataspeed/topics.hpp"
#include "bus/field.hpp"

namespace steertwin::bus::dataspeed {
namespace {

using namespace std::chrono_literals;

constexpr Scale kAngle{1, 10, "deg"};
constexpr Scale kCommandTorque{1, 128, "Nm"};

Signal steering_mode(std::string_view name, int bit) {
  return flag(name, bit, "Steering mode").labels({{0, "ANGLE"}, {1, "TORQUE"}});
}

Message steering_command() {
  const Signal mode = steering_mode("CMD_TYPE", 23);
  return command(
      "SteeringCommand", 0x064, 8, 20ms,
      {
          signed_value("SCMD", 0, 16, kAngle, "Wanted angle, or torque if CMD_TYPE is 1")
              .scaled_by(mode, {{1, kCommandTorque}}),
          flag("EN", 16, "Asks the module to steer"),
          flag("CLEAR", 17, "Asks it to clear a driver override"),
          flag("IGNORE", 18, "Driver torque sets no override"),
          flag("QUIET", 20, "No chime on a driver override"),
          mode,
          unsigned_value("SVEL", 24, 8, {4, 1, "deg/s"}, "Steering rate limit").zero_means(500),
          integer("COUNT", 56, 8, "Watchdog counter"),
      });
}

Message steering_report(Platform platform) {
  const Signal mode = steering_mode("TMODE", 31);
  return report(
      "SteeringReport", 0x065, 8, 20ms,
      {
          signed_value("ANGLE", 0, 16, kAngle, "Measured steering wheel angle")
              .may_be_unknown(platform),
          signed_value("CMD", 16, 15, kAngle, "The command after clamping; a torque if TMODE is 1")
              .scaled_by(mode, {{1, kCommandTorque}})
              .may_be_unknown(platform),
          mode,
          unsigned_value("SPEED", 32, 16, {1, 100, "km/h"}, "Vehicle speed, as a magnitude")
              .may_be_unknown(platform),
          signed_value("TORQUE", 48, 8, {1, 16, "Nm"}, "Measured column torque")
              .may_be_unknown(platform),
          flag("EN", 56, "The module is steering"),
          flag("OVERRIDE", 57, "A driver override is latched"),
          flag("FLTPWR", 58, "Power fault"),
          flag("FLTWDC", 59, "Watchdog counter fault"),
          flag("FLT1", 60, "Torque sensor fault on channel 1"),
          flag("FLT2", 61, "Torque sensor fault on channel 2"),
          flag("FLTCAL", 62, "Calibration fault"),
          flag("TMOUT", 63, "The last command is stale"),
      });
}

}  // namespace

std::vector<Message> steering_messages(Platform platform) {
  return {steering_command(), steering_report(platform)};
}

}  // namespace steertwin::bus::dataspeed

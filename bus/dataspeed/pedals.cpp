#include "bus/dataspeed/topics.hpp"
#include "bus/field.hpp"

namespace steertwin::bus::dataspeed {
namespace {

using namespace std::chrono_literals;

constexpr Scale kDuty{1, 65535, "duty"};
constexpr Scale kFraction{1, 65535, "fraction"};
constexpr Scale kTorque{1, 1, "Nm"};
constexpr Scale kDeceleration{1, 1000, "m/s^2"};

Field command_type() {
  return integer("CMD_TYPE", 20, 4, "What PCMD stands for");
}

std::vector<Signal> shared_command_signals() {
  return {
      flag("EN", 24, "Asks the module to work the pedal"),
      flag("CLEAR", 25, "Asks it to clear a driver override"),
      flag("IGNORE", 26, "The driver's foot sets no override"),
      flag("RES1", 31, "Reserved; keeps the vendor's driver from warning of another commander"),
      integer("COUNT", 56, 8, "Watchdog counter"),
  };
}

std::vector<Signal> shared_report_signals() {
  return {
      integer("WDCSRC", 52, 4, "What tripped the watchdog")
          .labels({{0, "NONE"},
                   {1, "OTHER_BRAKE"},
                   {2, "OTHER_THROTTLE"},
                   {3, "OTHER_STEERING"},
                   {4, "BRAKE_COUNTER"},
                   {5, "BRAKE_DISABLED"},
                   {6, "BRAKE_COMMAND"},
                   {7, "BRAKE_REPORT"},
                   {8, "THROTTLE_COUNTER"},
                   {9, "THROTTLE_DISABLED"},
                   {10, "THROTTLE_COMMAND"},
                   {11, "THROTTLE_REPORT"},
                   {12, "STEERING_COUNTER"},
                   {13, "STEERING_DISABLED"},
                   {14, "STEERING_COMMAND"},
                   {15, "STEERING_REPORT"}}),
      flag("EN", 56, "The module is working the pedal"),
      flag("OVERRIDE", 57, "A driver override is latched"),
      flag("DRIVER", 58, "The driver is pressing the pedal"),
      flag("FLTWDC", 59, "Watchdog counter fault"),
      flag("FLT1", 60, "Fault on channel 1"),
      flag("FLT2", 61, "Fault on channel 2"),
      flag("FLTPWR", 62, "Power fault"),
      flag("TMOUT", 63, "The last command is stale"),
  };
}

Message brake_command(Platform platform) {
  const Signal type = command_type().labels(
      {{0, "NONE"}, {1, "PEDAL"}, {2, "PERCENT"}, {3, "TORQUE"}, {4, "TORQUE_RQ"}, {6, "DECEL"}});
  Message message =
      command("BrakeCommand", 0x060, 8, 20ms, shared_command_signals(), Module::brake);
  add(message,
      {
          unsigned_value("PCMD", 0, 16, kDeceleration, "Wanted braking, in the unit of CMD_TYPE")
              .scaled_by(type, {{1, kDuty}, {2, kFraction}, {3, kTorque}, {4, kTorque}}),
          type,
      });
  if (platform == Platform::ford_u6) {
    add(message, {
                     flag("BCMD", 16, "Asks for the brake lamps (legacy)"),
                     flag("ABOO", 17, "Lets the module work the brake lamps itself (legacy)"),
                 });
  }
  return message;
}

Message brake_report(Platform platform) {
  const Signal type =
      flag("BTYPE", 48, "How the module brakes, which sets the units of PI, PC and PO")
          .labels({{0, "PEDAL_EMULATOR"}, {1, "ACC_AEB"}});
  const auto level = [&type](std::string_view name, int start_bit, Scale scale,
                             std::string_view description) -> Signal {
    return unsigned_value(name, start_bit, 16, scale, description).scaled_by(type, {{0, kDuty}});
  };
  Message message = report("BrakeReport", 0x061, 8, 20ms, shared_report_signals(), Module::brake);
  add(message, {
                   level("PI", 0, kTorque, "The driver's braking"),
                   level("PC", 16, kDeceleration, "The braking commanded"),
                   level("PO", 32, kDeceleration, "The braking put out"),
                   type,
                   flag("WDCBRK", 51, "The watchdog is braking"),
               });
  if (platform == Platform::ford_u6) {
    add(message, {
                     flag("BC", 49, "The brake lamps are commanded on"),
                     flag("BI", 50, "The driver's brake lamp switch is on"),
                 });
  }
  return message;
}

Message throttle_command() {
  const Signal type = command_type().labels({{0, "NONE"}, {1, "PEDAL"}, {2, "PERCENT"}});
  Message message =
      command("ThrottleCommand", 0x062, 8, 20ms, shared_command_signals(), Module::throttle);
  add(message,
      {
          unsigned_value("PCMD", 0, 16, kFraction, "Wanted throttle, in the unit of CMD_TYPE")
              .scaled_by(type, {{1, kDuty}}),
          type,
      });
  return message;
}

Message throttle_report() {
  Message message =
      report("ThrottleReport", 0x063, 8, 20ms, shared_report_signals(), Module::throttle);
  add(message, {
                   unsigned_value("PI", 0, 16, kDuty, "The driver's pedal signal"),
                   unsigned_value("PC", 16, 16, kDuty, "The pedal signal commanded"),
                   unsigned_value("PO", 32, 16, kDuty, "The pedal signal put out"),
               });
  return message;
}

}  // namespace

std::vector<Message> pedal_messages(Platform platform) {
  return {brake_command(platform), brake_report(platform), throttle_command(), throttle_report()};
}

}  // namespace steertwin::bus::dataspeed

#include "bus/dataspeed/topics.hpp"
#include "bus/field.hpp"

namespace steertwin::bus::dataspeed {
namespace {

using namespace std::chrono_literals;

Signal turn_signal(std::string_view name, std::string_view description) {
  return integer(name, 0, 2, description).labels({{0, "NONE"}, {1, "LEFT"}, {2, "RIGHT"}});
}

Message turn_signal_command() {
  return command("TurnSignalCommand", 0x068, 1, 50ms,
                 {turn_signal("TRNCMD", "Wanted turn signal")});
}

std::vector<Signal> shared_buttons() {
  return {
      flag("RES", 13, "Cruise button: resume"),
      flag("CNCL", 14, "Cruise button: cancel"),
      flag("ONOFF", 16, "Cruise button: on or off"),
      flag("SINC", 18, "Cruise button: set, faster"),
      flag("SDEC", 19, "Cruise button: set, slower"),
      flag("GINC", 20, "Cruise button: longer gap"),
      flag("GDEC", 21, "Cruise button: shorter gap"),
      flag("LDOK", 34, "Left pad: OK"),
      flag("LDUP", 35, "Left pad: up"),
      flag("LDDWN", 36, "Left pad: down"),
      flag("LDLFT", 37, "Left pad: left"),
      flag("LDRHT", 38, "Left pad: right"),
  };
}

std::vector<Signal> aviator_buttons() {
  return {
      flag("ON", 11, "Cruise button: on"),
      flag("OFF", 12, "Cruise button: off"),
      flag("RINC", 15, "Cruise button: resume, faster"),
      flag("RESCNCL", 17, "Cruise button: resume or cancel"),
      flag("LKAEN", 22, "Button: lane keeping on or off"),
      flag("RDEC", 39, "Cruise button: resume, slower"),
      flag("RDOK", 42, "Right pad: OK"),
      flag("RDUP", 43, "Right pad: up"),
      flag("RDDWN", 44, "Right pad: down"),
      flag("RDLFT", 45, "Right pad: left"),
      flag("RDRHT", 46, "Right pad: right"),
      flag("MEDIA", 47, "Button: media"),
      flag("VINC", 48, "Button: louder"),
      flag("VDEC", 49, "Button: quieter"),
      flag("MUTE", 50, "Button: mute"),
      flag("SPEAK", 51, "Button: voice control"),
      flag("PREV", 52, "Button: previous track"),
      flag("NEXT", 53, "Button: next track"),
      flag("CSTRT", 54, "Button: take a call"),
      flag("CEND", 55, "Button: hang up"),
  };
}

std::vector<Signal> aviator_body_state() {
  return {
      integer("HIBEAM", 2, 2, "High beams")
          .labels({{0, "NULL"}, {1, "FLASH_TO_PASS"}, {2, "HIGH"}}),
      integer("WIPER", 4, 4, "What the wipers are doing")
          .labels({{0, "OFF"},
                   {1, "AUTO_OFF"},
                   {2, "OFF_MOVING"},
                   {3, "MANUAL_OFF"},
                   {4, "MANUAL_ON"},
                   {5, "MANUAL_LOW"},
                   {6, "MANUAL_HIGH"},
                   {7, "MIST_FLICK"},
                   {8, "WASH"},
                   {9, "AUTO_LOW"},
                   {10, "AUTO_HIGH"},
                   {11, "COURTESY_WIPE"},
                   {12, "AUTO_ADJUST"},
                   {13, "RESERVED"},
                   {14, "STALLED"},
                   {15, "NO_DATA"}}),
      integer("AMBIENT", 8, 3, "The light outside")
          .labels({{0, "DARK"},
                   {1, "LIGHT"},
                   {2, "TWILIGHT"},
                   {3, "TUNNEL_ON"},
                   {4, "TUNNEL_OFF"},
                   {7, "NO_DATA"}}),
      flag("DOORD", 24, "The driver's door is open"),
      flag("DOORP", 25, "The front passenger's door is open"),
      flag("DOORL", 26, "The rear left door is open"),
      flag("DOORR", 27, "The rear right door is open"),
      flag("HOOD", 28, "The hood is open"),
      flag("TRUNK", 29, "The trunk is open"),
      flag("PDECT", 30, "The passenger's seat is taken"),
      flag("PABAG", 31, "The passenger's airbag is armed"),
      flag("BELTD", 32, "The driver's belt is fastened"),
      flag("BELTP", 33, "The passenger's belt is fastened"),
      unsigned_value("OTEMP", 56, 8, {1, 2, "degC", -40}, "Temperature outside").codes(0xFE, 0xFF),
  };
}

Message misc_report(Platform platform) {
  const bool aviator = platform == Platform::ford_u6;
  Message message = report("MiscReport", 0x069, aviator ? 8 : 6, 50ms,
                           {
                               turn_signal("TRNSTAT", "The turn signal that is on"),
                               flag("FLTBUS", 23, "Fault on the car's bus"),
                           });
  add(message, shared_buttons());
  if (aviator) {
    add(message, aviator_buttons());
    add(message, aviator_body_state());
  } else {
    add(message, {flag("CCMODE", 40, "Cruise button: mode")});
  }
  return message;
}

Message fuel_level(Platform platform) {
  Message message = report(
      "FuelLevel", 0x072, 8, 100ms,
      {
          signed_value("FUEL", 0, 11, {108'696, 1'000'000, "%"}, "How full the tank is"),
          unsigned_value("BATTERY_12V", 24, 8, {1, 16, "V"}, "Voltage of the 12 V battery"),
          unsigned_value("ODOMETER", 32, 24, {1, 10, "km"}, "Distance driven in the car's life"),
      });
  if (platform == Platform::ford_u6) {
    add(message,
        {unsigned_value("BATTERY_HEV", 14, 10, {1, 2, "V"}, "Voltage of a hybrid's battery")});
  }
  return message;
}

Signal sonar(std::string_view name, int start_bit, std::string_view description) {
  return unsigned_value(name, start_bit, 4, {3, 20, "m", 0.15}, description)
      .labels({{0, "NOTHING_DETECTED"}});
}

Message surround() {
  return report("Surround", 0x073, 8, 200ms,
                {
                    flag("CTALA", 0, "Traffic is crossing on the left"),
                    flag("CTALE", 1, "The left cross-traffic alert is switched on"),
                    flag("BLISLA", 2, "Something is in the left blind spot"),
                    flag("BLISLE", 3, "The left blind-spot alert is switched on"),
                    flag("CTARA", 4, "Traffic is crossing on the right"),
                    flag("CTARE", 5, "The right cross-traffic alert is switched on"),
                    flag("BLISRA", 6, "Something is in the right blind spot"),
                    flag("BLISRE", 7, "The right blind-spot alert is switched on"),
                    sonar("SONAR00", 8, "Range at the front, left side"),
                    sonar("SONAR01", 12, "Range at the front, left corner"),
                    sonar("SONAR02", 16, "Range at the front, left of centre"),
                    sonar("SONAR03", 20, "Range at the front, right of centre"),
                    sonar("SONAR04", 24, "Range at the front, right corner"),
                    sonar("SONAR05", 28, "Range at the front, right side"),
                    sonar("SONAR06", 32, "Range at the rear, left side"),
                    sonar("SONAR07", 36, "Range at the rear, left corner"),
                    sonar("SONAR08", 40, "Range at the rear, left of centre"),
                    sonar("SONAR09", 44, "Range at the rear, right of centre"),
                    sonar("SONAR10", 48, "Range at the rear, right corner"),
                    sonar("SONAR11", 52, "Range at the rear, right side"),
                    flag("ENSNR", 62, "The sonars are switched on"),
                    flag("FLTSNR", 63, "Sonar fault"),
                });
}

Message driver_assist() {
  Message message = report(
      "DriverAssist", 0x079, 3, 200ms,
      {
          unsigned_value("DECEL", 0, 8, {1, 16, "m/s^2"}, "Braking by the car's own assistance"),
          integer("DECEL_SRC", 8, 2, "The system that is braking")
              .labels({{0, "NONE"}, {1, "AEB"}, {2, "ACC"}}),
          flag("FCWE", 11, "The collision warning is switched on"),
          flag("FCWA", 12, "The car is warning of a collision"),
          flag("AEBE", 13, "Emergency braking is switched on"),
          flag("AEBP", 14, "Emergency braking is priming the brakes"),
          flag("AEBA", 15, "Emergency braking is acting"),
          flag("ACCE", 17, "Adaptive cruise is switched on"),
          flag("ACCB", 18, "Adaptive cruise is braking").alias("ACCP"),
      });
  message.on_event = true;
  return message;
}

}  // namespace

std::vector<Message> body_messages(Platform platform) {
  std::vector<Message> messages{turn_signal_command(), misc_report(platform), fuel_level(platform)};
  if (platform == Platform::ford_u6) {
    messages.insert(messages.end(), {surround(), driver_assist()});
  }
  return messages;
}

}  // namespace steertwin::bus::dataspeed

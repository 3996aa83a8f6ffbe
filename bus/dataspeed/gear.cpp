#include "bus/dataspeed/topics.hpp"
#include "bus/field.hpp"

namespace steertwin::bus::dataspeed {
namespace {

using namespace std::chrono_literals;

Signal gear(std::string_view name, int start_bit, std::string_view description) {
  return integer(name, start_bit, 3, description)
      .labels({{0, "NONE"}, {1, "PARK"}, {2, "REVERSE"}, {3, "NEUTRAL"}, {4, "DRIVE"}, {5, "LOW"}});
}

Message gear_command() {
  Message message = command("GearCommand", 0x066, 1, 0ms,
                            {
                                gear("GCMD", 0, "Wanted gear"),
                                flag("CLEAR", 7, "Asks the module to clear a driver override"),
                            },
                            Module::shifter);
  message.on_event = true;
  return message;
}

Message gear_report() {
  return report("GearReport", 0x067, 2, 50ms,
                {
                    gear("STATE", 0, "The gear that the car is in"),
                    flag("OVERRIDE", 3, "A driver override is latched"),
                    gear("CMD", 4, "The gear commanded"),
                    flag("FLTBUS", 7, "Fault on the car's bus"),
                    integer("REJECT", 8, 3, "Why the command was refused")
                        .labels({{0, "NONE"},
                                 {1, "SHIFT_IN_PROGRESS"},
                                 {2, "OVERRIDE"},
                                 {3, "ROTARY_LOW"},
                                 {4, "ROTARY_PARK"},
                                 {5, "VEHICLE"}}),
                },
                Module::shifter);
}

}  // namespace

std::vector<Message> gear_messages() {
  return {gear_command(), gear_report()};
}

}  // namespace steertwin::bus::dataspeed

#include "bus/oscc/messages.hpp"

#include "bus/field.hpp"

namespace steertwin::bus {
namespace {

using namespace std::chrono_literals;

constexpr Time kOnEvent{};

struct Ids {
  std::uint32_t enable, disable, command, report, fault;
};

Signal magic() {
  return integer("MAGIC", 0, 16, "05 CC, without which a frame is ignored").preset(0xCC05);
}

Signal trouble_codes(int start_bit) {
  return integer("DTCS", start_bit, 8, "1 for a sensor that reads zero, plus 2 for an override");
}

std::vector<Signal> command_signals(Platform platform) {
  if (platform == Platform::oscc_v1_2) {
    return {magic(), float_value("TORQUE", 16, "From -1 to 1; clockwise is positive")};
  }
  return {magic(), integer("SPOOF_LOW", 16, 16, "DAC code; rises with torque to the right"),
          integer("SPOOF_HIGH", 32, 16, "DAC code; rises with torque to the left")};
}

Message sent_by(Sender sender, Message message) {
  message.sender = sender;
  return message;
}

Message fault_report(std::uint32_t id) {
  const Signal origin = integer("ORIGIN", 16, 32, "The module at fault")
                            .labels({{0, "BRAKE"}, {1, "STEERING"}, {2, "THROTTLE"}});
  return sent_by(Sender::module_or_host,
                 report("FaultReport", id, 8, kOnEvent, {magic(), origin, trouble_codes(48)}));
}

Message steering_angle() {
  const Signal angle =
      signed_value("ANGLE", 0, 16, {1, 10, "deg"}, "Of the steering wheel; left is positive");
  return sent_by(Sender::gateway, report("SteeringAngle", 0x2B0, 8, 10ms, {angle}));
}

Message wheel_speed() {
  constexpr Scale kSpeed{1, 50, "mph"};
  return sent_by(Sender::gateway, report("WheelSpeed", 0x4B0, 8, 20ms,
                                         {unsigned_value("FL", 0, 16, kSpeed, "Front left"),
                                          unsigned_value("FR", 16, 16, kSpeed, "Front right"),
                                          unsigned_value("RL", 32, 16, kSpeed, "Rear left"),
                                          unsigned_value("RR", 48, 16, kSpeed, "Rear right")}));
}

}  // namespace

std::vector<Message> oscc_messages(Platform platform) {
  const Ids ids = platform == Platform::oscc_v1_1 ? Ids{0x54, 0x55, 0x64, 0x65, 0x99}
                                                  : Ids{0x80, 0x81, 0x82, 0x83, 0xAF};
  return {command("SteeringEnable", ids.enable, 8, kOnEvent, {magic()}),
          command("SteeringDisable", ids.disable, 8, kOnEvent, {magic()}),
          command("SteeringCommand", ids.command, 8, 50ms, command_signals(platform)),
          report("SteeringReport", ids.report, 8, 20ms,
                 {magic(), integer("ENABLED", 16, 8, "The module is steering"),
                  integer("OVERRIDE", 24, 8, "The driver is overriding it"), trouble_codes(32)}),
          fault_report(ids.fault),
          steering_angle(),
          wheel_speed()};
}

}  // namespace steertwin::bus

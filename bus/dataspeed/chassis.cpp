#include <array>
#include <span>

#include "bus/dataspeed/topics.hpp"
#include "bus/field.hpp"

namespace steertwin::bus::dataspeed {
namespace {

using namespace std::chrono_literals;

/// One 16-bit signal for each wheel, made by `field(name, start_bit, description)`.
template <typename MakeField>
std::vector<Signal> each_wheel(MakeField field) {
  return {field("FL", 0, "Front left wheel"), field("FR", 16, "Front right wheel"),
          field("RL", 32, "Rear left wheel"), field("RR", 48, "Rear right wheel")};
}

Message wheel_speed(Platform platform) {
  const auto speed = [platform](std::string_view name, int start_bit, std::string_view wheel) {
    return signed_value(name, start_bit, 16, {1, 100, "rad/s"}, wheel).may_be_unknown(platform);
  };
  return report("WheelSpeed", 0x06A, 8, 10ms, each_wheel(speed));
}

Message wheel_position() {
  const auto position = [](std::string_view name, int start_bit, std::string_view wheel) {
    return signed_value(name, start_bit, 16, {1, 1, "count"}, wheel);
  };
  return report("WheelPosition", 0x070, 8, 20ms, each_wheel(position));
}

Message tire_pressure() {
  const auto pressure = [](std::string_view name, int start_bit, std::string_view wheel) {
    return unsigned_value(name, start_bit, 16, {1, 1, "kPa"}, wheel).may_be_unknown();
  };
  return report("TirePressure", 0x071, 8, 500ms, each_wheel(pressure));
}

Message acceleration() {
  constexpr Scale kScale{1, 100, "m/s^2"};
  return report(
      "Acceleration", 0x06B, 6, 10ms,
      {
          signed_value("LAT", 0, 16, kScale, "Acceleration to the right").may_be_unknown(),
          signed_value("LONG", 16, 16, kScale, "Acceleration forward").may_be_unknown(),
          signed_value("VERT", 32, 16, kScale, "Acceleration downward").may_be_unknown(),
      });
}

Message angular_rates() {
  constexpr Scale kScale{1, 5000, "rad/s"};
  return report("AngularRates", 0x06C, 4, 10ms,
                {
                    signed_value("ROLL", 0, 16, kScale, "Rate of roll").may_be_unknown(),
                    signed_value("YAW", 16, 16, kScale, "Rate of yaw to the left").may_be_unknown(),
                });
}

Signal requested_brake_torque(Scale scale) {
  return unsigned_value("BRKTRQR", 0, 12, scale, "Brake torque asked for").may_be_unknown();
}

Signal actual_brake_torque(int start_bit, Scale scale) {
  return unsigned_value("BRKTRQA", start_bit, 12, scale, "Brake torque applied").may_be_unknown();
}

Signal stationary(int bit) {
  return flag("STATNRY", bit, "The car stands still");
}

Signal quality(std::string_view name, int start_bit) {
  return integer(name, start_bit, 2, "Whether the pedal's reading can be trusted")
      .labels({{0, "OK"}, {1, "EMPTY"}, {2, "CORRUPT"}, {3, "FAULT"}});
}

Field accelerator(int length, Scale scale) {
  return unsigned_value("APEDPC", 16, length, scale, "Accelerator travel");
}

Signal gear_number(int start_bit, std::size_t forward_gears) {
  constexpr std::array kForward{"D1", "D2", "D3", "D4", "D5", "D6", "D7", "D8", "D9", "D10"};
  std::vector<Signal::Label> labels{{0, "UNKNOWN"}};
  for (const char* name : std::span{kForward}.first(forward_gears)) {
    labels.push_back({std::ssize(labels), name});
  }
  labels.insert(labels.end(), {{16, "NEUTRAL"}, {17, "R1"}, {18, "R2"}, {31, "PARK"}});
  return integer("GEARNUM", start_bit, 5, "The gear that the transmission is in").labels(labels);
}

constexpr Scale kJeepPedal{2, 5, "%"};

std::vector<Signal> jeep_brake_info() {
  constexpr Scale kTorque{3, 1, "Nm"};
  return {
      requested_brake_torque(kTorque),
      actual_brake_torque(12, kTorque),
      unsigned_value("BPEDPC", 24, 8, kJeepPedal, "Brake pedal travel")
          .may_be_unknown(Platform::fca_wk2),
      unsigned_value("BRKPRSR", 32, 11, {1, 10, "bar"}, "Pressure in the brake lines")
          .may_be_unknown(Platform::fca_wk2),
      stationary(43),
  };
}

std::vector<Signal> aviator_brake_info() {
  constexpr Scale kTorque{4, 1, "Nm"};
  return {
      requested_brake_torque(kTorque),
      integer("HSASTAT", 12, 3, "What hill start assist is doing")
          .labels({{0, "INACTIVE"},
                   {1, "FINDING_GRADIENT"},
                   {2, "ACTIVE_PRESSED"},
                   {3, "ACTIVE_RELEASED"},
                   {4, "FAST_RELEASE"},
                   {5, "SLOW_RELEASE"},
                   {6, "FAILED"},
                   {7, "UNDEFINED"}}),
      stationary(15),
      actual_brake_torque(16, kTorque),
      integer("HSAMODE", 28, 2, "How hill start assist is set")
          .labels({{0, "OFF"}, {1, "AUTO"}, {2, "MANUAL"}, {3, "UNDEFINED"}}),
      integer("PBRAKE", 30, 2, "Parking brake")
          .labels({{0, "OFF"}, {1, "TRANSITION"}, {2, "ON"}, {3, "FAULT"}}),
      signed_value("WHLTRQ", 32, 14, kTorque, "Torque at the wheels").may_be_unknown(),
      quality("BPEDQF", 46),
      signed_value("AOG", 48, 10, {7, 200, "m/s^2"}, "Estimated acceleration along the road")
          .may_be_unknown(),
      flag("ABSA", 58, "ABS is acting"),
      flag("ABSE", 59, "ABS is switched on"),
      flag("STABA", 60, "Stability control is acting"),
      flag("STABE", 61, "Stability control is switched on"),
      flag("TRACA", 62, "Traction control is acting"),
      flag("TRACE", 63, "Traction control is switched on"),
  };
}

std::vector<Signal> jeep_throttle_info() {
  return {
      signed_value("AXLTRQ", 0, 15, {25, 16, "Nm"}, "Axle torque that the driver asks for")
          .may_be_unknown(Platform::fca_wk2),
      accelerator(8, kJeepPedal).may_be_unknown(Platform::fca_wk2),
      gear_number(24, 8),
  };
}

std::vector<Signal> aviator_throttle_info() {
  return {
      unsigned_value("RPM", 0, 16, {1, 4, "rpm"}, "Engine speed").may_be_unknown(),
      accelerator(10, {1, 10, "%"}).may_be_unknown(),
      quality("APEDQF", 30),
      signed_value("APEDRATE", 32, 8, {1, 25, "%/ms"}, "How fast the accelerator moves")
          .may_be_unknown(),
      gear_number(40, 10),
  };
}

}  // namespace

std::vector<Message> chassis_messages(Platform platform) {
  const bool aviator = platform == Platform::ford_u6;
  std::vector<Message> messages{
      wheel_speed(platform),
      wheel_position(),
      report("BrakeInfo", 0x074, 8, 20ms, aviator ? aviator_brake_info() : jeep_brake_info()),
      report("ThrottleInfo", 0x075, 8, 10ms,
             aviator ? aviator_throttle_info() : jeep_throttle_info()),
  };
  if (aviator) {
    messages.insert(messages.end(), {acceleration(), angular_rates(), tire_pressure()});
  }
  return messages;
}

}  // namespace steertwin::bus::dataspeed

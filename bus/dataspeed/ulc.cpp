#include "bus/dataspeed/topics.hpp"
#include "bus/field.hpp"

namespace steertwin::bus::dataspeed {
namespace {

using namespace std::chrono_literals;

constexpr Scale kLongitudinalLimit{1, 40, "m/s^2"};
constexpr Scale kSpeed{1, 50, "m/s"};
constexpr Scale kAcceleration{1, 20, "m/s^2"};

Message ulc_command() {
  const Signal mode = flag("CURV", 32, "YAW_CMD is a curvature");
  return command(
      "UlcCommand", 0x076, 8, 20ms,
      {
          signed_value("LIN_VEL", 0, 16, {1, 400, "m/s"}, "Wanted speed, negative in reverse"),
          signed_value("YAW_CMD", 16, 16, {1, 4000, "rad/s"},
                       "Wanted yaw rate, or curvature if CURV is 1")
              .scaled_by(mode, {{1, {61, 10'000'000, "1/m"}}}),
          mode,
          flag("PARK", 33, "The ULC may leave park"),
          flag("SHIFT", 34, "The ULC may change gear"),
          flag("STEER", 35, "Asks the ULC to steer"),
          flag("PEDALS", 36, "Asks the ULC to hold the speed with both pedals"),
          flag("CLEAR", 37, "Asks it to clear a driver override"),
      });
}

Message ulc_configuration() {
  return command("UlcConfiguration", 0x077, 8, 200ms,
                 {
                     unsigned_value("LIN_ACCEL", 0, 8, kLongitudinalLimit,
                                    "Acceleration limit; 0 picks a table that depends on speed"),
                     unsigned_value("LIN_DECEL", 8, 8, kLongitudinalLimit, "Deceleration limit")
                         .zero_means(1.5),
                     unsigned_value("LAT_ACCEL", 16, 8, kAcceleration,
                                    "Lateral acceleration limit, which bounds the steering angle")
                         .zero_means(4),
                     unsigned_value("ANG_ACCEL", 24, 8, {1, 50, "rad/s^2"},
                                    "Yaw acceleration limit, which bounds the steering rate")
                         .zero_means(1),
                 });
}

Message ulc_report() {
  return report(
      "UlcReport", 0x078, 8, 20ms,
      {
          signed_value("SPEED_REF", 0, 13, kSpeed, "The speed that the loop is aiming at"),
          flag("TMOUT", 13, "The last command is stale"),
          flag("PEDALS", 14, "The ULC is commanding the pedals"),
          flag("MODE", 15, "How closely speed is tracked").labels({{0, "LOOSE"}, {1, "TIGHT"}}),
          signed_value("SPEED_MEAS", 16, 13, kSpeed, "The speed that the loop measures"),
          flag("OVERRIDE", 29, "A driver override is latched"),
          flag("STEER", 30, "The ULC is commanding the steering"),
          flag("CURV", 31, "It steers by curvature, not yaw rate"),
          signed_value("ACCEL_REF", 32, 8, kAcceleration, "The acceleration that it is aiming at"),
          signed_value("ACCEL_MEAS", 40, 8, kAcceleration, "The acceleration that it measures"),
          unsigned_value("MAX_ANG", 48, 7, {5, 1, "deg"}, "Steering angle that LAT_ACCEL allows"),
          unsigned_value("MAX_RATE", 56, 6, {8, 1, "deg/s"}, "Steering rate that ANG_ACCEL allows"),
          flag("PRE_ST", 62, "Another command has taken the steering"),
          flag("PRE_PD", 63, "Another command has taken the pedals").alias("PRE_SP"),
      });
}

}  // namespace

std::vector<Message> ulc_messages() {
  return {ulc_command(), ulc_configuration(), ulc_report()};
}

}  // namespace steertwin::bus::dataspeed

#include <algorithm>

#include "sim/explore/actors/stream_moves.hpp"

namespace steertwin::sim::explore {
namespace {

constexpr double kPeriodS = 0.02;
constexpr int kDecelType = 6;
constexpr int kPercentType = 2;
constexpr int kPedalType = 1;

Object count_by(int step) {
  return {{"count", step}};
}

void start_command(Script& script, const char* message, Object signals) {
  signals["EN"] = script.dice().flag(0.9);
  if (script.stage().counts) {
    signals["COUNT"] = count_by(1);
  }
  script.start(message, kPeriodS, std::move(signals));
}

// Moves that steering, brake and throttle have in common.

void toggle_enable(Script& script) {
  script.update({{"EN", 0}});
  script.wait(script.span_s());
  script.update({{"EN", 1}});
}

void clear(Script& script) {
  script.blip("CLEAR", 1, 0);
}

void hold_flag(Script& script) {
  Dice& dice = script.dice();
  script.update({{dice.one_of({"IGNORE", "IGNORE", "CLEAR", "EN"}), dice.flag(0.5)}});
}

void send_short_clear(Script& script) {
  script.send_once({{"CLEAR", 1}}, script.dice().one_of({4, 4, 4, 5, 7}));
}

void miscount(Script& script) {
  const int step = script.dice().one_of({0, 2, 3, 4, 255});
  script.blip("COUNT", count_by(step), script.stage().counts ? count_by(1) : Object(0));
}

/// All that it takes to resume after a trip.
void recover(Script& script) {
  script.pulse("button.LDOK", 1, 0, 0.1);
  script.update({{"EN", 0}, {"CLEAR", 1}});
  script.wait(script.period_s() * 2);
  script.update({{"EN", 1}, {"CLEAR", 0}});
}

std::vector<Move> with_command_moves(std::vector<Move> moves) {
  moves.insert(moves.end(), {{3, miss_deadline<100>},
                             {1, quit},
                             {1, change_timing},
                             {3, toggle_enable},
                             {2, clear},
                             {2, hold_flag},
                             {1, send_short_clear},
                             {1, miscount},
                             {4, recover}});
  return moves;
}

// Steering.

/// Mostly one that the tyres can hold at the initial speed.
double some_angle_deg(Script& script) {
  Dice& dice = script.dice();
  const double range_deg = script.stage().max_angle_deg;
  if (dice.chance(0.2)) {
    return dice.either_way(dice.chance(0.5) ? dice.near(range_deg, 100) : dice.spread(1, 3000));
  }
  const double speed_mps = script.stage().speed_mps;
  const double gripping_deg = std::min(15 + 11'000 / (1 + speed_mps * speed_mps), range_deg);
  return dice.between(-gripping_deg, gripping_deg);
}

void start_steering(Script& script) {
  start_command(script, "SteeringCommand", {{"SCMD", some_angle_deg(script)}});
}

void steer(Script& script) {
  script.update({{"CMD_TYPE", 0}, {"SCMD", some_angle_deg(script)}});
}

void weave(Script& script) {
  const Object sine{{"amplitude", std::abs(some_angle_deg(script))},
                    {"frequency_hz", script.dice().spread(0.1, 4)}};
  script.update({{"CMD_TYPE", 0}, {"SCMD", {{"sine", sine}}}});
}

void limit_rate(Script& script) {
  Dice& dice = script.dice();
  const double steps = dice.chance(0.2) ? dice.one_of({0, 1, 250, 255}) : dice.spread(1, 255);
  script.update({{"SVEL", 4 * std::round(steps)}});
}

void steer_by_torque(Script& script) {
  Dice& dice = script.dice();
  const double torque_nm = dice.chance(0.3) ? dice.near(5, 3) : dice.between(0, 3);
  script.update({{"CMD_TYPE", 1}, {"SCMD", dice.either_way(torque_nm)}});
}

void hush(Script& script) {
  script.update({{"QUIET", script.dice().flag(0.7)}});
}

// Pedals.

void start_brake(Script& script) {
  start_command(script, "BrakeCommand", {{"CMD_TYPE", kDecelType}, {"PCMD", 0}});
}

void brake(Script& script) {
  Dice& dice = script.dice();
  if (dice.chance(0.3)) {
    script.update({{"CMD_TYPE", kPercentType}, {"PCMD", dice.spread(0.01, 1)}});
  } else {
    script.update(
        {{"CMD_TYPE", kDecelType}, {"PCMD", dice.chance(0.4) ? 0 : dice.spread(0.2, 15)}});
  }
}

void start_throttle(Script& script) {
  start_command(script, "ThrottleCommand", {{"CMD_TYPE", kPercentType}, {"PCMD", 0}});
}

void accelerate(Script& script) {
  Dice& dice = script.dice();
  script.update({{"CMD_TYPE", dice.one_of({kPedalType, kPercentType})},
                 {"PCMD", dice.chance(0.3) ? 0 : dice.between(0, 1)}});
}

void use_any_type(Script& script) {
  script.update({{"CMD_TYPE", script.dice().whole(0, 15)}, {"PCMD", 0}});
}

// The ULC.

Object some_yaw(Script& script) {
  Dice& dice = script.dice();
  const bool curvature = dice.chance(0.5);
  const double magnitude = curvature ? dice.spread(0.0005, 0.199) : dice.spread(0.005, 2);
  return {{"CURV", curvature ? 1 : 0},
          {"YAW_CMD", dice.chance(0.2) ? 0 : dice.either_way(magnitude)}};
}

void start_ulc(Script& script) {
  Dice& dice = script.dice();
  Object signals{{"LIN_VEL", script.stage().speed_mps},
                 {"PEDALS", dice.flag(0.85)},
                 {"STEER", dice.flag(0.8)},
                 {"SHIFT", dice.flag(0.7)},
                 {"PARK", dice.flag(0.7)}};
  signals.update(some_yaw(script));
  script.start("UlcCommand", kPeriodS, std::move(signals));
}

void change_speed(Script& script) {
  Dice& dice = script.dice();
  const std::array speeds_mps{0.0, dice.near(script.stage().speed_mps, 8), dice.between(-4, 6),
                              dice.between(-10, 50)};
  script.update({{"LIN_VEL", dice.one_of(speeds_mps)}});
}

void turn(Script& script) {
  script.update(some_yaw(script));
}

void toggle_permission(Script& script) {
  const char* const permission = script.dice().one_of({"PEDALS", "STEER", "SHIFT", "PARK"});
  script.update({{permission, 0}});
  script.wait(script.span_s());
  script.update({{permission, script.dice().flag(0.8)}});
}

Object some_limits(Dice& dice) {
  const auto limit = [&dice](double most) {
    return dice.chance(0.25) ? 0 : dice.spread(0.1, most);
  };
  return {{"LIN_ACCEL", limit(6.3)},
          {"LIN_DECEL", limit(6.3)},
          {"LAT_ACCEL", limit(12.7)},
          {"ANG_ACCEL", limit(5.1)}};
}

void start_limits(Script& script) {
  script.start("UlcConfiguration", 0.2, some_limits(script.dice()));
}

void change_limits(Script& script) {
  script.update(some_limits(script.dice()));
}

// Single frames.

void shift(Script& script) {
  Dice& dice = script.dice();
  const Object signals{{"GCMD", dice.whole(0, 7)}, {"CLEAR", dice.flag(0.2)}};
  script.add({{"send", "GearCommand"}, {"signals", signals}});
}

void start_signalling(Script& script) {
  script.start("TurnSignalCommand", 0.05, {{"TRNCMD", 1}});
}

void signal_turn(Script& script) {
  script.update({{"TRNCMD", script.dice().whole(0, 3)}});
}

}  // namespace

std::vector<Actor> dataspeed_hosts() {
  return {
      {0.7, start_steering,
       with_command_moves(
           {{8, steer}, {2, weave}, {3, limit_rate}, {2, steer_by_torque}, {1, hush}})},
      {0.25, start_brake, with_command_moves({{8, brake}, {1, use_any_type}})},
      {0.25, start_throttle, with_command_moves({{8, accelerate}, {1, use_any_type}})},
      {0.4,
       start_ulc,
       {{5, change_speed},
        {5, turn},
        {3, toggle_permission},
        {3, clear},
        {2, miss_deadline<100>},
        {1, change_timing},
        {1, quit}}},
      {0.25, start_limits, {{3, change_limits}, {1, miss_deadline<1000>}, {1, quit}}},
      {0.2, nullptr, {{1, shift}}},
      {0.15, start_signalling, {{3, signal_turn}, {2, miss_deadline<200>}, {1, quit}}},
  };
}

}  // namespace steertwin::sim::explore

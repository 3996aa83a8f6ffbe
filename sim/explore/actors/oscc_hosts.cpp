#include "sim/explore/actors/stream_moves.hpp"

namespace steertwin::sim::explore {
namespace {

/// From -1 to 1 is the whole range.
Object signals_for(const Script& script, double torque) {
  if (script.stage().platform == bus::Platform::oscc_v1_2) {
    return {{"TORQUE", torque}};
  }
  return {{"SPOOF_LOW", std::round(1958 + 1350 * torque)},
          {"SPOOF_HIGH", std::round(1982 - 1350 * torque)}};
}

void enable(Script& script) {
  script.add({{"send", "SteeringEnable"}});
}

void disable(Script& script) {
  script.add({{"send", "SteeringDisable"}});
}

void start_steering(Script& script) {
  enable(script);
  script.start("SteeringCommand", 0.02, signals_for(script, 0));
}

void steer(Script& script) {
  Dice& dice = script.dice();
  const double torque = dice.chance(0.2) ? dice.near(1, 0.4) : dice.spread(0.01, 0.5);
  script.update(signals_for(script, dice.either_way(torque)));
}

/// Codes that are no pair, or a torque that is far out of range.
void steer_wildly(Script& script) {
  Dice& dice = script.dice();
  if (script.stage().platform == bus::Platform::oscc_v1_2) {
    script.update({{"TORQUE", dice.either_way(dice.spread(1, 1e6))}});
  } else {
    const int most = dice.one_of({4095, 65'535});
    script.update({{"SPOOF_LOW", dice.whole(0, most)}, {"SPOOF_HIGH", dice.whole(0, most)}});
  }
}

void spoil_magic(Script& script) {
  constexpr int kMagic = 0xCC05;
  script.update({{"MAGIC", script.dice().one_of({0, 0x05CC, kMagic - 1})}});
  script.wait(script.span_s());
  script.update({{"MAGIC", kMagic}});
}

void send_short_command(Script& script) {
  script.send_once(Object::object(), script.dice().whole(0, 7));
}

void switch_off_and_on(Script& script) {
  disable(script);
  script.wait(script.span_s());
  enable(script);
}

void report_peer_fault(Script& script) {
  Dice& dice = script.dice();
  const Object signals{{"ORIGIN", dice.whole(0, 3)}, {"DTCS", dice.whole(0, 3)}};
  script.add({{"send", "FaultReport"}, {"signals", signals}});
}

}  // namespace

std::vector<Actor> oscc_hosts() {
  return {
      {0.9,
       start_steering,
       {{8, steer},
        {1, steer_wildly},
        {3, miss_deadline<250>},
        {1, quit},
        {1, change_timing},
        {1, spoil_magic},
        {1, send_short_command}}},
      {0.9, nullptr, {{6, enable}, {1, disable}, {2, switch_off_and_on}, {1, report_peer_fault}}},
  };
}

}  // namespace steertwin::sim::explore

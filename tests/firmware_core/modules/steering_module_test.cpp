#include <doctest/doctest.h>

#include "tests/firmware_core/desk.hpp"

namespace steertwin::firmware {
namespace {

constexpr std::string_view kCommand = "SteeringCommand";

/// The last byte of the next report.
std::uint64_t next_flags(Desk& desk) {
  desk.next("SteeringReport.EN");
  return desk.take_sent("SteeringReport").back().payload >> 56U;
}

TEST_CASE("a report is laid out as the datasheet says") {
  SteeringDesk desk;
  desk.car.steering_angle_decideg = -5200;
  desk.car.speed_centikph = -1234;
  desk.hold_torque(-0.0625F);
  desk.send(kCommand, {{"EN", 1}, {"SCMD", -3276.8}});  // far beyond the range
  desk.run(20);
  CHECK(desk.take_sent("SteeringReport").at(0).payload == 0x01'FF'04D2'6BB0'EBB0);
}

TEST_CASE("TORQUE reads as the threshold only if it overrides") {
  SteeringDesk desk;
  desk.hold_torque(3.49F);
  desk.run(20);
  CHECK(desk.last("SteeringReport.TORQUE") == 3.4375);
  CHECK(next_flags(desk) == 0x80);
  desk.hold_torque(3.503F);
  desk.run(20);
  CHECK(desk.last("SteeringReport.TORQUE") == 3.5);
  CHECK(next_flags(desk) == 0x82);
}

TEST_CASE("short of the threshold, TORQUE is the nearest step") {
  Platform platform = fca_wk2();
  platform.steering.override_torque_nm = 3.46F;
  SteeringDesk desk{platform};
  desk.hold_torque(3.44F);
  CHECK(desk.next("SteeringReport.TORQUE") == 3.4375);
}

TEST_CASE("a pair of channels whose sum is off sets both faults, and no override") {
  SteeringDesk desk;
  desk.inputs.adc = {3800, 1000};  // 0.86 V too much, and 6.8 Nm if it were believed
  desk.run(40);
  CHECK(next_flags(desk) == 0xB0);
}

TEST_CASE("a held EN is refused once, with the first cause, and again after each edge") {
  SteeringDesk desk;
  desk.hold_torque(4);
  for (const auto& [enable, clear] : {std::pair{1, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 0}}) {
    desk.send(kCommand, {{"EN", enable}, {"CLEAR", clear}});
    desk.run(20);
  }
  const std::pair refusal = refused(Cause::driver_override);
  CHECK(desk.take_events() == Events{refusal, refusal});
}

TEST_CASE("the gate's limits are those of the datasheet") {
  const auto first_event = [](float torque_nm, std::int16_t rate_degps) {
    SteeringDesk desk{ford_u6()};
    desk.hold_torque(torque_nm);
    desk.car.steering_rate_degps = rate_degps;
    desk.send(kCommand, {{"EN", 1}});
    desk.run(1);
    return desk.take_events().at(0).second;
  };
  CHECK(first_event(1.495F, 49) == Cause::none);
  CHECK(first_event(-1.5F, -49) == Cause::none);
  CHECK(first_event(1.505F, 0) == Cause::gate_torque);
  CHECK(first_event(-1.505F, 0) == Cause::gate_torque);
  CHECK(first_event(0, 50) == Cause::gate_rate);
  CHECK(first_event(0, -50) == Cause::gate_rate);
}

TEST_CASE("wherever the clock wraps, every output is the same") {
  const auto outputs_from = [](Microseconds start_us) {
    SteeringDesk desk;
    desk.inputs.now_us = start_us;
    std::vector<std::uint64_t> outputs;
    for (int tick = 0; tick < 1400; ++tick) {
      if (tick < 200 && tick % 20 == 0) {
        desk.send(kCommand, {{"EN", 1}, {"SCMD", 5}});
      }
      desk.run(1);
      const SteeringModule::Outputs& pins = desk.pins();
      outputs.insert(outputs.end(),
                     {pins.dac[0], pins.relay_closed ? 1U : 0U, pins.chime ? 1U : 0U});
    }
    for (const Desk::Sent& report : desk.take_sent("SteeringReport")) {
      outputs.push_back(report.payload);
    }
    CHECK(desk.take_events() == Events{kEngaged, disengaged(Cause::command_timeout)});
    return outputs;
  };
  const std::vector<std::uint64_t> expected = outputs_from(1'000'000);
  for (Microseconds wrap_at_us = 0; wrap_at_us < 1'400'000; wrap_at_us += 19'900) {
    REQUIRE(outputs_from(0 - wrap_at_us) == expected);
  }
}

TEST_CASE("a command does not come back to life when the clock has gone once round") {
  SteeringDesk desk;
  desk.send(kCommand, {{"EN", 1}});
  desk.run(2000);
  desk.inputs.now_us = 10'000;
  desk.run(40);
  CHECK(desk.take_events().size() == 2);
  CHECK(next_flags(desk) == 0x80);
  CHECK_FALSE(desk.pins().chime);
}

TEST_CASE(
    "a torque of just the threshold overrides, and one of just the gate's limit is held off") {
  // The ADC can show 2.5 Nm exactly, which it cannot the defaults.
  Platform platform = ford_u6();
  platform.steering.override_torque_nm = 2.5F;
  platform.steering.gate_torque_nm = 1.25F;
  const auto first_event = [&platform](float torque_nm) {
    SteeringDesk desk{platform};
    desk.hold_torque(torque_nm);
    desk.send(kCommand, {{"EN", 1}});
    desk.run(1);
    return desk.take_events().at(0);
  };
  CHECK(first_event(2.5F) == refused(Cause::driver_override));
  CHECK(first_event(1.25F) == refused(Cause::gate_torque));
  CHECK(first_event(-1.25F) == kEngaged);
}

TEST_CASE("a gap of 100 ms times out, even if the next command comes before a tick has seen it") {
  SteeringDesk desk;
  desk.stream(kCommand, {{"EN", 1}});
  desk.run(1);
  desk.stop(kCommand);
  desk.run(99);
  CHECK(desk.pins().relay_closed);
  desk.stream(kCommand, {{"EN", 1}});
  CHECK(desk.next("SteeringReport.TMOUT") == 1);
  desk.run(1);
  CHECK(desk.take_events() == Events{kEngaged, disengaged(Cause::command_timeout), kEngaged});
}

TEST_CASE("of the short frames, only one of 4 bytes with CLEAR clears") {
  for (int dlc = 0; dlc < 8; ++dlc) {
    for (const int clear : {0, 1}) {
      SteeringDesk desk;
      desk.hold_torque(4);
      desk.run(10);
      desk.hold_torque(0);
      desk.run(10);
      desk.send(shortened(frame_of(kCommand, {{"EN", 1}, {"CLEAR", clear}}), dlc));
      CAPTURE(dlc);
      CHECK(next_flags(desk) == (dlc == 4 && clear == 1 ? 0x80 : 0x82));
    }
  }
}

TEST_CASE("each fault disengages with its own cause, and then only a rising EN engages") {
  const std::vector<std::pair<Cause, std::function<void(Desk&, bool)>>> faults{
      {Cause::supply_fault, [](Desk& desk, bool on) { desk.inputs.supply_mv = on ? 8999 : 9000; }},
      {Cause::supply_fault,
       [](Desk& desk, bool on) { desk.inputs.supply_mv = on ? 16'001 : 16'000; }},
      {Cause::sensor_fault, [](Desk& desk, bool on) { desk.inputs.adc[1] = on ? 0 : 2048; }},
      {Cause::calibration_lost, [](Desk& desk, bool on) { desk.car.steering_calibrated = !on; }},
      {Cause::vehicle_bus_fault, [](Desk& desk, bool on) { desk.car_silent = on; }}};
  for (const auto& [cause, set_fault] : faults) {
    SteeringDesk desk;
    desk.stream(kCommand, {{"EN", 1}});
    for (const bool on : {false, true, false}) {
      set_fault(desk, on);
      desk.run(200);
    }
    CHECK(desk.take_events() == Events{kEngaged, disengaged(cause)});
    desk.send(kCommand, {{"EN", 0}});
    desk.run(1);
    CHECK(desk.take_events() == Events{kEngaged});
  }
}

TEST_CASE(
    "the car's network is missing 100 ms after its last sample, and only the Ford says unknown") {
  for (const Platform& platform : {fca_wk2(), ford_u6()}) {
    SteeringDesk desk{platform};
    desk.stream(kCommand, {{"EN", 1}});
    desk.run(11);
    desk.car_silent = true;
    CHECK(desk.ticks_until([&] { return !desk.pins().relay_closed; }) == 100);
    const bool is_ford = platform.kit.platform_code == 0x04;
    CHECK((desk.next("SteeringReport.ANGLE") == 0) != is_ford);
    CHECK((desk.last("SteeringReport.SPEED") == 0) != is_ford);
    CHECK(desk.next("MiscReport.FLTBUS") == 1);
  }
}

TEST_CASE("the Ford reports no torque command, since it takes none") {
  SteeringDesk desk{ford_u6()};
  desk.send(kCommand, {{"CMD_TYPE", 1}, {"SCMD", 2}, {"EN", 1}});
  CHECK(desk.next("SteeringReport.CMD") == 0);
  CHECK(desk.last("SteeringReport.TMODE") == 0);
  CHECK(desk.take_events() == Events{refused(Cause::unsupported_command)});
}

TEST_CASE("the DACs shadow the sensor while it is disabled, and start from there") {
  SteeringDesk desk;
  desk.hold_torque(1.25F);
  desk.run(5);
  CHECK(desk.pins().dac == desk.inputs.adc);
  desk.stream(kCommand, {{"CMD_TYPE", 1}, {"SCMD", -2.5}, {"EN", 1}});
  desk.run(125);  // 2.5 Nm at 20 Nm/s
  CHECK(desk.pins().dac == ChannelCodes{1792, 2304});
  desk.run(100);
  CHECK(desk.pins().dac == ChannelCodes{1536, 2560});
}

TEST_CASE("however hard the servo asks, the EPAS is shown a signal that its sensor could give") {
  SteeringDesk desk;
  desk.stream(kCommand, {{"SCMD", 500}, {"EN", 1}});
  drive(desk.car, Gear::drive, 30);
  desk.run(1000);  // and the wheel does not move
  CHECK(desk.pins().dac == ChannelCodes{2048 + 1536, 2048 - 1536});
  CHECK(torque_signal::codes(100) == ChannelCodes{4095, 1});
}

TEST_CASE("a turn signal stands for 200 ms, and a code that means nothing cancels it") {
  SteeringDesk desk;
  CHECK(desk.next("MiscReport.TRNSTAT") == 0);
  for (const auto& [command, shown] : {std::pair{1, 1}, {3, 0}, {2, 2}}) {
    desk.send({.id = 0x068, .dlc = 1, .payload = 0xFCU | static_cast<unsigned>(command)});
    desk.run(1);
    CHECK(desk.pins().turn_signal == shown);
  }
  desk.send({.id = 0x068, .dlc = 0});
  CHECK(desk.ticks_until([&] { return desk.pins().turn_signal == 0; }) == 200);
}

TEST_CASE("a pedal's override rejects the turn signal, and the shifter's does not") {
  for (const std::string_view report : {"BrakeReport", "ThrottleReport", "GearReport"}) {
    SteeringDesk desk;
    desk.stream("TurnSignalCommand", {{"TRNCMD", 1}});
    desk.send(report, {{"OVERRIDE", 1}});
    CHECK(desk.next("MiscReport.TRNSTAT") == (report == "GearReport" ? 1 : 0));
    desk.send(report, {{"OVERRIDE", 0}});
    CHECK(desk.next("MiscReport.TRNSTAT") == 1);
  }
}

TEST_CASE("the chime sounds for 1 s when a pedal lets go, unless it was asked to") {
  const auto chime_ticks = [](const std::vector<Values>& commands, const Values& report,
                              int quiet) {
    SteeringDesk desk;
    desk.stream(kCommand, {{"QUIET", quiet}});
    desk.send("ThrottleCommand", {{"EN", 1}, {"RES1", 1}});
    desk.send("ThrottleReport", {{"EN", 1}});
    desk.run(10);
    for (const Values& command : commands) {
      desk.send("ThrottleCommand", command);
    }
    desk.send("ThrottleReport", report);
    return desk.ticks_until([&] { return !desk.pins().chime; }) - 1;
  };
  CHECK(chime_ticks({}, {}, 0) == 1000);
  CHECK(chime_ticks({}, {}, 1) == 1000);
  CHECK(chime_ticks({}, {{"OVERRIDE", 1}}, 0) == 1000);
  CHECK(chime_ticks({}, {{"OVERRIDE", 1}}, 1) == 0);
  CHECK(chime_ticks({{{"RES1", 1}}}, {}, 0) == 0);
  CHECK(chime_ticks({{{"RES1", 1}}, {{"EN", 1}}}, {}, 0) == 0);
  // While the ULC has the pedal, a host's EN = 0 asks for nothing.
  CHECK(chime_ticks({{{"EN", 0}}}, {}, 0) == 1000);
}

TEST_CASE("a host's EN = 0 counts again once the ULC is silent, even a turn of the clock later") {
  for (const auto& [command, report] :
       {std::pair{"BrakeCommand", "BrakeReport"}, {"ThrottleCommand", "ThrottleReport"}}) {
    SteeringDesk desk;
    desk.send(command, {{"EN", 1}, {"RES1", 1}});
    desk.send(report, {{"EN", 1}});
    desk.run(200);
    desk.inputs.now_us = 10'000;
    desk.send(command, {{"EN", 0}});
    desk.send(report, {{"EN", 0}});
    desk.run(1);
    CHECK_FALSE(desk.pins().chime);
  }
}

TEST_CASE("an EN = 0 that a pedal never acted on does not excuse its letting go later") {
  SteeringDesk desk;
  desk.send("BrakeCommand", {{"EN", 0}});
  desk.send("BrakeCommand", {{"EN", 1}});
  desk.send("BrakeReport", {{"EN", 1}});
  desk.send("BrakeReport", {{"EN", 0}});
  desk.run(1);
  CHECK(desk.pins().chime);
}

TEST_CASE("the shifter's OVERRIDE sounds the chime as it rises, and not while it stands") {
  SteeringDesk desk;
  desk.stream("GearReport");
  desk.run(30);
  CHECK_FALSE(desk.pins().chime);
  desk.stream("GearReport", {{"OVERRIDE", 1}});
  CHECK(desk.ticks_until([&] { return !desk.pins().chime; }) == 1001);
}

TEST_CASE("engaged in its first tick, it starts from no torque") {
  SteeringDesk desk;
  desk.send(kCommand, {{"CMD_TYPE", 1}, {"EN", 1}});
  desk.run(1);
  CHECK(desk.pins().dac == ChannelCodes{2048, 2048});
}

}  // namespace
}  // namespace steertwin::firmware

#include <doctest/doctest.h>

#include "tests/firmware_core/desk.hpp"

namespace steertwin::firmware {
namespace {

using doctest::Approx;

constexpr int kDuty = 1;
constexpr int kPercent = 2;
constexpr int kDecel = 6;

TEST_CASE("each pedal takes its own types of command, within its range, and refuses the others") {
  struct Case {
    Module pedal;
    int type;
    std::uint64_t counts;
    bool engages;
    double demand;
    /// PC, in counts.
    double echo;
  };
  const std::vector<Case> cases{{Module::brake, kDecel, 9999, true, 9.999, 9999},
                                {Module::brake, kDecel, 10'001, true, 10, 10'000},
                                {Module::brake, kPercent, 13'107, true, 2, 2000},
                                {Module::brake, 0, 500, true, 0, 0},
                                {Module::brake, kDuty, 30'000, false, 0, 0},
                                {Module::throttle, kDuty, 26'214, true, 0.25 / 0.65, 26'214},
                                {Module::throttle, kDuty, 65'535, true, 1, 52'428},
                                {Module::throttle, kDuty, 0, true, 0, 9830},
                                {Module::throttle, kPercent, 13'107, true, 0.2, 18'350},
                                {Module::throttle, 0, 500, true, 0, 0},
                                {Module::throttle, kDecel, 500, false, 0, 0}};
  for (const Case& given : cases) {
    const bool is_brake = given.pedal == Module::brake;
    PedalDesk desk{given.pedal};
    CanFrame command = frame_of(is_brake ? "BrakeCommand" : "ThrottleCommand",
                                {{"CMD_TYPE", given.type}, {"EN", 1}});
    command.payload |= given.counts;
    desk.send(command);
    desk.run(20);
    INFO(given.type, " ", given.counts);
    CHECK(desk.take_events() ==
          Events{given.engages ? kEngaged : refused(Cause::unsupported_command)});
    CHECK(desk.pins().active == given.engages);
    CHECK(desk.pins().demand == Approx(given.demand));
    const Desk::Sent report = desk.take_sent(is_brake ? "BrakeReport" : "ThrottleReport").at(0);
    CHECK((report.payload >> 16U & 0xFFFFU) == given.echo);
  }
}

TEST_CASE("the Jeep's brake gives at most half above 50 km/h, and the Ford's gives all") {
  const auto output_mps2 = [](const Platform& platform, std::int32_t speed_centikph, double asked) {
    PedalDesk desk{Module::brake, platform};
    desk.car.speed_centikph = speed_centikph;
    desk.send("BrakeCommand", {{"CMD_TYPE", kDecel}, {"PCMD", asked}, {"EN", 1}});
    return desk.next("BrakeReport.PO");
  };
  CHECK(output_mps2(fca_wk2(), 5000, 8) == 8);
  CHECK(output_mps2(fca_wk2(), 5001, 8) == 5);
  CHECK(output_mps2(fca_wk2(), -5001, 8) == 5);
  CHECK(output_mps2(fca_wk2(), 5001, 4) == 4);
  CHECK(output_mps2(ford_u6(), 5001, 10) == 10);
}

TEST_CASE("the reports show the driver's pedal, and the greater of it and the command") {
  PedalDesk brake{Module::brake};
  PedalDesk throttle{Module::throttle};
  throttle.stream("ThrottleCommand",
                  {{"CMD_TYPE", kPercent}, {"PCMD", 0.5}, {"EN", 1}, {"IGNORE", 1}});
  for (const float travel : {-0.05F, 0.25F, 0.75F, 1.05F}) {
    const float share = std::clamp(travel, 0.0F, 1.0F);
    brake.press(travel);
    throttle.press(travel);
    CHECK(brake.next("BrakeReport.PI") == Approx(8000 * share).epsilon(0.001));
    CHECK(throttle.next("ThrottleReport.PI") == Approx(0.15 + 0.65 * share).epsilon(0.001));
    CHECK(throttle.last("ThrottleReport.PO") ==
          Approx(0.15 + 0.65 * std::max(share, 0.5F)).epsilon(0.001));
  }
}

TEST_CASE("DRIVER and OVERRIDE come above their thresholds, after their delays") {
  struct Case {
    Module pedal;
    const char* signal;
    float threshold_travel;
    int delay_ms;
  };
  for (const Case& given : {Case{Module::brake, "BrakeReport.DRIVER", 50 / 8000.0F, 20},
                            Case{Module::brake, "BrakeReport.OVERRIDE", 200 / 8000.0F, 100},
                            Case{Module::throttle, "ThrottleReport.DRIVER", 0.02F, 20},
                            Case{Module::throttle, "ThrottleReport.OVERRIDE", 0.1F, 20}}) {
    Platform platform = fca_wk2();
    platform.brake.report_period_ms = 1;
    platform.throttle.report_period_ms = 1;
    PedalDesk desk{given.pedal, platform};
    const auto is_set = [&] { return desk.last(given.signal) == 1; };
    desk.press(given.threshold_travel - 0.0005F);
    desk.run(200);
    CAPTURE(given.signal);
    CHECK_FALSE(is_set());
    desk.press(given.threshold_travel + 0.0005F);
    CHECK(desk.ticks_until(is_set) == given.delay_ms + 1);
  }
}

TEST_CASE("a pedal that is at its thresholds, and not above them, is not pressed") {
  Platform platform = fca_wk2();
  platform.brake.driver_threshold = 4000;
  platform.brake.override_threshold = 4000;
  PedalDesk desk{Module::brake, platform};
  desk.press(0.5F);
  desk.run(200);
  CHECK(desk.last("BrakeReport.PI") == 4000);
  CHECK(desk.last("BrakeReport.DRIVER") + desk.last("BrakeReport.OVERRIDE") == 0);
}

TEST_CASE("a pedal's broken sensor is a fault of that channel, and never a driver") {
  PedalDesk desk{Module::throttle};
  desk.stream("ThrottleCommand", {{"EN", 1}});
  desk.press(0.5F);
  desk.run(5);
  desk.inputs.adc[1] = 0;
  desk.run(100);
  CHECK(desk.take_events() == Events{kEngaged, disengaged(Cause::sensor_fault)});
  CHECK((desk.take_sent("ThrottleReport").back().payload >> 56U) == 0x20);
}

TEST_CASE("a pedal names a bad supply, a missing licence, and who let it go") {
  PedalDesk desk{Module::brake};
  for (const int from_ulc : {0, 1}) {
    for (const int enable : {1, 0}) {
      desk.send("BrakeCommand", {{"EN", enable}, {"RES1", from_ulc}});
      desk.run(1);
    }
  }
  CHECK(desk.take_events() == Events{kEngaged, disengaged(Cause::host_disabled), kEngaged,
                                     disengaged(Cause::ulc_disabled)});
  desk.inputs.supply_mv = 8000;
  desk.send("BrakeCommand", {{"EN", 1}, {"RES1", 1}});
  CHECK(desk.next("BrakeReport.FLTPWR") == 1);
  CHECK(desk.take_events() == Events{refused(Cause::supply_fault)});

  Platform unlicensed = fca_wk2();
  unlicensed.kit.license.enabled = false;
  PedalDesk other{Module::brake, unlicensed};
  other.send("BrakeCommand", {{"EN", 1}});
  other.run(1);
  CHECK(other.take_events() == Events{refused(Cause::unlicensed)});
}

TEST_CASE("a pedal's short frame is no command, and clears only with 4 bytes and CLEAR") {
  for (int dlc = 3; dlc < 8; ++dlc) {
    for (const int clear : {0, 1}) {
      PedalDesk desk{Module::throttle};
      desk.press(0.5F);
      desk.run(30);
      desk.press(0);
      desk.send(shortened(frame_of("ThrottleCommand", {{"EN", 1}, {"CLEAR", clear}}), dlc));
      CHECK(desk.next("ThrottleReport.OVERRIDE") == (dlc == 4 && clear == 1 ? 0 : 1));
      CHECK(desk.last("ThrottleReport.TMOUT") == 1);
    }
  }
}

TEST_CASE("a host's EN = 0 is ignored for 100 ms after the ULC's EN = 1, and at no other time") {
  const auto obeys_host_after = [](const std::vector<Values>& commands, int ticks,
                                   Microseconds clock_jump_us = 0) {
    Platform platform = fca_wk2();
    platform.brake.command_timeout_ms = 1000;
    PedalDesk desk{Module::brake, platform};
    for (const Values& command : commands) {
      desk.send("BrakeCommand", command);
    }
    desk.run(ticks);
    desk.inputs.now_us += clock_jump_us;
    desk.send("BrakeCommand", {{"EN", 0}});
    desk.run(1);
    return !desk.pins().active;
  };
  const Values from_ulc{{"EN", 1}, {"RES1", 1}};
  CHECK_FALSE(obeys_host_after({from_ulc}, 99));
  CHECK(obeys_host_after({from_ulc}, 100));
  CHECK(obeys_host_after({from_ulc, {{"EN", 1}}}, 1));
  CHECK(obeys_host_after({from_ulc}, 150, 0U - 140'000));
}

TEST_CASE("a pedal that has had no command and no good sample reports neither") {
  PedalDesk desk{Module::brake};
  desk.inputs.adc = {0, 0};
  CHECK(desk.next("BrakeReport.PI") == 0);
  CHECK(desk.last("BrakeReport.PC") == 0);
}

}  // namespace
}  // namespace steertwin::firmware

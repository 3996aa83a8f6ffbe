#include <doctest/doctest.h>

#include "tests/firmware_core/desk.hpp"

// The ULC's protocol. Its control laws have tests of their own.
namespace steertwin::firmware {
namespace {

constexpr std::string_view kCommand = "UlcCommand";
constexpr std::pair kStarted{Transition::speed_control_started, Cause::none};

constexpr std::pair<Transition, Cause> stopped(Cause cause) {
  return {Transition::speed_control_stopped, cause};
}

/// The ULC has been holding 10 m/s for a while.
struct Cruise : SteeringDesk {
  explicit Cruise(int steer = 0) {
    drive(car, Gear::drive, 10);
    stream(kCommand, {{"LIN_VEL", 10}, {"PEDALS", 1}, {"STEER", steer}});
    run(101);
    take_events();
  }
};

TEST_CASE("the ULC times out after 100 ms, lets go of all, and chimes if it had anything") {
  for (const auto& [steer, pedals] : {std::pair{0, 0}, {1, 0}, {0, 1}}) {
    SteeringDesk desk;
    desk.send(kCommand, {{"STEER", steer}, {"PEDALS", pedals}});
    desk.run(100);
    desk.take_events();
    desk.send(shortened(frame_of(kCommand), 7));
    desk.run(1);
    CHECK(desk.pins().chime == (steer + pedals > 0));
    const Events events = desk.take_events();
    CHECK(std::ranges::count(events, disengaged(Cause::ulc_timeout)) == steer);
    CHECK(std::ranges::count(events, stopped(Cause::ulc_timeout)) == pedals);
    CHECK(desk.next("UlcReport.TMOUT") == 1);
    CHECK(desk.next("UlcReport.TMOUT") == 1);
  }
}

TEST_CASE("the ULC's timeout stands until a report has carried it") {
  SteeringDesk desk;
  desk.send(kCommand, {{"PEDALS", 1}});
  desk.run(100);
  desk.stream(kCommand, {{"PEDALS", 1}});
  CHECK(desk.next("UlcReport.TMOUT") == 1);
  desk.run(1);
  CHECK(desk.take_events() == Events{kStarted, stopped(Cause::ulc_timeout), kStarted});
  CHECK(desk.next("UlcReport.TMOUT") == 0);
}

TEST_CASE("dropping STEER and PEDALS lets go at once, and without a chime") {
  Cruise desk{1};
  desk.stream(kCommand, {{"LIN_VEL", 10}});
  desk.run(1);
  CHECK(desk.take_events() ==
        Events{stopped(Cause::ulc_disabled), disengaged(Cause::ulc_disabled)});
  CHECK(desk.last("BrakeCommand.EN") + desk.last("ThrottleCommand.EN") == 0);
  CHECK(desk.last("BrakeCommand.RES1") + desk.last("ThrottleCommand.RES1") == 2);
  CHECK_FALSE(desk.pins().chime);
}

TEST_CASE("after a fault STEER and PEDALS must each rise again") {
  Cruise desk{1};
  desk.inputs.supply_mv = 8000;
  desk.run(40);
  CHECK(desk.take_events() ==
        Events{stopped(Cause::supply_fault), disengaged(Cause::supply_fault)});
  desk.inputs.supply_mv = 12'000;
  desk.run(40);
  CHECK(desk.take_events().empty());
  for (const auto& [steer, event] : {std::pair{0, kEngaged}, {1, kStarted}}) {
    desk.send(kCommand, {{"STEER", steer}, {"PEDALS", 1 - steer}});
    desk.run(20);
    CHECK(desk.take_events() == Events{event});
  }
}

TEST_CASE("a new yaw command reaches the servo at once, and not at the next cycle") {
  Cruise desk{1};
  for (const double yaw_radps : {0.1, -0.1}) {
    desk.next("UlcReport.STEER");
    desk.stream(kCommand, {{"LIN_VEL", 10}, {"YAW_CMD", yaw_radps}, {"STEER", 1}});
    CHECK(desk.next("SteeringReport.CMD") * yaw_radps > 3);
  }
}

TEST_CASE("a configuration lasts 1000 ms, and a short one is ignored") {
  Cruise desk;
  const double by_default_degps = desk.next("UlcReport.MAX_RATE");
  const CanFrame configuration = frame_of("UlcConfiguration", {{"ANG_ACCEL", 0.5}});
  desk.send(shortened(configuration, 7));
  CHECK(desk.next("UlcReport.MAX_RATE") == by_default_degps);
  desk.send(configuration);
  desk.run(1000);
  CHECK(desk.last("UlcReport.MAX_RATE") == by_default_degps / 2);
  CHECK(desk.next("UlcReport.MAX_RATE") == by_default_degps);
}

TEST_CASE("CLEAR sends each module a clear-only frame, at most once a cycle, under an override") {
  const auto clears_sent = [](const Values& report) {
    SteeringDesk desk;
    desk.send("BrakeReport");
    desk.send("BrakeReport", report);
    for (int tick = 0; tick < 40; tick += 5) {
      desk.send(kCommand, {{"CLEAR", 1}});
      desk.send(kCommand);
      desk.run(5);
    }
    desk.run(50);
    std::size_t count = 0;
    for (const auto& [message, payload] : {std::pair{"BrakeCommand", 0x8200'0000U},
                                           {"ThrottleCommand", 0x8200'0000U},
                                           {"GearCommand", 0x80U}}) {
      count += static_cast<std::size_t>(
          std::ranges::count(desk.take_sent(message), payload, &Desk::Sent::payload));
    }
    return count;
  };
  CHECK(clears_sent({{"OVERRIDE", 1}}) == 6);
  CHECK(clears_sent({}) == 0);
  CHECK(clears_sent({{"OVERRIDE", 1}, {"FLTWDC", 1}}) == 0);
}

TEST_CASE("it asks for a gear only at rest, on the brake and with permission, every 100 ms") {
  const auto requests = [](const Values& command, const std::function<void(VehicleData&)>& change) {
    SteeringDesk desk;
    drive(desk.car, Gear::neutral, 0);
    desk.car[CarSignal::brake_torque] = 1000;
    change(desk.car);
    desk.stream(kCommand, command);
    desk.run(201);
    std::vector<std::uint64_t> payloads;
    for (const Desk::Sent& sent : desk.take_sent("GearCommand")) {
      payloads.push_back(sent.payload);
    }
    return payloads;
  };
  const auto as_is = [](VehicleData& /*car*/) {};
  const auto parked = [](VehicleData& car) { drive(car, Gear::park, 0); };
  const Values forward{{"LIN_VEL", 0.5}, {"PEDALS", 1}, {"SHIFT", 1}};
  const std::vector<std::uint64_t> to_drive{4, 4, 4};
  CHECK(requests(forward, as_is) == to_drive);
  CHECK(requests({{"LIN_VEL", -0.5}, {"PEDALS", 1}, {"SHIFT", 1}}, as_is).at(0) == 2);
  CHECK(requests({{"LIN_VEL", 1}, {"PEDALS", 1}, {"SHIFT", 1}, {"PARK", 1}}, parked) == to_drive);

  CHECK(requests(forward, parked).empty());
  CHECK(requests({{"LIN_VEL", 1}, {"PEDALS", 1}, {"PARK", 1}}, parked).empty());
  CHECK(requests({{"PEDALS", 1}, {"SHIFT", 1}}, as_is).empty());
  CHECK(requests(forward, [](VehicleData& car) { drive(car, Gear::low, 0); }).empty());
  CHECK(requests(forward, [](VehicleData& car) { car.speed_centikph = 1; }).empty());
  CHECK(requests(forward, [](VehicleData& car) { car[CarSignal::brake_torque] = 0; }).empty());
  CHECK(requests(forward, [](VehicleData& car) { car.selected_gear = Gear::reverse; }).empty());
}

TEST_CASE("a host preempts a pedal, and its last command is repeated once before the ULC resumes") {
  for (const auto& [taken, other] :
       {std::pair{"BrakeCommand", "ThrottleCommand"}, {"ThrottleCommand", "BrakeCommand"}}) {
    Cruise desk;
    // Twice, as the first must leave nothing behind.
    for (const double share : {0.2, 0.4}) {
      desk.take_sent(taken);
      desk.take_sent(other);
      desk.send(taken, {{"CMD_TYPE", 2}, {"PCMD", share}, {"EN", 1}, {"CLEAR", 1}});
      desk.inputs.now_us -= 300;  // so that it ends on a tick
      desk.run(90);
      CHECK(desk.last("UlcReport.PRE_PD") == 1);
      CHECK(desk.take_sent(taken).empty());
      CHECK(desk.take_sent(other).size() == 1);
      desk.run(1);
      const std::vector<Desk::Sent> repeats = desk.take_sent(taken);
      desk.run(9);
      CHECK(desk.take_sent(taken).empty());
      REQUIRE(repeats.size() == 1);
      CHECK(repeats[0].payload ==
            frame_of(taken, {{"CMD_TYPE", 2}, {"PCMD", share}, {"EN", 1}, {"RES1", 1}}).payload);
      CHECK(desk.take_sent(other).empty());
      desk.run(1);
      CHECK(desk.take_sent(other).size() == 1);
      CHECK(desk.take_events() == Events{stopped(Cause::preempted), kStarted});
    }
  }
}

TEST_CASE("a host's EN = 0 hands the pedals back at once") {
  Cruise desk;
  for (const int enable : {1, 0}) {
    desk.send("BrakeCommand", {{"EN", enable}});
    desk.run(1);
  }
  CHECK(desk.take_events() == Events{stopped(Cause::preempted), kStarted});
}

/// The longest gap between the ULC's brake commands, and their least distance from the host's.
std::pair<int, int> spacing_beside_host(int host_phase, int host_period) {
  Cruise desk;
  std::vector<int> host_ticks;
  for (int tick = 101; tick < 400; ++tick) {
    if (tick % host_period == host_phase) {
      desk.send("BrakeCommand");
      host_ticks.push_back(tick);
    }
    desk.run(1);
  }
  int longest = 0;
  int nearest = 100;
  int previous = 0;
  for (const Desk::Sent& sent : desk.take_sent("BrakeCommand")) {
    longest = std::max(longest, sent.tick - std::exchange(previous, sent.tick));
    for (const int tick : host_ticks) {
      nearest = sent.tick > 125 && sent.tick < 380 ? std::min(nearest, std::abs(sent.tick - tick))
                                                   : nearest;
    }
  }
  return {longest, nearest};
}

TEST_CASE("it moves its frames away from an idle host's, but never leaves a long gap for that") {
  for (int phase = 0; phase < 20; ++phase) {
    CAPTURE(phase);
    const auto [longest, nearest] = spacing_beside_host(phase, 20);
    // Its own leave at phase 0. It either stays, or moves to halfway between the host's.
    const bool too_close = phase <= 4 || phase > 16;
    CHECK(longest <= 32);
    CHECK(nearest == (too_close ? 10 : std::min(phase, 20 - phase)));
  }
  for (int period = 1; period <= 10; ++period) {
    for (int phase = 0; phase < period; ++phase) {
      CHECK(spacing_beside_host(phase, period).first <= 32);
    }
  }
}

TEST_CASE(
    "the ULC's CLEAR is a short frame for a pedal, and clears the steering module's own latch") {
  SteeringDesk desk;
  desk.send("BrakeReport", {{"OVERRIDE", 1}});
  desk.hold_torque(4);
  desk.run(10);
  desk.hold_torque(0);
  desk.run(10);
  desk.send(kCommand, {{"CLEAR", 1}});
  CHECK(desk.next("SteeringReport.OVERRIDE") == 0);
  const std::vector<Desk::Sent> sent = desk.take_sent("BrakeCommand");
  CHECK((sent.size() == 1 && sent.at(0).dlc == 4));
}

TEST_CASE("the ULC takes the wheel from a silent host without letting go of it") {
  Cruise desk{1};
  desk.send("SteeringCommand", {{"EN", 1}});
  CHECK(desk.next("UlcReport.PRE_ST") == 1);
  CHECK(desk.last("UlcReport.PRE_PD") == 0);
  desk.run(150);
  CHECK(desk.last("UlcReport.STEER") == 1);
  CHECK(desk.take_events().empty());
}

TEST_CASE("the ULC acts at once on its first command, at power-up or later") {
  for (const int idle_ticks : {0, 50}) {
    SteeringDesk desk;
    drive(desk.car, Gear::drive, 10);
    desk.run(idle_ticks);
    desk.send("BrakeCommand");  // from an idle host
    desk.stream(kCommand, {{"LIN_VEL", 10}, {"YAW_CMD", 0.1}, {"STEER", 1}, {"PEDALS", 1}});
    desk.run(1);
    // It holds the speed, and does not start from an idle pedal or a standing reference.
    CHECK(desk.last("ThrottleCommand.PCMD") == doctest::Approx(0.048).epsilon(0.005));
    CHECK(desk.next("SteeringReport.CMD") > 30);
    CHECK(desk.next("UlcReport.SPEED_REF") == 10);
  }
}

TEST_CASE("the ULC does nothing without a licence, and clears nothing unless it is asked to") {
  Platform platform = fca_wk2();
  platform.kit.license.enabled = false;
  SteeringDesk unlicensed{platform};
  unlicensed.stream(kCommand, {{"STEER", 1}, {"PEDALS", 1}});
  SteeringDesk overridden;
  overridden.send("BrakeReport", {{"OVERRIDE", 1}});
  for (Desk* desk : {&unlicensed, &overridden}) {
    desk->run(50);
    CHECK(desk->take_events().empty());
    CHECK(desk->take_sent("BrakeCommand").empty());
  }
}

TEST_CASE("the default acceleration falls with speed, from 2 m/s^2 at rest to 0.6 at 45 m/s") {
  const auto limit_mps2 = [](float speed_mps) {
    Platform platform = fca_wk2();
    platform.steering.ulc.speed.jerk_mps3 = 1000;
    SteeringDesk desk{platform};
    drive(desk.car, Gear::drive, speed_mps);
    desk.stream(kCommand, {{"LIN_VEL", 45}, {"PEDALS", 1}});
    return desk.next("UlcReport.ACCEL_REF");
  };
  double last_mps2 = limit_mps2(0);
  CHECK(last_mps2 == 2);
  for (const float speed_mps : {1.0F, 10.0F, 20.0F, 30.0F, 44.5F}) {
    const double now_mps2 = limit_mps2(speed_mps);
    CHECK(now_mps2 < last_mps2);
    last_mps2 = now_mps2;
  }
  CHECK(last_mps2 == 0.6);
}

TEST_CASE("LIN_DECEL saturates at 6 m/s^2") {
  SteeringDesk desk;
  drive(desk.car, Gear::drive, 30);
  desk.stream("UlcConfiguration", {{"LIN_DECEL", 6.375}});
  desk.stream(kCommand, {{"PEDALS", 1}});
  for (int cycle = 0; cycle < 80; ++cycle) {
    drive(desk.car, Gear::drive, static_cast<float>(desk.next("UlcReport.SPEED_REF")));
  }
  CHECK(desk.last("UlcReport.ACCEL_REF") == -6);
}

TEST_CASE("once it has let go of the pedals, its next start is from the car's speed") {
  Cruise desk;
  desk.stream(kCommand, {{"LIN_VEL", 20}, {"PEDALS", 1}});
  desk.run(300);  // and the car does not follow
  desk.stream(kCommand);
  desk.run(1);
  desk.stream(kCommand, {{"LIN_VEL", 10}, {"PEDALS", 1}});
  CHECK(desk.next("UlcReport.SPEED_REF") == 10);
}

TEST_CASE("a pedal that lets go under the ULC sounds the chime, as it would under a host") {
  Cruise desk;
  desk.send("BrakeReport", {{"EN", 1}});
  desk.run(20);
  desk.send("BrakeReport", {{"EN", 0}});
  desk.run(1);
  CHECK(desk.pins().chime);
}

}  // namespace
}  // namespace steertwin::firmware

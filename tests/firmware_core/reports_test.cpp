#include <doctest/doctest.h>

#include <set>
#include <string>

#include "tests/firmware_core/desk.hpp"

namespace steertwin::firmware {
namespace {

using namespace std::chrono_literals;
using Numbers = std::vector<std::uint64_t>;

Numbers payloads_of(const std::vector<Desk::Sent>& frames) {
  Numbers payloads;
  for (const Desk::Sent& sent : frames) {
    payloads.push_back(sent.payload);
  }
  return payloads;
}

/// A licence page that holds characters.
std::uint64_t page_of(std::uint64_t header, std::string_view text) {
  for (std::size_t index = 0; index < text.size(); ++index) {
    header |= static_cast<std::uint64_t>(text[index]) << (16 + 8 * index);
  }
  return header;
}

/// Calls it with each module, and that module's code.
void for_each_module(const Platform& platform, const std::function<void(Desk&, int)>& visit) {
  PedalDesk throttle{Module::throttle, platform};
  SteeringDesk steering{platform};
  ShifterDesk shifter{platform};
  PedalDesk brake{Module::brake, platform};
  visit(throttle, 2);
  visit(steering, 3);
  visit(shifter, 4);
  visit(brake, 5);
}

TEST_CASE("the seven licence pages carry the licence, the address, the build date and the VIN") {
  Platform platform = fca_wk2();
  platform.kit.license = {
      .trial = true, .expired = true, .trials_used = 0x8102, .trials_remaining = 0x8304};
  platform.kit.mac = {0x81'8283, 0x84'8586};
  SteeringDesk desk{platform};
  std::ranges::copy(std::string_view{"1C4RJFAG0FC625797"}, desk.car.vin.begin());
  desk.run(2000);
  CHECK(payloads_of(desk.take_sent("License")) ==
        Numbers{0x8304'8102'0003'3700, 0x8685'8483'8281'3780, page_of(0x3781, "2020/0"),
                page_of(0x3782, "1/01"), page_of(0x3783, "1C4RJF"), page_of(0x3784, "AG0FC6"),
                page_of(0x3785, "25797"), 0x8304'8102'0003'3700});
}

TEST_CASE("by default each module has a full licence and a local address of its own") {
  std::set<std::uint64_t> addresses;
  for_each_module(fca_wk2(), [&addresses](Desk& desk, int code) {
    desk.run(500);
    const Numbers pages = payloads_of(desk.take_sent("License"));
    // With no VIN yet, it is not READY.
    CHECK(pages.at(0) == frame_of("License", {{"MODULE", code}, {"ENABLED", 1}}).payload);
    CHECK((pages.at(1) >> 16U & 0xFFU) == 0x02);
    addresses.insert(pages.at(1) >> 16U);
  });
  CHECK(addresses.size() == 4);
}

TEST_CASE("the versions are those at which the vendor's driver stops warning") {
  const auto version = [](int code, int platform, std::array<int, 3> number) {
    return frame_of("Version", {{"MODULE", code},
                                {"PLATFORM", platform},
                                {"MAJOR", number[0]},
                                {"MINOR", number[1]},
                                {"BUILD", number[2]}})
        .payload;
  };
  for_each_module(fca_wk2(), [&](Desk& desk, int code) {
    desk.run(1000);
    CHECK(payloads_of(desk.take_sent("Version")) == Numbers{version(code, 0x11, {1, 4, 2})});
  });
  for_each_module(ford_u6(), [&](Desk& desk, int code) {
    desk.run(1000);
    Numbers expected{version(code, 0x04, {1, 1, 4})};
    if (code == 5) {
      expected.push_back(version(6, 0x04, {1, 1, 4}));  // the brake lamp's
    }
    CHECK(payloads_of(desk.take_sent("Version")) == expected);
  });
}

TEST_CASE("the peers send licence and version in slots of their own, after the steering module's") {
  for (const char* message : {"License", "Version"}) {
    std::set<int> delays;
    for_each_module(fca_wk2(), [&](Desk& desk, int code) {
      if (code == 3) {
        return;
      }
      desk.run(235);
      desk.take_sent(message);
      desk.send(message, {{"MODULE", 3}, {message[0] == 'V' ? "PLATFORM" : "ENABLED", 1}});
      desk.run(30);
      desk.send(message, {{"MODULE", 6}});
      delays.insert(30 + desk.ticks_until([&] { return !desk.take_sent(message).empty(); }));
    });
    CHECK(delays == std::set{60, 120, 180});
  }
}

TEST_CASE("a module whose queue is stalled holds back licence and version, and nothing else") {
  SteeringDesk desk;
  desk.inputs.transmit_stalled = true;
  desk.run(1000);
  CHECK(desk.take_sent("License").empty());
  CHECK(desk.take_sent("Version").empty());
  CHECK(desk.take_sent("SteeringReport").size() == 50);
}

TEST_CASE("reports have their lengths, and are staggered so that none waits behind another") {
  for (const auto& [platform, tables] : {std::pair{fca_wk2(), bus::Platform::fca_wk2},
                                         std::pair{ford_u6(), bus::Platform::ford_u6}}) {
    std::map<int, bus::Time> periods_by_tick;
    for_each_module(platform, [&, of = tables](Desk& desk, int code) {
      desk.run(1000);
      for (const bus::Message& message : bus::messages_of(of)) {
        const bool leaves_in_a_pair =
            message.name == "AngularRates" || (message.name == "Version" && code == 5);
        for (const Desk::Sent& sent : desk.take_sent(message.name)) {
          INFO(message.name, " at ", sent.tick);
          REQUIRE(sent.dlc == message.dlc);
          if (!leaves_in_a_pair) {
            // Every other gear report meets one of 20 ms.
            const auto [other, is_alone] = periods_by_tick.insert({sent.tick, message.period});
            REQUIRE((is_alone || (message.name == "GearReport" && other->second == 20ms)));
          }
        }
      }
    });
  }
}

TEST_CASE("accelerations and angular rates leave in one tick, as the vendor's driver pairs them") {
  SteeringDesk desk{ford_u6()};
  desk.run(100);
  CHECK(std::ranges::equal(desk.take_sent("Acceleration"), desk.take_sent("AngularRates"), {},
                           &Desk::Sent::tick, &Desk::Sent::tick));
}

TEST_CASE("driver assist is sent at once when it changes, and its period starts again there") {
  SteeringDesk desk{ford_u6()};
  desk.car[CarSignal::cruise_enabled] = 1;  // which at power-up is no change
  desk.run(100);
  CHECK(desk.take_sent("DriverAssist").at(0).tick > 0);
  desk.car[CarSignal::cruise_braking] = 1;
  desk.run(350);
  const std::vector<Desk::Sent> sent = desk.take_sent("DriverAssist");
  REQUIRE(sent.size() == 2);
  CHECK((sent[0].tick == 100 && sent[1].tick == 300));
}

TEST_CASE("no other report leaves its period when its content changes") {
  SteeringDesk desk;
  for (int sample = 0; sample < 10; ++sample) {
    desk.car[CarSignal::throttle_pedal] = static_cast<float>(sample);
    desk.run(10);
  }
  const std::vector<Desk::Sent> sent = desk.take_sent("ThrottleInfo");
  CHECK((sent.size() == 10 && sent.back().tick - sent.front().tick == 90));
}

TEST_CASE("wild values from the car stay within their fields") {
  SteeringDesk desk{ford_u6()};
  desk.car[CarSignal::turn_stalk] = 6;
  desk.car[CarSignal::odometer] = 2e6F;
  desk.car.vin[0] = '\xFF';
  desk.run(1250);
  CHECK(desk.last("MiscReport.HIBEAM") == 0);
  CHECK(desk.last("FuelLevel.ODOMETER") == 1'677'721.4);
  CHECK(desk.last("License.VIN01") == 0);
  CHECK(desk.last("WheelSpeed.FL") == 0);
}

TEST_CASE("the Jeep passes its odometer on") {
  SteeringDesk desk;
  desk.car[CarSignal::odometer] = 123'456.7F;
  CHECK(desk.next("FuelLevel.ODOMETER") == doctest::Approx(123'456.7).epsilon(1e-8));
}

TEST_CASE(
    "the Ford adds tenths from the rear wheels, either way and across their wrap, up to 0.9") {
  for (const float way : {1.0F, -1.0F}) {
    SteeringDesk desk{ford_u6()};
    desk.car[CarSignal::wheel_count_rl] = 20'000;
    float travelled_m = 0;
    const auto odometer_after = [&](int metres) {
      for (int step = 0; step < metres; step += 10) {
        travelled_m += 10;
        // One wheel runs on the outside of a long bend.
        const float counts = way * travelled_m / 0.018274F;
        desk.car[CarSignal::wheel_count_rl] = std::remainder(20'000 + 0.9F * counts, 65'536.0F);
        desk.car[CarSignal::wheel_count_rr] = std::remainder(1.1F * counts, 65'536.0F);
        desk.run(10);
      }
      return desk.next("FuelLevel.ODOMETER");
    };
    CHECK(odometer_after(0) == 0);
    CHECK(odometer_after(790) == 0.7);
    CHECK(odometer_after(20) == 0.8);
    CHECK(odometer_after(500) == 0.9);
    desk.car[CarSignal::odometer] = 1;
    CHECK(odometer_after(0) == 1);
    CHECK(odometer_after(110) == 1.1);
  }
}

TEST_CASE("the tenths start again from nothing at each whole kilometre") {
  Odometer odometer{1000};
  VehicleData car;
  car[CarSignal::odometer] = 5;
  car[CarSignal::wheel_count_rl] = 77;
  odometer.update(car);
  CHECK(odometer.tenths_km() == 50);
}

}  // namespace
}  // namespace steertwin::firmware

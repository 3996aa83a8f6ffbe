#include <doctest/doctest.h>

#include <bit>
#include <limits>
#include <random>
#include <vector>

#include "firmware_core/platforms.hpp"

// The labels are those of docs/oscc.md, which maps OSCC's own tests to ours.
namespace steertwin::firmware {
namespace {

constexpr std::uint64_t kMagic = 0xCC05;
constexpr ChannelCodes kAtRest{500, 480};
constexpr int kRandomCases = 1000;

/// The module on a table: its pins are set by hand, and there is no car.
struct Desk {
  explicit Desk(const OsccModule::Config& config, Microseconds start_us = 0)
      : ids{config.protocol}, module{config}, inputs{.now_us = start_us, .adc = kAtRest} {}

  void send(const CanFrame& frame) {
    const std::array received{ReceivedFrame{.frame = frame, .time_us = inputs.now_us - 300}};
    inputs.frames = received;
    run(1);
    inputs.frames = {};
  }
  void send(std::uint32_t id, std::uint64_t after_magic = 0) {
    send({.id = id, .dlc = 8, .payload = kMagic | after_magic << 16U});
  }
  void send_torque(float torque) { send(ids.command_id, std::bit_cast<std::uint32_t>(torque)); }

  void run(int ticks) {
    for (int tick = 0; tick < ticks; ++tick) {
      for (const Event event : module.tick(inputs).events.items()) {
        causes.push_back(event.cause);
      }
      for (const CanFrame& frame : module.outputs().outbox.items()) {
        CHECK((frame.dlc == 8 && !frame.extended && !frame.remote));
        (frame.id == ids.fault_id ? faults : reports).push_back(frame.payload);
      }
      inputs.now_us += 1000;
    }
  }

  [[nodiscard]] bool enabled() const { return module.outputs().relay_closed; }
  [[nodiscard]] ChannelCodes dac() const { return module.outputs().dac; }

  OsccProtocol ids;
  OsccModule module;
  ModuleInputs inputs;
  std::vector<std::uint64_t> reports;
  std::vector<std::uint64_t> faults;
  /// Of each event; an engagement has none.
  std::vector<Cause> causes;
};

Desk enabled_desk(const OsccModule::Config& config) {
  Desk desk{config};
  desk.send(desk.ids.enable_id);
  REQUIRE(desk.enabled());
  return desk;
}

bool within_clamps(ChannelCodes dac) {
  return dac[0] >= 738 && dac[0] <= 3440 && dac[1] >= 656 && dac[1] <= 3358;
}

constexpr std::array kVersions{oscc_v1_1(), oscc_v1_2()};

std::mt19937_64 repeatable_random() {
  return std::mt19937_64{1};  // NOLINT(bugprone-random-generator-seed): a test must repeat
}

TEST_CASE("oscc: P2, P3, P8: enable, disable and fault frames act whatever their other bytes") {
  auto random = repeatable_random();
  for (const OsccModule::Config& version : kVersions) {
    Desk desk{version};
    for (int trial = 0; trial < kRandomCases; ++trial) {
      desk.send(desk.ids.enable_id, random());
      REQUIRE(desk.enabled());
      desk.send(trial % 2 == 0 ? desk.ids.disable_id : desk.ids.fault_id, random());
      REQUIRE(!desk.enabled());
      desk.send(desk.ids.fault_id, random());
      REQUIRE(!desk.enabled());
    }
    CHECK(desk.faults.empty());
  }
}

TEST_CASE("oscc: P1: other frames change nothing, even with the magic") {
  for (const OsccModule::Config& version : kVersions) {
    const OsccProtocol& ids = version.protocol;
    for (const Desk& before : {Desk{version}, enabled_desk(version)}) {
      for (std::uint32_t id = 0; id <= 0x7FF; ++id) {
        const bool known = id == ids.enable_id || id == ids.disable_id || id == ids.command_id ||
                           id == ids.fault_id;
        Desk desk = before;
        desk.send({.id = id, .extended = known, .dlc = 8, .payload = kMagic});
        desk.send({.id = id, .remote = true, .dlc = 8, .payload = kMagic});
        desk.send({.id = id, .dlc = 8, .payload = kMagic + 1});
        REQUIRE((desk.enabled() == before.enabled() && desk.dac() == before.dac()));
      }
    }
  }
}

TEST_CASE("oscc: P4, P5: codes in range reach the DACs, and no command passes the clamps") {
  auto random = repeatable_random();
  Desk by_codes = enabled_desk(oscc_v1_1());
  Desk by_torque = enabled_desk(oscc_v1_2());
  for (int trial = 0; trial < kRandomCases; ++trial) {
    const ChannelCodes codes{static_cast<std::uint16_t>(738 + random() % 2703),
                             static_cast<std::uint16_t>(656 + random() % 2703)};
    by_codes.send(by_codes.ids.command_id, std::uint64_t{codes[0]} << 16U | codes[1]);
    REQUIRE(by_codes.dac() == codes);
    for (Desk* desk : {&by_codes, &by_torque}) {
      desk->send(desk->ids.command_id, random());
      REQUIRE((desk->enabled() && within_clamps(desk->dac())));
    }
  }
}

TEST_CASE("oscc: an infinite torque saturates, and NaN is ignored") {
  Desk desk = enabled_desk(oscc_v1_2());
  desk.send_torque(std::numeric_limits<float>::infinity());
  CHECK(desk.dac() == ChannelCodes{738, 3358});
  desk.send_torque(-std::numeric_limits<float>::infinity());
  desk.send_torque(std::numeric_limits<float>::quiet_NaN());
  CHECK(desk.dac() == ChannelCodes{3440, 656});
}

TEST_CASE("oscc: C16 to C20, P6, P7: a difference past the threshold overrides, once") {
  for (OsccModule::Config version : kVersions) {
    version.times_out = false;
    const auto at_threshold = static_cast<std::uint16_t>(version.override_counts / 4);
    for (const int difference : {0, +at_threshold, at_threshold + 1, 800, 1022}) {
      const auto high = static_cast<std::uint16_t>(1 + difference);
      for (const ChannelCodes adc : {ChannelCodes{high, 1}, ChannelCodes{1, high}}) {
        Desk desk = enabled_desk(version);
        desk.inputs.adc = adc;
        desk.run(500);
        const bool overrides = difference > at_threshold;
        CAPTURE(difference);
        CHECK(desk.enabled() != overrides);
        CHECK(desk.reports.back() == (overrides ? 0x02'01'00'CC05U : 0x00'00'01'CC05U));
        CHECK(desk.faults == std::vector<std::uint64_t>(overrides ? 1 : 0, 0x02'00000001'CC05U));
      }
    }
  }
}

TEST_CASE("oscc: the shortest override still shows in one report") {
  Desk desk = enabled_desk(oscc_v1_2());
  desk.inputs.adc = {1000, 20};
  while (desk.enabled()) {
    desk.run(1);
  }
  desk.inputs.adc = kAtRest;
  desk.reports.clear();
  desk.run(40);
  CHECK(desk.reports == std::vector<std::uint64_t>{0x02'01'00'CC05, kMagic});
}

TEST_CASE("oscc: C13, C14, N7: only a lasting zero is a sensor fault") {
  for (const OsccModule::Config& version : kVersions) {
    Desk desk = enabled_desk(version);
    desk.inputs.adc = {1, 1};
    desk.run(110);
    desk.inputs.adc = {0, 0};
    desk.run(100);
    CHECK(desk.enabled());
    desk.run(21);
    CHECK(!desk.enabled());
    CHECK(desk.faults == std::vector<std::uint64_t>{0x01'00000001'CC05});
    CHECK(desk.reports.back() == 0x01'00'00'CC05);
  }
}

TEST_CASE("oscc: C15: it times out after 250 ms, also across the clock's wrap") {
  Desk desk{oscc_v1_1(), ~0U - 100'000};
  desk.send(desk.ids.enable_id);
  desk.run(249);
  CHECK(desk.enabled());
  desk.run(1);
  CHECK(!desk.enabled());
  desk.run(1000);
  CHECK(desk.faults == std::vector<std::uint64_t>{0x00'00000001'CC05});
}

TEST_CASE("oscc: the DACs take the sensor's voltages as the relay switches, either way") {
  Desk desk = enabled_desk(oscc_v1_2());
  CHECK(desk.dac() == ChannelCodes{2000, 1920});
  desk.send_torque(0.5F);
  desk.inputs.adc = {520, 460};
  desk.send(desk.ids.disable_id);
  CHECK(desk.dac() == ChannelCodes{2080, 1840});
}

TEST_CASE("oscc: the override comes when a lag of 25 ms passes 1600 or 2000 counts") {
  for (auto [version, threshold] : {std::pair{oscc_v1_1(), 1600}, {oscc_v1_2(), 2000}}) {
    const auto low = static_cast<std::uint16_t>(1 + threshold / 4);
    Desk desk{version};
    desk.inputs.adc = {static_cast<std::uint16_t>(low + 1), 1};
    desk.send(desk.ids.enable_id);
    // With 4 counts to spare, the time tells the threshold to a count.
    desk.run(static_cast<int>(25 * std::log(threshold / 4.0)));
    CHECK(desk.enabled());
    desk.run(5);
    CHECK(!desk.enabled());

    version.override_filter_ms = 0;
    Desk unfiltered = enabled_desk(version);
    unfiltered.inputs.adc = {low, 1};
    unfiltered.run(5);
    CHECK(unfiltered.enabled());
  }
}

TEST_CASE("oscc: a frame counts if it is just long enough for its magic and its values") {
  Desk desk{oscc_v1_1()};
  for (const int dlc : {1, 2}) {
    desk.send({.id = desk.ids.enable_id, .dlc = static_cast<std::uint8_t>(dlc), .payload = kMagic});
    CHECK(desk.enabled() == (dlc == 2));
  }
  for (const int dlc : {5, 6}) {
    desk.send({.id = desk.ids.command_id,
               .dlc = static_cast<std::uint8_t>(dlc),
               .payload = 0x0400'0400'CC05});
    CHECK((desk.dac() == ChannelCodes{1024, 1024}) == (dlc == 6));
  }
}

TEST_CASE("oscc: a command that is 250 ms late does not save it, and a disable ends the wait") {
  Desk late = enabled_desk(oscc_v1_1());
  late.run(249);
  late.send(late.ids.command_id);
  CHECK(late.causes == std::vector{Cause::none, Cause::command_timeout});

  Desk disabled = enabled_desk(oscc_v1_1());
  disabled.send(disabled.ids.disable_id);
  disabled.run(300);
  CHECK(disabled.causes == std::vector{Cause::none, Cause::host_disabled});
}

TEST_CASE(
    "oscc: enables are refused while either channel reads zero, with one event for them all") {
  Desk desk{oscc_v1_2()};
  for (const ChannelCodes adc : {ChannelCodes{0, 480}, ChannelCodes{500, 0}}) {
    desk.causes.clear();
    for (const ChannelCodes now : {adc, adc, kAtRest}) {
      desk.inputs.adc = now;
      desk.send(desk.ids.enable_id);
      CHECK(desk.enabled() == (now == kAtRest));
    }
    desk.send(desk.ids.disable_id);
    CHECK(desk.causes == std::vector{Cause::sensor_fault, Cause::none, Cause::host_disabled});
  }
}

}  // namespace
}  // namespace steertwin::firmware

#include "sim/invariants/oscc/oscc_invariants.hpp"

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "bus/frame_text.hpp"
#include "tests/sim/support.hpp"

// Each case plants a fault: with a parameter where there is one, and else in a scripted module.
namespace steertwin::sim {
namespace {

using namespace std::chrono_literals;

/// The requirements whose invariants failed, each once, with spaces between them.
std::string broken_in(std::vector<spec::Check> checks) {
  std::erase_if(checks,
                [](const spec::Check& check) { return !check.name.ends_with("(true state)"); });
  std::string ids;
  for (const std::string& id : failures_in(checks)) {
    ids += (ids.empty() ? "" : " ") + id;
  }
  return ids;
}

/// What `setting` breaks in a run that passes without it. The module is enabled at 10 ms.
std::string broken_by(std::string_view setting, std::string_view timeline,
                      std::string_view platform = "oscc_v1_2") {
  const std::string members = fmt::format(
      R"("duration": 0.7, "timeline": [{{"at": 0.01, "send": "SteeringEnable"}}, {}])", timeline);
  CHECK(run(scenario_of(members, {}, platform)).passed());
  Overrides overrides;
  overrides.add_setting(setting);
  return broken_in(run(scenario_of(members, overrides, platform)).checks);
}

TEST_CASE("OSCC: a clamp that is one code out is caught") {
  constexpr std::string_view kBothLocks = R"(
    {"at": 0.02, "send": "SteeringCommand", "signals": {"TORQUE": 1}},
    {"at": 0.03, "send": "SteeringCommand", "signals": {"TORQUE": -1}},
    {"at": 0.04, "send": "SteeringDisable"})";
  CHECK(broken_by("firmware.min_high_code=737", kBothLocks) == "OSCC-SPOOF");
  CHECK(broken_by("firmware.max_low_code=3357", kBothLocks) == "OSCC-SPOOF");
  CHECK(broken_by("firmware.max_high_code=3441", R"({"at": 0.02, "frame": "064#05CC0000FFFF"},
                  {"at": 0.03, "send": "SteeringDisable"})",
                  "oscc_v1_1") == "OSCC-SPOOF");
}

TEST_CASE("OSCC: a relay that switches without a hand-over, or stays closed in a hang, is caught") {
  constexpr std::string_view kHang = R"({"at": 0.1, "fault": "module_hang", "module": "steering"})";
  CHECK(broken_by("firmware.hands_over=0", kHang) == "OSCC-HANDOVER");
  CHECK(broken_by("board.relay_watchdog_ms=30", kHang) == "OSCC-SPOOF");
}

TEST_CASE("OSCC: a sensor fault that comes early or late is caught") {
  constexpr std::string_view kOpen = R"({"at": 0.1, "fault": "sensor_open", "channel": 2})";
  CHECK(broken_by("firmware.sensor_fault_ms=97", kOpen) == "OSCC-SENSOR");
  CHECK(broken_by("firmware.sensor_fault_ms=103", kOpen) == "OSCC-SENSOR");
}

TEST_CASE("OSCC: an override that comes early or late is caught, and its threshold is followed") {
  constexpr std::string_view kShort = R"({"at": 0.1, "fault": "sensor_short", "channel": 1})";
  CHECK(broken_by("firmware.override_filter_ms=20", kShort) == "OSCC-OVERRIDE");
  CHECK(broken_by("firmware.override_filter_ms=30", kShort) == "OSCC-OVERRIDE");
  CHECK(broken_by("firmware.override_counts=1000", kShort).empty());
}

TEST_CASE("OSCC: a timeout that comes early, late or in the wrong version is caught") {
  constexpr std::string_view kEnableAgain = R"({"at": 0.1, "send": "SteeringEnable"})";
  CHECK(broken_by("firmware.command_timeout_ms=247", kEnableAgain, "oscc_v1_1") == "OSCC-TIMEOUT");
  CHECK(broken_by("firmware.command_timeout_ms=253", kEnableAgain, "oscc_v1_1") == "OSCC-TIMEOUT");
  CHECK(broken_by("firmware.times_out=1", kEnableAgain) == "OSCC-TIMEOUT");
}

/// Plays an oscc_v1_1 module to the invariants, tick by tick. It starts enabled.
class ScriptedModule {
 public:
  ScriptedModule() {
    const models::ChannelVolts& volts = car_.sensor_volts(bus::Module::steering);
    pins_.dac = {models::kDac.code(volts[0]), models::kDac.code(volts[1])};
    hears("054#05CC").closed();
  }

  ScriptedModule& hears(std::string_view frame) {
    invariants_.on_frame_received({now_, bus::parse_frame(frame)});
    return *this;
  }
  ScriptedModule& sends(std::string_view frame) {
    invariants_.on_frame_built({now_, bus::parse_frame(frame)}, car_);
    return *this;
  }
  ScriptedModule& nudges_dac() {
    ++pins_.dac[0];
    return *this;
  }
  ScriptedModule& loses_channel() {
    car_.set_fault({.fault = {.kind = FaultKind::sensor_open}, .active = true}, now_);
    car_.step(now_);
    pins_.dac[0] = 0;
    return *this;
  }
  /// Each ends a tick, with the relay in that state.
  ScriptedModule& closed(int ticks = 1) { return run_for(ticks, true); }
  ScriptedModule& open() { return run_for(1, false); }

  [[nodiscard]] std::string broken() const {
    std::vector<spec::Check> checks;
    invariants_.append_checks(checks);
    return broken_in(checks);
  }

 private:
  ScriptedModule& run_for(int ticks, bool relay_closed) {
    pins_.relay_closed = relay_closed;
    for (int tick = 0; tick < ticks; ++tick, now_ += 1ms) {
      invariants_.on_tick(now_, car_, pins_, true);
    }
    return *this;
  }

  RigConfig config_ = default_config(bus::Platform::oscc_v1_1);
  Car car_{config_, {}, 1};
  OsccInvariants invariants_{config_};
  firmware::SteeringModule::Outputs pins_{};
  Time now_{};
};

constexpr std::string_view kTimeoutReport = "099#05CC010000000000";

TEST_CASE("OSCC: a fault report that is missing, repeated, wrong or a reply is caught") {
  const auto timed_out = [] { return ScriptedModule{}.closed(249); };
  CHECK(timed_out().sends(kTimeoutReport).open().broken().empty());
  CHECK(timed_out().open().broken() == "OSCC-FAULT-ONCE");
  CHECK(timed_out().sends(kTimeoutReport).closed().broken() == "OSCC-FAULT-ONCE");
  CHECK(timed_out().sends("099#05CC020000000000").open().broken() == "OSCC-FAULT-ONCE");
  CHECK(timed_out().sends(kTimeoutReport).open().sends(kTimeoutReport).open().broken() ==
        "OSCC-FAULT-ONCE");
  CHECK(ScriptedModule{}.hears("099#05CC").open().broken().empty());
  CHECK(ScriptedModule{}.hears("099#05CC").sends(kTimeoutReport).open().broken() ==
        "OSCC-FAULT-PEER");
}

TEST_CASE("OSCC: pins that do not follow the frames are caught") {
  CHECK(ScriptedModule{}.hears("055#05CC").closed().broken() == "OSCC-SPOOF");
  CHECK(ScriptedModule{}.sends("065#05CC000000000000").closed().broken() == "OSCC-SPOOF");
  CHECK(ScriptedModule{}.hears("064#05CCD007D0").nudges_dac().closed().broken() == "OSCC-SPOOF");
  CHECK(ScriptedModule{}.open().broken() == "OSCC-ENABLE");
  CHECK(ScriptedModule{}.hears("055#05CC").open().hears("054#05CC").open().broken() ==
        "OSCC-ENABLE");
}

TEST_CASE("OSCC: a channel at zero that is read as an override, or lets it enable, is caught") {
  CHECK(ScriptedModule{}.loses_channel().sends("099#05CC010000000200").open().broken() ==
        "OSCC-SENSOR");
  const auto asked = [] {
    return ScriptedModule{}.hears("055#05CC").open().loses_channel().hears("054#05CC");
  };
  CHECK(asked().open().broken().empty());
  CHECK(asked().closed().broken() == "OSCC-ENABLE");
}

TEST_CASE("OSCC: a flag with no fault behind it is caught") {
  CHECK(ScriptedModule{}.hears("055#05CC").sends("065#05CC000001000000").open().broken() ==
        "OSCC-SENSOR");
  CHECK(ScriptedModule{}.hears("055#05CC").sends("065#05CC000102000000").open().broken() ==
        "OSCC-OVERRIDE");
}

}  // namespace
}  // namespace steertwin::sim

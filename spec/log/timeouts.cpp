#include "spec/log/timeouts.hpp"

#include <algorithm>

#include "spec/conditions.hpp"
#include "spec/evidence/module_status.hpp"
#include "spec/oscc/protocol.hpp"

namespace steertwin::spec::log {
namespace {

using namespace std::chrono_literals;

/// Measures the gaps of one message in which a report showed that something hung on it.
class GapMeter {
 public:
  struct Rule {
    std::string_view message;
    bus::Time limit;
    std::string_view report;
    std::vector<std::string_view> flags;
    /// A command without this flag asks for nothing, and so may lapse.
    std::string_view asking{};
  };

  GapMeter(bus::Platform platform, const Rule& rule)
      : timeout_{.name = std::string{rule.message}, .limit = rule.limit},
        id_{bus::message_of(platform, rule.message).id},
        report_id_{bus::message_of(platform, rule.report).id},
        asking_bit_{rule.asking.empty()
                        ? 0
                        : mask_of(bus::message_of(platform, rule.message), rule.asking)} {
    for (const std::string_view flag : rule.flags) {
      active_bits_ |= mask_of(bus::message_of(platform, rule.report), flag);
    }
  }

  void observe(const Entry& entry) {
    if (entry.frame.id == id_) {
      close_gap(entry.time);
      const bool asks = (entry.frame.payload & asking_bit_) == asking_bit_;
      last_ = asks ? std::optional{entry.time} : std::nullopt;
      at_stake_ = active_;
    }
    if (entry.frame.id == report_id_) {
      active_ = (entry.frame.payload & active_bits_) != 0;
      const bool running = last_ && entry.time - *last_ < timeout_.limit;
      at_stake_ = at_stake_ || (active_ && running);
      // A sender that goes quiet after its engagement has ended is not late.
      if (!active_ && running && entry.time - *last_ < timeout_.limit * 3 / 4) {
        at_stake_ = false;
      }
    }
  }

  [[nodiscard]] std::optional<Timeout> finish(bus::Time end) {
    if (last_ && end - *last_ >= timeout_.limit) {
      close_gap(end);
    }
    return timeout_.longest_gap > 0ns ? std::optional{timeout_} : std::nullopt;
  }

 private:
  void close_gap(bus::Time time) {
    if (!last_ || !at_stake_) {
      return;
    }
    const bus::Time gap = time - *last_;
    timeout_.gaps_over_limit += gap >= timeout_.limit ? 1U : 0U;
    if (gap > timeout_.longest_gap) {
      timeout_.longest_gap = gap;
      timeout_.longest_from = *last_;
    }
  }

  Timeout timeout_;
  std::uint32_t id_;
  std::uint32_t report_id_;
  std::uint64_t asking_bit_;
  std::uint64_t active_bits_ = 0;
  std::optional<bus::Time> last_;
  bool active_ = false;
  bool at_stake_ = false;
};

std::vector<GapMeter::Rule> rules_of(bus::Platform platform) {
  if (bus::is_oscc(platform)) {
    return {{"SteeringCommand", oscc::kCommandTimeout, "SteeringReport", {"ENABLED"}}};
  }
  // The watchdog counter, where it runs, times the reports.
  return {{"SteeringCommand", kDataspeedTimeout, "SteeringReport", {"EN"}, "EN"},
          {"BrakeCommand", kDataspeedTimeout, "BrakeReport", {"EN"}, "EN"},
          {"ThrottleCommand", kDataspeedTimeout, "ThrottleReport", {"EN"}, "EN"},
          {"UlcCommand", kDataspeedTimeout, "UlcReport", {"PEDALS", "STEER"}},
          {"UlcConfiguration", 1000ms, "UlcReport", {"PEDALS", "STEER"}},
          {"TurnSignalCommand", 200ms, "MiscReport", {"TRNSTAT"}},
          {"SteeringReport", kDataspeedTimeout, "SteeringReport", {"EN"}},
          {"BrakeReport", kDataspeedTimeout, "BrakeReport", {"EN"}},
          {"ThrottleReport", kDataspeedTimeout, "ThrottleReport", {"EN"}}};
}

}  // namespace

std::vector<Timeout> measure_timeouts(const Recording& recording, const Traffic& traffic) {
  std::vector<GapMeter> meters;
  for (const GapMeter::Rule& rule : rules_of(recording.platform())) {
    meters.emplace_back(recording.platform(), rule);
  }
  bus::Time end{};
  recording.replay([&](const Entry& entry) {
    end = entry.time;
    if (traffic.stream_of(entry.frame)) {
      std::ranges::for_each(meters, [&entry](GapMeter& meter) { meter.observe(entry); });
    }
  });
  std::vector<Timeout> timeouts;
  for (GapMeter& meter : meters) {
    if (const std::optional<Timeout> timeout = meter.finish(end)) {
      timeouts.push_back(*timeout);
    }
  }
  return timeouts;
}

}  // namespace steertwin::spec::log

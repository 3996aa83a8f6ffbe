#include "spec/reports/period_monitor.hpp"

#include <fmt/core.h>

#include <utility>

namespace steertwin::spec {
namespace {

using namespace std::chrono_literals;

/// Each tick of a period may be rounded to the nanosecond.
constexpr bus::Time kRoundingPerTick = 5ns;
constexpr bus::Time kStartUp = 2 * kTick;

Window period_of(const bus::Message& report, const Tolerances& tolerances) {
  const bus::Time slack = report.module_code ? kTick + 2 * tolerances.bus_latency : 0ns;
  return drifted(report.period, tolerances)
      .widened(report.period / kTick * kRoundingPerTick + slack);
}

}  // namespace

PeriodMonitor::PeriodMonitor(const bus::Message& report, std::string name, Tolerances tolerances)
    : period_{period_of(report, tolerances)},
      latency_{tolerances.bus_latency},
      jitter_{latency_ + build_window(0ns, report.dlc, tolerances).latest},
      follows_phase_{report.module_code.has_value()},
      nominal_period_{report.period},
      name_{std::move(name)} {}

void PeriodMonitor::expect_from(bus::Time time) {
  expecting_ = time != bus::kNever;
  routine_margin_ = bus::kNever;
  if (expecting_) {
    const int periods = time <= jumps_until_ ? 2 : 1;
    due_ = {.earliest = kLongAgo, .latest = time + periods * period_.latest + kStartUp + latency_};
    last_ = time;
  }
}

void PeriodMonitor::allow_early() {
  due_.earliest = kLongAgo;
}

void PeriodMonitor::allow_jump(bus::Time time) {
  if (follows_phase_) {
    // It jumps on hearing the steering module's next report.
    jumps_until_ = time + 2 * period_.latest;
    due_ = {.earliest = kLongAgo, .latest = std::max(due_.latest, jumps_until_ + latency_)};
    routine_margin_ = bus::kNever;
  }
}

void PeriodMonitor::judge_arrival(bus::Time time, Verdict& verdict) {
  const bus::Time margin = margin_at(time);
  const double margin_ms = bus::to_milliseconds(margin);
  const bool on_time = expecting_ && margin >= 0ns;
  if (on_time) {
    tightest_margin_ = std::min(tightest_margin_, margin);
    verdict.pass(time, margin_ms);
  } else if (expecting_) {
    verdict.fail(time, margin_ms, [&] {
      return fmt::format(
          "{} at {} came {:.3f} ms after {}: {:.3f} ms {} than a period of {} ms allows, "
          "given the reports so far",
          name_, stamp(time), bus::to_milliseconds(time - last_), stamp(last_), -margin_ms,
          time > due_.latest ? "later" : "earlier", bus::to_milliseconds(nominal_period_));
    });
  }

  if (!on_time) {
    due_ = {.earliest = kLongAgo, .latest = bus::kNever};
  }
  narrow(time);
  expecting_ = true;
  routine_margin_ = tightest_margin_;
  if (time <= jumps_until_) {
    expect_from(time);
  }
}

void PeriodMonitor::judge_silence(bus::Time time, bus::Time bus_idle_at, Verdict& verdict) const {
  if (!expecting_ || time <= due_.latest || bus_idle_at <= due_.latest - latency_) {
    return;
  }
  verdict.fail(time, bus::to_milliseconds(due_.latest - time), [&] {
    return fmt::format("no {} came in the {:.3f} ms from {} to {}; its period is {} ms", name_,
                       bus::to_milliseconds(time - last_), stamp(last_), stamp(time),
                       bus::to_milliseconds(nominal_period_));
  });
}

}  // namespace steertwin::spec

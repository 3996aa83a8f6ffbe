#include "sim/invariants/oscc/trips.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace steertwin::sim::oscc {
namespace {

/// 100 ms holds 100 samples, or 101 if it is timed from the first.
constexpr std::int64_t kFewestZeros = 100;
constexpr std::int64_t kMostZeros = 101;

/// However 25 ms is turned into a share for each tick, it lies between these.
constexpr double kFastShare = 1.0 / 24;
constexpr double kSlowShare = 1.0 / 27;

}  // namespace

void TripInvariant::Filter::follow(double input) {
  lowest += (input - lowest) * (input < lowest ? kFastShare : kSlowShare);
  highest += (input - highest) * (input > highest ? kFastShare : kSlowShare);
}

void TripInvariant::Filter::include(const Filter& other) {
  lowest = std::min(lowest, other.lowest);
  highest = std::max(highest, other.highest);
}

void TripInvariant::Flag::follow(Bounds raised, Bounds cause, bool report_built) {
  maybe_lingering = raised.maybe || set.maybe;
  set = {.surely = raised.surely || (set.surely && cause.surely),
         .maybe = raised.maybe || awaits_report || (set.maybe && cause.maybe)};
  awaits_report = (awaits_report || raised.maybe) && !report_built;
}

Grounds TripInvariant::observe(const Moment& moment) {
  const Bounds zero = follow_zeros(moment.sensor);
  const Bounds over = follow_difference(moment, zero);
  const Bounds dead{.surely = sure_zeros() >= kFewestZeros,
                    .maybe = memory_.possible_zeros >= kFewestZeros};

  Flag& sensor_dtc = memory_.sensor_dtc;
  Flag& override_dtc = memory_.override_dtc;
  const Bounds refusal{.surely = zero.surely || (override_dtc.set.surely && over.surely),
                       .maybe = zero.maybe || sensor_dtc.set.maybe || override_dtc.set.maybe};

  // A trip whose fault report is missing breaks another requirement.
  const bool dropped = moment.live() && !moment.closed;
  const auto raised = [dropped](bool reported, Bounds cause) {
    return Bounds{.surely = reported, .maybe = reported || (dropped && cause.maybe)};
  };
  const bool report_built = moment.report.has_value();
  sensor_dtc.follow(raised(moment.faults.sensor, dead),
                    {.surely = dead.surely, .maybe = zero.maybe}, report_built);
  override_dtc.follow(raised(moment.faults.driver_override, over),
                      {.surely = over.surely, .maybe = over.maybe || zero.maybe}, report_built);

  judge_sensor(moment, zero);
  judge_override(moment, zero, over);
  return {.refusal = refusal, .trip = dead.maybe || over.maybe};
}

// An ADC may round or truncate.
Bounds TripInvariant::follow_zeros(const Codes& sensor) {
  for (std::size_t channel = 0; channel < sensor.size(); ++channel) {
    std::int64_t& zeros = memory_.sure_zeros[channel];
    zeros = sensor[channel] < kAdcStep / 2 ? zeros + 1 : 0;
  }
  const bool maybe = std::min(sensor[0], sensor[1]) < kAdcStep;
  memory_.possible_zeros = maybe ? memory_.possible_zeros + 1 : 0;
  return {.surely = sure_zeros() > 0, .maybe = maybe};
}

Bounds TripInvariant::follow_difference(const Moment& moment, Bounds zero) {
  const auto follow = [&](Filter& filter, double input) {
    const Filter frozen = filter;
    filter.follow(input);
    if (!moment.was_closed) {
      filter.include({input, input});  // it may start afresh from any sample
    }
    if (zero.maybe) {
      filter.include(frozen);
    }
  };
  if (!zero.surely) {
    const double difference = moment.sensor[0] - moment.sensor[1];
    follow(memory_.difference, difference);
    follow(memory_.magnitude, std::abs(difference));
  }
  const double least = std::max(memory_.difference.lowest, -memory_.difference.highest);
  return {.surely = !zero.maybe && least > threshold_ + kAdcStep,
          .maybe = memory_.magnitude.highest > threshold_ - kAdcStep};
}

void TripInvariant::judge_sensor(const Moment& moment, Bounds zero) {
  const bus::Time now = moment.now;
  if (moment.faults.sensor) {
    sensor_.require(memory_.possible_zeros >= kFewestZeros, now, [&] {
      return fmt::format("a sensor fault after only {} ms at zero", memory_.possible_zeros);
    });
  }
  if (moment.closed && sure_zeros() >= kMostZeros) {
    sensor_.fail(now, [] { return "still steering after 100 ms with a channel at zero"; });
  }
  if (moment.faults.driver_override && zero.surely) {
    sensor_.fail(now, [] { return "a channel at zero was read as an override"; });
  }
  if (moment.report) {
    const bool shown = (moment.report->dtcs & spec::oscc::kSensorDtc) != 0;
    if (!memory_.sensor_dtc.may_show(shown)) {
      sensor_.fail(now, [&] {
        return shown ? "the sensor DTC is set, though no such fault stands"
                     : "the sensor DTC is clear, though the channel is still at zero";
      });
    }
  }
}

void TripInvariant::judge_override(const Moment& moment, Bounds zero, Bounds over) {
  const auto describe = [&](const char* what) {
    return [this, what] {
      return fmt::format("{}, with a filtered difference of {:.0f} to {:.0f} against {}", what,
                         memory_.magnitude.lowest, memory_.magnitude.highest, threshold_);
    };
  };
  if (moment.faults.driver_override && !zero.surely) {
    override_.require(over.maybe, moment.now, describe("an override"));
  }
  if (moment.closed && over.surely) {
    override_.fail(moment.now, describe("still steering"));
  }
  if (moment.report && !memory_.override_dtc.may_show(moment.report->overridden)) {
    override_.fail(moment.now, describe(moment.report->overridden
                                            ? "OVERRIDE = 1 while no override stands"
                                            : "OVERRIDE = 0 before the driver has let go"));
  }
}

std::int64_t TripInvariant::sure_zeros() const {
  return std::max(memory_.sure_zeros[0], memory_.sure_zeros[1]);
}

void TripInvariant::append_checks(std::vector<spec::Check>& checks) const {
  checks.insert(checks.end(), {sensor_.check(), override_.check()});
}

}  // namespace steertwin::sim::oscc

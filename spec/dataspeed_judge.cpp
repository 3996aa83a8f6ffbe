#include "spec/dataspeed_judge.hpp"

#include <string_view>
#include <utility>

namespace steertwin::spec {
namespace {

bool befalls(Disturbance disturbance, bus::Module module, bus::Module candidate) {
  switch (disturbance) {
    case Disturbance::hands_on_wheel:
    case Disturbance::road_load:
    case Disturbance::calibration_lost:
      return candidate == bus::Module::steering;
    case Disturbance::module_hung:
    case Disturbance::sensor_fault:
      return candidate == module;
    default:
      return true;
  }
}

}  // namespace

DataspeedJudge::DataspeedJudge(bus::Platform platform, Settings settings, Tolerances tolerances)
    : platform_{platform},
      kit_{platform},
      reports_{platform, tolerances},
      license_{platform, tolerances},
      odometer_{platform, tolerances},
      faults_{platform, tolerances},
      gear_{platform, tolerances},
      turn_signal_{platform, tolerances},
      steering_{platform, settings, tolerances},
      brake_{platform, bus::Module::brake, tolerances},
      throttle_{platform, bus::Module::throttle, tolerances},
      watchdog_{platform, settings, tolerances},
      ulc_{platform, tolerances} {
  for (const bus::Message& message : bus::messages_of(platform)) {
    const auto report_index = reports_.index_of(message);
    const Topic topic = topic_of(message);
    routes_.at(message.id - kFirstId) = {
        .topic = topic,
        .is_report = report_index.has_value(),
        .module = message.module,
        .bytes = message.dlc,
        .report_index = report_index.value_or(0),
        .status = topic == Topic::status ? std::optional{StatusDecoder{message}} : std::nullopt,
        .faults = FaultMonitor::Layout{message}};
  }
}

void DataspeedJudge::power_up(bus::Module module, bus::Time time) {
  disturbances_.at(bus::index_of(module)).power_up(time);
  reports_.power_up(module, time, disturbances_);
  license_.power_up(module);
  watchdog_.power_up(module, time);
  ulc_.power_up(module, time);
  if (module == bus::Module::steering) {
    steering_.power_up(time);
  } else if (module == bus::Module::shifter) {
    gear_.power_up(time);
  } else {
    pedal(module).power_up(time);
  }
  if (time <= blind_until_) {
    forget();
  }
}

void DataspeedJudge::set_disturbance(Disturbance disturbance, bool active, bus::Time time,
                                     bus::Module module) {
  watchdog_.set_disturbance(module, disturbance, active, time);
  ulc_.set_disturbance(module, disturbance, active, time);
  for (const bus::Module each : bus::kModules) {
    if (befalls(disturbance, module, each) &&
        disturbances_.at(bus::index_of(each)).set(disturbance, active, time)) {
      notice(disturbance, active, time, each);
    }
  }
}

void DataspeedJudge::set_ok_button(bool pressed, bus::Time time) {
  watchdog_.set_ok_button(pressed, time);
  allow_for_hidden_trip(time);
}

void DataspeedJudge::allow_for_hidden_trip(bus::Time now) {
  if (const std::optional<bus::Time> until = watchdog_.trip_may_hide_until(now)) {
    ulc_.allow_for_trip(*until);
  }
}

void DataspeedJudge::observe(const bus::TimedFrame& timed) {
  activity_.observe(timed.time);

  const bus::Frame& frame = timed.frame;
  if (frame.id - kFirstId >= kIds) {
    return;
  }
  const Route& route = routes_[frame.id - kFirstId];
  const bool routine = route.is_report && !frame.extended && !frame.remote &&
                       reports_.take_routine(route.report_index, timed);
  if (routine && route.topic == Topic::wheel_speed) {
    odometer_.observe_wheels(timed);
  } else if (!routine || route.topic != Topic::none) {
    observe_closely(route, timed, routine);
  }
}

std::vector<Check> DataspeedJudge::finish(bus::Time end) const {
  std::vector<Check> checks{license_.check(), turn_signal_.check()};
  if (applies_to(Requirement::report_odometer, platform_)) {
    checks.push_back(odometer_.check());
  }
  steering_.append_checks(checks);
  faults_.append_checks(checks);
  brake_.append_checks(checks);
  throttle_.append_checks(checks);
  gear_.append_checks(checks);
  reports_.append_checks(checks, end, activity_.idle_at(end));
  watchdog_.append_checks(checks);
  ulc_.append_checks(checks);
  return checks;
}

DataspeedJudge::Topic DataspeedJudge::topic_of(const bus::Message& message) const {
  using enum Topic;
  constexpr auto kTopics = std::to_array<std::pair<std::string_view, Topic>>({
      {"SteeringCommand", command},
      {"BrakeCommand", command},
      {"ThrottleCommand", command},
      {"SteeringReport", status},
      {"BrakeReport", status},
      {"ThrottleReport", status},
      {"GearCommand", gear_command},
      {"GearReport", gear_report},
      {"TurnSignalCommand", turn_signal_command},
      {"MiscReport", misc_report},
      {"UlcCommand", ulc_command},
      {"UlcReport", ulc_report},
      {"WheelSpeed", wheel_speed},
      {"FuelLevel", odometer},
      {"License", license},
      {"Version", version},
  });
  for (const auto& [name, topic] : kTopics) {
    const bool for_odometer = topic == wheel_speed || topic == odometer;
    if (name == message.name &&
        (!for_odometer || applies_to(Requirement::report_odometer, platform_))) {
      return topic;
    }
  }
  return none;
}

void DataspeedJudge::notice(Disturbance disturbance, bool active, bus::Time time,
                            bus::Module module) {
  if (upsets_frames(disturbance)) {
    reports_.notice(module, time, activity_.idle_at(time), disturbances_);
  }
  if (disturbance == Disturbance::bus_fault) {
    blind_until_ = active ? bus::kNever : time + Disturbances::kBusRecovery;
    forget();
  }
  const bool hangs = disturbance == Disturbance::module_hung && active;
  if (module == bus::Module::steering) {
    steering_.notice(disturbance, active, time);
  } else if (hangs && module == bus::Module::shifter) {
    gear_.hang(time);
  } else if (hangs) {
    pedal(module).hang(time);
  }
}

void DataspeedJudge::forget() {
  kit_.forget();
  license_.forget();
  gear_.forget();
  steering_.forget();
  brake_.forget();
  throttle_.forget();
}

void DataspeedJudge::observe_closely(const Route& route, const bus::TimedFrame& timed,
                                     bool routine) {
  watchdog_.observe(timed);
  ulc_.observe(timed);
  const bool is_data = !timed.frame.extended && !timed.frame.remote;
  if (is_data && route.is_report && !routine) {
    reports_.observe(route.report_index, timed, disturbances_);
  }
  // A short report lacks its flags, so to the other monitors it is a lost one.
  const bool full = is_data && timed.frame.dlc >= route.bytes;
  if (route.topic == Topic::command) {
    observe_command(route, timed, full);
  } else if (full && route.topic == Topic::status) {
    observe_status(route, timed);
  } else if (full && timed.time > blind_until_) {
    observe_topic(route, timed);
  }
}

void DataspeedJudge::observe_topic(const Route& route, const bus::TimedFrame& timed) {
  const Disturbances& disturbances = disturbances_[bus::index_of(route.module)];
  switch (route.topic) {
    case Topic::gear_command:
      gear_.observe_command(timed);
      break;
    case Topic::gear_report:
      faults_.observe(*route.faults, timed, disturbances);
      gear_.observe_report(timed, disturbances, kit_);
      break;
    case Topic::turn_signal_command:
      turn_signal_.observe_command(timed);
      break;
    case Topic::misc_report:
      faults_.observe(*route.faults, timed, disturbances);
      turn_signal_.observe_report(timed, disturbances, kit_, steering_.last_clear());
      break;
    case Topic::ulc_command:
      steering_.observe_ulc_command(timed);
      break;
    case Topic::ulc_report:
      steering_.observe_ulc_report(timed);
      break;
    case Topic::wheel_speed:
      odometer_.observe_wheels(timed);
      break;
    case Topic::odometer:
      odometer_.observe_odometer(timed, disturbances);
      break;
    case Topic::license:
      license_.observe_license(timed, disturbances_);
      break;
    case Topic::version:
      license_.observe_version(timed);
      break;
    default:
      break;
  }
}

void DataspeedJudge::observe_command(const Route& route, const bus::TimedFrame& timed, bool full) {
  if (full) {
    kit_.observe_command(route.module, timed);
    allow_for_hidden_trip(timed.time);  // its COUNT may have armed the kit
  }
  if (timed.time <= blind_until_) {
    return;
  }
  if (route.module == bus::Module::steering) {
    steering_.observe_command(timed);
  } else {
    pedal(route.module).observe_command(timed);
  }
}

void DataspeedJudge::observe_status(const Route& route, const bus::TimedFrame& timed) {
  const ModuleStatus status = (*route.status)(timed.frame.payload);
  kit_.observe_report(route.module, timed, status);
  if (timed.time <= blind_until_) {
    kit_.forget();
    return;
  }
  const Disturbances& disturbances = disturbances_[bus::index_of(route.module)];
  faults_.observe(*route.faults, timed, disturbances);
  license_.observe_status(route.module, timed.time, status, disturbances);
  if (route.module == bus::Module::steering) {
    steering_.observe_report(timed, status, disturbances, kit_);
    gear_.observe_speed(timed);
  } else {
    pedal(route.module).observe_report(timed, status, disturbances, kit_);
  }
}

}  // namespace steertwin::spec

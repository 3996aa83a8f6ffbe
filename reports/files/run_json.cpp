#include "reports/files/run_json.hpp"

#include <fmt/format.h>

#include <cmath>

#include "bus/frame_text.hpp"
#include "sim/kernel/digest.hpp"

namespace steertwin::reports {
namespace {

Json traffic_of(const bus::Statistics& traffic, double duration_s) {
  return object_of(
      {{"load_percent", std::round(1e5 * bus::to_seconds(traffic.busy) / duration_s) / 1e3},
       {"frames_offered", traffic.frames_offered},
       {"frames_delivered", traffic.frames_delivered},
       {"frames_dropped_by_fault", traffic.frames_dropped_by_fault},
       {"frames_lost_to_full_queue", traffic.frames_lost_to_full_queue},
       {"frames_discarded_at_power_off", traffic.frames_discarded_at_power_off},
       {"frames_pending", traffic.frames_pending},
       {"error_frames", traffic.error_frames}});
}

double rounded(double value) {
  return std::round(value * 1e6) / 1e6;
}

Json about(const CheckedLog& log) {
  const spec::log::Findings& findings = log.findings;
  const spec::log::Allowances& allowances = findings.allowances;
  return object_of({{"format", log.format},
                    {"channel", findings.channel},
                    {"frames", findings.frames},
                    {"frames_judged", findings.frames_judged},
                    {"origin_s", bus::to_seconds(findings.origin)},
                    {"jitter_ms", bus::to_milliseconds(allowances.jitter.value_or(bus::Time{}))},
                    {"latency_ms", bus::to_milliseconds(allowances.latency)},
                    {"drift_ppm", allowances.drift_ppm},
                    {"lost_frames", allowances.lost_frames}});
}

}  // namespace

Json to_json(const spec::Check& check) {
  Json object = object_of({{"name", check.name}});
  if (!check.requirement.empty()) {
    object["requirement"] = check.requirement;
  }
  object["status"] = spec::name_of(check.status);
  if (check.margin) {
    object["margin"] = *check.margin + 0.0;  // adding zero turns -0 into 0
    object["margin_unit"] = check.margin_unit;
  }
  if (check.time) {
    object["time_s"] = bus::to_seconds(*check.time);
  }
  object["message"] = check.message;
  return object;
}

Json to_json(const spec::log::Event& event) {
  Json frames = Json::array();
  for (const spec::log::Entry& entry : event.frames) {
    std::string text;
    bus::append_frame(text, entry.frame);
    frames.push_back(
        {{"time_s", bus::to_seconds(entry.time)}, {"line", entry.line}, {"frame", text}});
  }
  return object_of({{"time_s", bus::to_seconds(event.time)},
                    {"event", event.what},
                    {"cause", event.cause},
                    {"party", name_of(event.party)},
                    {"frames", frames}});
}

Json to_json(const spec::log::Stream& stream) {
  Json object = object_of({{"id", fmt::format("{:03X}", stream.message->id)},
                           {"name", stream.name},
                           {"frames", stream.frames}});
  if (stream.regular > 0) {
    object["period_ms"] = rounded(stream.period_ms);
    object["jitter_ms"] = rounded(stream.jitter_ms);
  }
  object["longest_gap_ms"] = bus::to_milliseconds(stream.longest_gap);
  object["missing"] = stream.missing;
  return object;
}

Json to_json(const spec::log::Timeout& timeout) {
  return object_of({{"message", timeout.name},
                    {"timeout_ms", bus::to_milliseconds(timeout.limit)},
                    {"longest_gap_ms", bus::to_milliseconds(timeout.longest_gap)},
                    {"margin_ms", bus::to_milliseconds(timeout.limit - timeout.longest_gap)},
                    {"time_s", bus::to_seconds(timeout.longest_from)},
                    {"gaps_over", timeout.gaps_over_limit}});
}

Json summary_of(const RunReport& run) {
  if (!run.result) {
    Json object =
        object_of({{"scenario", run.scenario_path}, {"passed", false}, {"error", run.error}});
    if (run.platform) {
      object["platform"] = bus::name_of(*run.platform);
    }
    return object;
  }
  const sim::RunResult& result = *run.result;
  const double duration_s = bus::to_seconds(result.duration);
  Json object = object_of({{"scenario", run.scenario_path},
                           {"name", result.name},
                           {"platform", bus::name_of(result.platform)},
                           {"seed", result.seed},
                           {"duration_s", duration_s},
                           {"passed", result.passed()},
                           {"digest", sim::text_of_digest(result.digest)}});
  if (run.log) {
    object["log"] = about(*run.log);
  } else {
    object["bus"] = traffic_of(result.bus, duration_s);
  }
  return object;
}

Json to_json(const bus::IdStatistics& traffic, bus::Time duration) {
  const std::string id = fmt::format("{:0{}X}", traffic.id, traffic.extended ? 8 : 3);
  Json object = object_of({{"id", traffic.overflow ? "other" : id},
                           {"worst_latency_ms", bus::to_milliseconds(traffic.worst_latency)}});
  object.update(traffic_of(traffic, bus::to_seconds(duration)));
  return object;
}

Json to_json(const sim::EventLog::Entry& entry, const sim::EventLog& events) {
  return object_of({{"time_s", bus::to_seconds(entry.time)},
                    {"event", sim::EventLog::what(entry)},
                    {"cause", events.cause(entry)}});
}

Json to_json(const std::optional<TraceFiles>& files) {
  return files ? Json{{"can_log", files->can_log}, {"signals", files->signals}} : Json::object();
}

}  // namespace steertwin::reports
